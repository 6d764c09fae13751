import { useState } from "preact/hooks";
import type { Page } from "#receiver";
import {
  alpha,
  facts,
  firstWord,
  present,
  type Sample,
  trySample,
  useSample,
  wordAt,
} from "../../../teaching/specimen";
import { Button, Panel } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Bits } from "../Bits";
import { useExample } from "../example";
import { beep } from "../pager/beep";
import { PagerDevice } from "../pager/PagerDevice";
import { MessageField, NumberField, Prose, Try } from "../parts";

const MODE = "pocsag1200";

/** The first minute: what a pager does, before anything has a name. */
export function Start() {
  const { capcode, text, capcodeField, textField } = useExample();
  const own = useSample({ mode: MODE, capcodes: capcode, content: alpha(text) });
  const page = present(own.description.pages[0]).page;
  const mine = present(page.capcode);
  const others = [555_001, 555_002, 555_003].filter((other) => other !== mine).slice(0, 2);

  return (
    <>
      <Prose>
        <p>This little radio only listens. It sleeps until it hears its own number.</p>
      </Prose>
      <Calls capcodes={[mine]} stranger={present(others[0])} text={page.text} />
      <Prose>
        <p>
          That is a <dfn>pager</dfn>. Doctors and firefighters carry one, because it works deep inside buildings and
          runs for weeks on one battery. A call to it is a <dfn>page</dfn>, and its number is its <dfn>capcode</dfn>.
        </p>
      </Prose>
      <Try>
        Give your pager any number up to {facts().max_capcode}, and write it a message. Every lesson will use them.
      </Try>
      <div class="controls">
        <NumberField label="Your capcode" {...capcodeField} error={own.capcodeError} />
        <MessageField label="Your message" {...textField} error={own.textError} />
      </div>
      <Calls capcodes={[mine, ...others]} text={page.text} />
      <Prose>
        <p>
          One transmitter serves a whole town, and every pager hears every page. Each just ignores those that are for
          another number. None ever answers, so the sender cannot know whether a page arrived.
        </p>
        <p>What goes through the air is a row of bits. First come some that say who is meant, then the message:</p>
      </Prose>
      <InTheAir {...own} />
      <Prose>
        <p>
          The rules for making these bits are called <dfn>POCSAG</dfn>. The next five lessons show them one at a time.
          After those you can <a href="#/learn/by-hand">work out your whole page by hand</a>, and need to know nothing
          but binary.
        </p>
      </Prose>
    </>
  );
}

interface CallsProps {
  /** The pagers that are drawn, the reader's first. */
  capcodes: number[];
  /** A number to call that none of them has. */
  stranger?: number;
  text: string;
}

/** Pagers and a key for each number. A call is encoded and decoded, and each pager compares its number with it. */
function Calls({ capcodes, stranger, text }: CallsProps) {
  const [heard, setHeard] = useState<{ page?: Page; calls: number }>({ calls: 0 });
  const call = (capcode: number) => {
    const sent = trySample({ mode: MODE, capcodes: String(capcode), content: alpha(text) });
    const page = "reason" in sent ? undefined : sent.description.pages[0]?.page;
    setHeard({ page, calls: heard.calls + 1 });
    if (capcodes.some((own) => own === page?.capcode)) beep();
  };
  const key = (capcode: number, primary = false) => (
    <Button key={capcode} variant={primary ? "primary" : "plain"} onClick={() => call(capcode)}>
      Call {capcode}
    </Button>
  );
  const pagers = capcodes.map((capcode, place) => (
    <PagerDevice
      key={place}
      name={place > 0 ? `Neighbour ${place}` : stranger ? "A pager" : "Your pager"}
      capcode={capcode}
      page={heard.page?.capcode === capcode ? heard.page : undefined}
      calls={heard.calls}
    />
  ));
  if (stranger === undefined) {
    return (
      <div class="pagers">
        {pagers}
        {capcodes.map((capcode) => key(capcode))}
      </div>
    );
  }
  const ignored = heard.page?.capcode === stranger;
  return (
    <div class="pager-bench">
      {pagers}
      <div class="stack">
        <div class="cluster">
          {key(present(capcodes[0]), true)}
          {key(stranger)}
        </div>
        <p class="muted" role="status">
          {!heard.page ? "Try both numbers." : ignored ? "Not its number: it sleeps on." : "Its number: it wakes up."}
        </p>
      </div>
    </div>
  );
}

/** The bits that hold the capcode and the first of the text, with nothing else yet. */
function InTheAir({ description }: Sample) {
  const address = firstWord(description, "address");
  const who = present(address.fields.find(({ kind }) => kind === "address"));
  const letters = present(description.pages[0]).characters.filter(({ fill }) => !fill);
  const shown = letters.slice(0, 5).map(({ text, spans }) => ({
    kind: "text" as const,
    label: text === " " ? "space" : text,
    bits: spans.map(({ word, start, length }) => wordAt(description, word).bits.slice(start, start + length)).join(""),
  }));
  const parts = [
    { kind: "address" as const, label: "Who is meant", bits: address.bits.slice(who.start, who.start + who.length) },
    ...shown,
  ];
  const startOf = (place: number) => parts.slice(0, place).reduce((sum, { bits }) => sum + bits.length, 0);
  return (
    <Panel title="Some of your page’s bits">
      <div class="stack">
        <Bits
          bits={parts.map(({ bits }) => bits).join("")}
          fields={parts.map(({ bits, ...part }, place) => ({ ...part, start: startOf(place), length: bits.length }))}
        />
        <p class="muted">
          The whole page is {description.bits.length.toLocaleString("en")} bits, and takes{" "}
          {description.seconds.toFixed(1)} seconds at {modeInfo(MODE).bit_rate} bits a second. The first{" "}
          {facts().preamble_bits} only wake the pagers.
        </p>
      </div>
    </Panel>
  );
}
