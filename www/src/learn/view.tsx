import type { ComponentType } from "preact";

import type { ViewProps } from "../shell/route";
import { CopyLink, Icon, ViewHeader } from "../ui";
import { Contents, LessonList } from "./Contents";
import { LESSONS, type Lesson, type LessonName } from "./course";
import { Doctor } from "./doctor/Doctor";
import { Paste } from "./doctor/Paste";
import { Bch } from "./lessons/Bch";
import { Capcode } from "./lessons/Capcode";
import { Channel } from "./lessons/Channel";
import { Codeword } from "./lessons/Codeword";
import { Flex } from "./lessons/Flex";
import { Groups } from "./lessons/Groups";
import { Interleaving } from "./lessons/Interleaving";
import { Radio } from "./lessons/Radio";
import { Text } from "./lessons/Text";
import "./learn.css";
import "./lessons/figures.css";
import "./lessons/flexFigures.css";

export { loadReceiver as prepare } from "../wasm/receiver";

const BODIES: Record<LessonName, ComponentType> = {
  radio: Radio,
  codeword: Codeword,
  capcode: Capcode,
  text: Text,
  bch: Bch,
  flex: Flex,
  interleaving: Interleaving,
  groups: Groups,
  channel: Channel,
};

export default function Learn({ path: [name] }: ViewProps) {
  const lesson = LESSONS.find((lesson) => lesson.name === name);
  const tool = name === "paste" ? <Paste /> : name === "doctor" ? <Doctor /> : <Contents />;
  return <div class="learn">{lesson ? <LessonPage key={name} lesson={lesson} /> : tool}</div>;
}

function LessonPage({ lesson }: { lesson: Lesson }) {
  const index = LESSONS.indexOf(lesson);
  const Body = BODIES[lesson.name];
  const [previous, next] = [LESSONS[index - 1], LESSONS[index + 1]];
  return (
    <div class="lesson-page">
      <article class="lesson stack">
        <div>
          <div class="lesson-top">
            <p class="caps">
              <a href="#/learn">Lesson</a> {index + 1} of {LESSONS.length}
            </p>
            <CopyLink />
          </div>
          <ViewHeader title={lesson.title} />
        </div>
        <Body />
        <nav class="lesson-turn" aria-label="Previous and next">
          <a href={previous ? `#/learn/${previous.name}` : "#/learn"}>
            <Icon name="left" />
            {previous?.title ?? "All lessons"}
          </a>
          <a href={next ? `#/learn/${next.name}` : "#/encode"}>
            {next ? `Next: ${next.title}` : "Send a page of your own"}
            <Icon name="right" />
          </a>
        </nav>
      </article>
      <LessonList current={lesson} />
    </div>
  );
}
