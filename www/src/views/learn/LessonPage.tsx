import type { ComponentChildren } from "preact";
import { formatRoute, route } from "../../state/route";
import { CopyLink, Icon, type Link, ViewHeader } from "../../ui";
import { answerParams } from "./Challenge";
import { LessonList } from "./Contents";
import { COURSE, LESSONS, type Lesson, numberOf } from "./course";
import { encodeAddress, ownExample, useExample, useLinkedExample } from "./example";

const LESSON_LINK: Link = {
  make() {
    const here = route.value;
    const params = new URLSearchParams({ ...ownExample.value, ...Object.fromEntries(here.params) });
    for (const name of answerParams()) params.delete(name);
    return new URL(formatRoute({ ...here, params }), location.href).href;
  },
  label: "Link to this lesson",
  about: "It opens this lesson with your page and your settings, but with none of your answers.",
};

/** What stands round every part of the course: its title, the way on, and the list of all parts. */
export function LessonPage({ lesson, children }: { lesson: Lesson; children: ComponentChildren }) {
  useLinkedExample();
  const index = COURSE.indexOf(lesson);
  const [previous, next] = [COURSE[index - 1], COURSE[index + 1]];
  const number = numberOf(lesson);
  const example = useExample();
  const own = ownExample.value;
  const inEncode = encodeAddress({ capcode: example.capcodeIn("pocsag1200"), text: example.text });
  return (
    <div class="lesson-page">
      <article class="lesson stack">
        <div>
          <div class="lesson-top screen-only">
            <p class="caps">
              <a href="#/learn">{number ? "Lesson" : "All lessons"}</a> {number && `${number} of ${LESSONS.length}`}
            </p>
            {(own.capcode ?? own.text) && (
              <a class="lesson-example" href={inEncode}>
                Open your page in Encode
              </a>
            )}
            <CopyLink link={LESSON_LINK} />
          </div>
          <ViewHeader title={lesson.title} />
        </div>
        {children}
        <nav class="lesson-turn screen-only" aria-label="Previous and next">
          <a href={previous ? `#/learn/${previous.name}` : "#/learn"}>
            <Icon name="left" />
            {previous?.title ?? "All lessons"}
          </a>
          <a href={next ? `#/learn/${next.name}` : inEncode}>
            {next ? `Next: ${next.title}` : "Send your page"}
            <Icon name="right" />
          </a>
        </nav>
      </article>
      <LessonList current={lesson} />
    </div>
  );
}
