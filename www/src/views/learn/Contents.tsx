import { useMemo } from "preact/hooks";
import { alpha, firstWord, sample } from "../../teaching/specimen";
import { Icon, Term, ViewHeader } from "../../ui";
import { Bits } from "./Bits";
import { Card } from "./Card";
import { COURSE, type Lesson, numberOf, progressOf } from "./course";

const TOOLS = [
  {
    name: "exercises",
    icon: "print",
    title: "Exercises for a class",
    blurb: "A different sheet for each student, with its key.",
  },
  {
    name: "curve",
    icon: "antenna",
    title: "The error curve",
    blurb: "Errors against noise, measured here beside the textbook’s.",
  },
  {
    name: "class",
    icon: "pager",
    title: "Phones as pagers",
    blurb: "For a class: call one phone in the room, by sound.",
  },
  { name: "glossary", icon: "info", title: "Glossary", blurb: "Every term, in plain words." },
  {
    name: "check",
    icon: "search",
    title: "Check my encoder",
    blurb: "Paste words or open a recording, and have the mistake named.",
  },
] as const;

/** The lesson's number, or a tick once its challenge is solved. */
function Mark({ lesson }: { lesson: Lesson }) {
  const solved = progressOf(lesson.name).value === "solved";
  return (
    <span class="lesson-mark" data-solved={solved || undefined}>
      {solved ? <Icon name="check" /> : "icon" in lesson ? <Icon name={lesson.icon} /> : numberOf(lesson)}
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
        Sent at the right moment, these bits make one <Term name="pager">pager</Term> beep. If you know binary, these
        lessons show you why: five on <Term name="pocsag">POCSAG</Term>, after which you can encode a{" "}
        <Term name="page">page</Term> by hand, three on its faster successor <Term name="flex">FLEX</Term>, and one on
        what the air does to both. Every figure is worked out from what you type.
      </p>
      <ol class="cards">
        {COURSE.map((lesson) => (
          <Card key={lesson.name} href={`#/learn/${lesson.name}`} mark={<Mark lesson={lesson} />} {...lesson} />
        ))}
      </ol>
      <h2>For a class, and for your own bits</h2>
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
    <nav class="lesson-list screen-only" aria-label="Lessons">
      <ol>
        {COURSE.map((lesson) => (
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
