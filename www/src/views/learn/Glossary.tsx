import { ViewHeader } from "../../ui";
import { type Entry, GLOSSARY } from "../../ui/glossary/entries";
import { COURSE } from "./course";

const ENTRIES: Entry[] = Object.values(GLOSSARY).toSorted((a, b) => a.title.localeCompare(b.title, "en"));

export function Glossary() {
  return (
    <div class="contents stack">
      <ViewHeader title="Glossary" lede="Wherever one of these words has a dotted line, point at it or press it." />
      <dl class="glossary">
        {ENTRIES.map(({ title, text, lesson }) => (
          <div key={title}>
            <dt>{title}</dt>
            <dd>
              {text}{" "}
              {lesson && (
                <a class="screen-only" href={`#/learn/${lesson}`}>
                  {COURSE.find(({ name }) => name === lesson)?.title}
                </a>
              )}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
