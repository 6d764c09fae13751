import type { ComponentType } from "preact";

import type { ViewProps } from "../../state/route";
import { ByHand } from "./by-hand/ByHand";
import { Contents } from "./Contents";
import { CheckEncoder } from "./check/CheckEncoder";
import { PhonePager } from "./class/PhonePager";
import { Teacher } from "./class/Teacher";
import { COURSE, type LessonName } from "./course";
import { Curve } from "./curve/Curve";
import { Exercises } from "./exercises/Exercises";
import { Glossary } from "./Glossary";
import { LessonPage } from "./LessonPage";
import { Bch } from "./lessons/Bch";
import { Capcode } from "./lessons/Capcode";
import { Channel } from "./lessons/Channel";
import { Codeword } from "./lessons/Codeword";
import { Flex } from "./lessons/Flex";
import { Groups } from "./lessons/Groups";
import { Interleaving } from "./lessons/Interleaving";
import { Radio } from "./lessons/Radio";
import { Start } from "./lessons/Start";
import { Text } from "./lessons/Text";
import "./learn.css";
import "./lessons/figures.css";
import "./lessons/flexFigures.css";

export { loadReceiver as prepare } from "../../wasm/receiver";

const BODIES: Record<LessonName, ComponentType> = {
  start: Start,
  radio: Radio,
  codeword: Codeword,
  capcode: Capcode,
  text: Text,
  bch: Bch,
  "by-hand": ByHand,
  flex: Flex,
  interleaving: Interleaving,
  groups: Groups,
  channel: Channel,
};

/** The pages that are no part of the course. */
const TOOLS = new Map<string | undefined, ComponentType>([
  ["class", Teacher],
  ["pager", PhonePager],
  ["glossary", Glossary],
  ["exercises", Exercises],
  ["curve", Curve],
  ["check", () => <CheckEncoder />],
  ["paste", () => <CheckEncoder />],
  ["doctor", () => <CheckEncoder recording />],
]);

export default function Learn({ path: [name] }: ViewProps) {
  const lesson = COURSE.find((lesson) => lesson.name === name);
  const Body = lesson ? BODIES[lesson.name] : (TOOLS.get(name) ?? Contents);
  return (
    <div class="learn">
      {lesson ? (
        <LessonPage key={name} lesson={lesson}>
          <Body />
        </LessonPage>
      ) : (
        <Body />
      )}
    </div>
  );
}
