import { useMemo } from "preact/hooks";
import { useStore } from "../shell/store";
import { Icon, ViewHeader } from "../ui";
import { Bits } from "./Bits";
import { Card } from "./Card";
import { LESSONS, type Lesson, progressOf } from "./course";
import { alpha, firstWord, sample } from "./specimen";

const TOOLS = [
  { name: "paste", title: "Explain a dump", blurb: "Paste one word or a whole transmission, in hex or binary." },
  { name: "doctor", title: "The doctor", blurb: "Your encoder does not work? Have its mistake named." },
];

/** The lesson's number, or a tick once its challenge is solved. */
function Mark({ lesson }: { lesson: Lesson }) {
  const solved = useStore(progressOf(lesson.name)) === "solved";
  return (
    <span class="lesson-mark" data-solved={solved || undefined}>
      {solved ? <Icon name="check" /> : LESSONS.indexOf(lesson) + 1}
      {solved && <span class="visually-hidden">Solved:</span>}
    </span>
  );
}

export function Contents() {
  const word = useMemo(() => {
    const { description } = sample({ mode: "pocsag1200", capcodes: "1234567", content: alpha("Hello") });
    return firstWord(description, "address");
  }, []);
  return (
    <div class="contents stack">
      <ViewHeader title="How a page reaches a pager" />
      <Bits bits={word.bits} fields={word.fields} />
      <p class="prose">
        Sent at the right moment, these bits make one pager beep. Nine short lessons show why: five on POCSAG, the
        classic paging protocol, three on its faster successor FLEX, and one on what the air does to both. Every figure
        is drawn by the real codec from what you type, and the address bar keeps your changes, so you can pass them on
        as a link.
      </p>
      <ol class="cards">
        {LESSONS.map((lesson) => (
          <Card key={lesson.name} href={`#/learn/${lesson.name}`} mark={<Mark lesson={lesson} />} {...lesson} />
        ))}
      </ol>
      <h2>For your own bits</h2>
      <ul class="cards">
        {TOOLS.map((tool) => (
          <Card key={tool.name} href={`#/learn/${tool.name}`} {...tool} />
        ))}
      </ul>
    </div>
  );
}

export function LessonList({ current }: { current: Lesson }) {
  return (
    <nav class="lesson-list" aria-label="Lessons">
      <ol>
        {LESSONS.map((lesson) => (
          <li key={lesson.name}>
            <a href={`#/learn/${lesson.name}`} aria-current={lesson === current ? "page" : undefined}>
              <Mark lesson={lesson} />
              {lesson.title}
            </a>
          </li>
        ))}
      </ol>
      <ul>
        {TOOLS.map(({ name, title }) => (
          <li key={name}>
            <a href={`#/learn/${name}`}>{title}</a>
          </li>
        ))}
      </ul>
    </nav>
  );
}
