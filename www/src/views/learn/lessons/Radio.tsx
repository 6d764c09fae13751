import { useMemo } from "preact/hooks";
import { type Description, guessSync, lessonAudio, modes } from "#receiver";
import { KIND_OF_ROLE } from "../../../inspector/atlas";
import { alpha, facts, firstWord, type Sample, sample, spelt, upsideDown, useSample } from "../../../teaching/specimen";
import { Checkbox, clamp, count, Lcd, Panel, Segmented, Slider, Term } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { useExample } from "../example";
import { useUrlChoice, useUrlFlag } from "../params";
import { Key, Listen, MessageField, Prose, TimeBar, Try } from "../parts";
import { RadioScope } from "./RadioScope";

const MODE = "pocsag512";
const RATE = 48_000;

export function Radio() {
  const { capcodeIn, text, textField } = useExample();
  const [signal, setSignal] = useUrlChoice("signal", ["levels", "tones"]);
  const page = useSample({ mode: MODE, capcodes: capcodeIn(MODE), content: alpha(text) });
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
          A <Term name="page">page</Term> is a row of bits, and a radio wave must carry it. Below are the first bits of
          your message, and at the bottom the wave that is sent for them.
        </p>
      </Prose>
      <Try>
        Change the message’s first letter, and watch all three rows follow. Where is the wave tighter: at a 0 or a 1?
      </Try>
      <Panel title={`On air at ${baud} bit/s`} actions={<Listen samples={audio} rate={RATE} />}>
        <div class="stack">
          <div class="controls">
            <MessageField {...textField} error={textError} />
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
      <Prose>
        <p>
          How fast a wave swings is its <dfn>frequency</dfn>, and a transmitter’s own wave is its <dfn>carrier</dfn>.
          For a 1, a <Term name="pocsag">POCSAG</Term> transmitter lowers the frequency by {kilohertz}&nbsp;kHz, which
          is {deviation_hz.toLocaleString("en")} swings a second. For a 0 it raises it as much. That is{" "}
          <dfn>frequency-shift keying</dfn>, or FSK. A network sends{" "}
          {new Intl.ListFormat("en-GB", { type: "disjunction" }).format(speeds)} bits a second.
        </p>
        <p>
          The middle row is what steers the transmitter, and what comes out of an ordinary <Term name="fm">FM</Term>{" "}
          radio at the other end: the bits as two <em>levels</em>, high for 0 and low for 1. Press Listen to hear them.
          People expect two <em>tones</em>, as from an old modem. But a tone would swing the frequency to and fro within
          each bit, and no pager can read that.
        </p>
      </Prose>
      <Prose title="Finding the start">
        <p>
          To save its battery, a pager only listens now and then. So a transmission opens with a <dfn>preamble</dfn> of{" "}
          {facts().preamble_bits} alternating bits, starting with 1: too long to sleep through, and regular enough to
          show where each bit begins. Then comes the <dfn>sync word</dfn>, a fixed pattern of {facts().word_bits} bits
          that says “count from here”. It returns at regular intervals, even in the middle of a message. In between, the
          pager just counts, so the sender’s clock must be right.
        </p>
        <p>
          Many radios and sound cards turn the audio upside down, which swaps every 1 and 0. The preamble alternates
          either way, but the sync word gives this <dfn>polarity</dfn> away. A decoder can try both ways; a pager does
          not.
        </p>
      </Prose>
      <Try>Visit each part, and see how little of the time is message. Then turn the audio upside down.</Try>
      <WholeTransmission {...page} />
      <Drawn challenge={SyncHunt} />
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
    <Panel title={`The whole transmission: ${description.seconds.toFixed(1)} seconds at ${baud} bit/s`}>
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

/** How far before the sync word the first hunt begins, and how far it can go. */
const HEAD_START = 27;
const REACH = 40;

function SyncHunt({ draw }: { draw: Draw }) {
  const { transmission, description } = useMemo(
    () => sample({ mode: MODE, capcodes: "8", content: alpha("In step at last") }),
    [],
  );
  const [shiftText, setShift] = useAnswer("shift");
  const [swap, setSwap] = useAnswer("swap");
  const shift = clamp(Math.round(Number(shiftText)) || 0, 0, REACH);
  const swapped = swap === "on";
  // This radio inverts, so it takes a second inversion to put things right.
  const guess = guessSync(
    transmission,
    firstWord(description, "sync").air_start - draw(HEAD_START, 3, REACH) + shift,
    !swapped,
  );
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
      drawn
    >
      <div class="controls">
        <Slider
          label="Wait for"
          value={shift}
          min={0}
          max={REACH}
          onInput={(bits) => setShift(String(bits))}
          format={(bits) => count(bits, "more bit")}
        />
        <Checkbox label="Swap 1 and 0" checked={swapped} onChange={(on) => setSwap(on ? "on" : "")} />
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
