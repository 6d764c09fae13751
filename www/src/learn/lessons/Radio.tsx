import { useMemo } from "preact/hooks";
import { type Description, guessSync, lessonAudio, modes } from "#receiver";
import { KIND_OF_ROLE } from "../../inspector/atlas";
import { useUrlParam } from "../../shell/route";
import { Checkbox, count, Lcd, Panel, Segmented, Slider, TextField } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlChoice, useUrlFlag, useUrlNumber } from "../params";
import { Key, Listen, Prose, TimeBar, Try } from "../parts";
import { alpha, facts, firstWord, type Sample, sample, spelt, upsideDown, useSample } from "../specimen";
import { RadioScope } from "./RadioScope";

const MODE = "pocsag512";
const RATE = 48_000;

export function Radio() {
  const [text, setText] = useUrlParam("text", "Hello");
  const [signal, setSignal] = useUrlChoice("signal", ["levels", "tones"]);
  const page = useSample({ mode: MODE, capcodes: "8", content: alpha(text) });
  const { transmission, description, textError } = page;
  const tones = signal === "tones";
  const audio = useMemo(() => lessonAudio(transmission, tones, false, RATE), [transmission, tones]);
  const { baud, deviation_hz } = modeInfo(MODE);
  const kilohertz = deviation_hz / 1000;
  const speeds = modes().flatMap(({ protocol, bit_rate }) => (protocol === "pocsag" ? [String(bit_rate)] : []));

  return (
    <>
      <Prose>
        <p>
          A page travels as a row of bits, and <dfn>POCSAG</dfn> is the classic way of sending them. Its transmitter
          does one thing: it shifts its frequency. For a 1 it goes {kilohertz}&nbsp;kHz below the middle of its channel,
          and for a 0 as far above. That is <dfn>frequency-shift keying</dfn>, or FSK. A network sends{" "}
          {new Intl.ListFormat("en-GB", { type: "disjunction" }).format(speeds)} bits a second.
        </p>
        <p>
          An FM receiver turns frequency into voltage, and an FM transmitter does the reverse. So the audio on both
          sides is simply the bits, as two <em>levels</em>. People expect two <em>tones</em>, as from an old modem. But
          a tone would swing the frequency to and fro within each bit, and no pager can read that.
        </p>
      </Prose>
      <Try>Change the first letter and watch all three rows follow. Then look at both kinds of audio, and listen.</Try>
      <Panel title={`On air at ${baud} bit/s`} actions={<Listen samples={audio} rate={RATE} />}>
        <div class="stack">
          <div class="controls">
            <TextField label="Message" value={text} onInput={setText} error={textError} />
            <Segmented
              label="Audio"
              value={signal}
              onChange={setSignal}
              options={[
                { value: "levels", label: "Two levels" },
                { value: "tones", label: "Two tones" },
              ]}
            />
          </div>
          <RadioScope
            {...excerpt(description, "message")}
            bits={description.bits}
            audio={audio}
            samplesPerBit={RATE / baud}
            titles={{
              bits: "Bits",
              audio: tones
                ? "Audio: tones, which no pager reads"
                : `Audio: 0 is +${kilohertz} kHz, 1 is −${kilohertz} kHz`,
              wave: "Radio wave (not to scale)",
            }}
          />
        </div>
      </Panel>
      <Prose title="Finding the start">
        <p>
          To save its battery, a pager only listens now and then. So a transmission opens with a <dfn>preamble</dfn> of{" "}
          {facts().preamble_bits} alternating bits: too long to sleep through, and regular enough to show where each bit
          begins. Then comes the <dfn>sync word</dfn>, a fixed pattern that says “count from here”. It returns at
          regular intervals, even in the middle of a message. In between, the pager just counts, so the sender’s clock
          must be right.
        </p>
        <p>
          Many radios and sound cards turn the audio upside down, which swaps every 1 and 0. The preamble looks the same
          either way, but the sync word gives this <dfn>polarity</dfn> away. A decoder can try both ways; a pager does
          not.
        </p>
      </Prose>
      <Try>Visit each part, and see how little of the time is message. Then turn the audio upside down.</Try>
      <WholeTransmission {...page} />
      <SyncHunt />
    </>
  );
}

const PARTS = { preamble: "Preamble", sync: "Sync word", message: "Message" } as const;
type Part = keyof typeof PARTS;

