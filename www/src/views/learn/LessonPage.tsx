import type { ComponentChildren } from "preact";
import { useLinkRule } from "../../state/link";
import { CopyLink, Icon, ViewHeader } from "../../ui";
import { LINKED_ANSWERS } from "./Challenge";
import { LessonList } from "./Contents";
import { COURSE, LESSONS, type Lesson, numberOf } from "./course";
import { ownExample, shownInEncode, useLinkedExample } from "./example";
import { Textbook } from "./Textbook";

/** What stands round every part of the course: its title, the way on, and the list of all parts. */
export function LessonPage({ lesson, children }: { lesson: Lesson; children: ComponentChildren }) {
  useLinkedExample();
  useLinkRule(() => ({ hides: LINKED_ANSWERS, embeds: true }));
  const index = COURSE.indexOf(lesson);
  const [previous, next] = [COURSE[index - 1], COURSE[index + 1]];
  const number = numberOf(lesson);
  const own = ownExample.value;
  const inEncode = shownInEncode();
  return (
    <div class="lesson-page">
      <article class="lesson stack">
        <div class="lesson-head">
          <div class="lesson-top screen-only">
            <p class="caps">
              <a href="#/learn">{number ? "Lesson" : "All lessons"}</a> {number && `${number} of ${LESSONS.length}`}
            </p>
            {(own.capcode ?? own.text) && (
              <a class="lesson-example" href={inEncode}>
                Open your page in Encode
              </a>
            )}
            <CopyLink />
          </div>
          <ViewHeader title={lesson.title} />
        </div>
        {children}
        <Textbook lesson={lesson.name} />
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