/** Where a part begins on air, and what to write over its bits. */
function excerpt(description: Description, part: Part) {
  const { index, air_start, bits } = firstWord(description, part === "preamble" ? "sync" : part);
  if (part === "preamble") return { start: 0, names: [{ label: PARTS[part], start: 0, length: air_start }] };
  if (part === "sync") return { start: air_start, names: [{ label: PARTS[part], start: 0, length: bits.length }] };
  // The word's flag is the next lesson's subject.
  const names = spelt(description, index).filter(({ character }) => character !== undefined);
  const skipped = names[0]?.start ?? 0;
  return { start: air_start + skipped, names: names.map((name) => ({ ...name, start: name.start - skipped })) };
}

function WholeTransmission({ transmission, description }: Sample) {
  const [part, setPart] = useUrlChoice<Part>("part", ["sync", "preamble", "message"]);
  const [inverted, setInverted] = useUrlFlag("invert");
  const audio = useMemo(() => lessonAudio(transmission, false, inverted, RATE), [transmission, inverted]);
  const { baud } = modeInfo(MODE);
  const { preamble_bits, word_bits } = facts();
  const words = description.words.map(({ role }) => ({
    kind: KIND_OF_ROLE[role],
    seconds: word_bits / baud,
    lit: role === part,
  }));
  return (
    <Panel title={`The whole transmission: ${description.seconds.toFixed(1)} seconds`}>
      <div class="stack">
        <div>
          <TimeBar
            parts={[
              { kind: "preamble", seconds: preamble_bits / baud, text: PARTS.preamble, lit: part === "preamble" },
              ...words,
            ]}
          />
          <Key
            entries={[
              ["sync", PARTS.sync],
              ["address", "Whom it is for"],
              ["text", PARTS.message],
              ["fill", "Unused"],
            ]}
          />
        </div>
        <div class="controls">
          <Segmented
            label="Look at"
            value={part}
            onChange={setPart}
            options={Object.entries(PARTS).map(([value, label]) => ({ value: value as Part, label }))}
          />
          <Checkbox label="Upside down" checked={inverted} onChange={setInverted} />
        </div>
        <RadioScope
          {...excerpt(description, part)}
          bits={inverted ? upsideDown(description.bits) : description.bits}
          audio={audio}
          samplesPerBit={RATE / baud}
          titles={{ bits: inverted ? "Bits as read: every one is wrong" : "Bits as read", audio: "Audio" }}
        />
      </div>
    </Panel>
  );
}

/** How far before the sync word the hunt begins, and how far it can go. */
const HEAD_START = 27;
const REACH = 40;

function SyncHunt() {
  const { transmission, description } = useMemo(
    () => sample({ mode: MODE, capcodes: "8", content: alpha("In step at last") }),
    [],
  );
  const shift = useUrlNumber("shift", 0, 0, REACH);
  const [swapped, setSwapped] = useUrlFlag("swap");
  // This radio inverts, so it takes a second inversion to put things right.
  const guess = guessSync(transmission, firstWord(description, "sync").air_start - HEAD_START + shift.value, !swapped);
  const { sync, word_bits } = facts();
  const agreement = `${guess.agreeing} of ${word_bits} bits agree`;

  const check = () => {
    if (guess.text) return solved(`${agreement}, and the page follows. This radio had turned the audio upside down.`);
    if (guess.agreeing === 0) return notYet("Every single bit is wrong. That is too perfect to be chance.");
    return notYet(`${agreement}. By chance about half of them would.`);
  };
  return (
    <Challenge
      lesson="radio"
      task="You are the decoder, and these bits come from an unknown radio. Slide along them until you have the sync word."
      hint="If you cannot find a place where all the bits agree, look for one where none does."
      check={check}
    >
      <div class="controls">
        <Slider label="Wait for" {...shift.slider} format={(bits) => count(bits, "more bit")} />
        <Checkbox label="Swap 1 and 0" checked={swapped} onChange={setSwapped} />
      </div>
      <div class="compared" role="img" aria-label={`Heard ${guess.heard}, against the sync word ${sync}`}>
        <span class="caps">Heard</span>
        <div>
          {[...guess.heard].map((bit, place) => (
            <span key={place} data-tone={bit === sync[place] ? "success" : undefined}>
              {bit}
            </span>
          ))}
        </div>
        <span class="caps">Sync word</span>
        <div data-kind="sync">
          {[...sync].map((bit, place) => (
            <span key={place}>{bit}</span>
          ))}
        </div>
      </div>
      <Lcd caption={<span role="status">{agreement}</span>}>{guess.text ?? <i>The pager stays silent.</i>}</Lcd>
    </Challenge>
  );
}
