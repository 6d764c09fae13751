import { useMemo } from "preact/hooks";
import { guessSync, lessonAudio } from "#receiver";
import { useUrlParam } from "../../shell/route";
import { Checkbox, Lcd, Panel, Segmented, Slider, TextField } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlChoice, useUrlFlag, useUrlNumber } from "../params";
import { Listen, Prose, Try } from "../parts";
import { alpha, facts, firstWord, sample, useSample } from "../specimen";
import { RadioScope } from "./RadioScope";

const MODE = "pocsag512";
const RATE = 48_000;

export function Radio() {
  const [text, setText] = useUrlParam("text", "Hello");
  const [part, setPart] = useUrlChoice("part", ["message", "preamble", "sync"]);
  const [signal, setSignal] = useUrlChoice("signal", ["levels", "tones"]);
  const [inverted, setInverted] = useUrlFlag("invert");
  const { transmission, description, textError } = useSample({ mode: MODE, capcodes: "8", content: alpha(text) });
  const tones = signal === "tones";
  const audio = useMemo(() => lessonAudio(transmission, tones, inverted, RATE), [transmission, tones, inverted]);
  const { baud, deviation_hz } = modeInfo(MODE);
  const kilohertz = deviation_hz / 1000;

  return (
    <>
      <Prose>
        <p>
          A POCSAG transmitter does one thing: it shifts its frequency. For a 1 it goes {kilohertz}&nbsp;kHz below the
          middle of its channel, and for a 0 as far above. That is <dfn>frequency-shift keying</dfn>, or FSK.
        </p>
        <p>
          An FM receiver turns frequency into voltage. So its audio is simply the bits again, as two <em>levels</em>.
          People expect two <em>tones</em>, as from an old modem, but a tone would swing the frequency to and fro within
          each bit, and no pager can read that.
        </p>
      </Prose>
      <Try>Change the message and watch the wave follow. Then listen to both kinds of audio.</Try>
      <Panel title={`On air at ${baud} bit/s`} actions={<Listen samples={audio} rate={RATE} />}>
        <div class="stack">
          <div class="controls">
            <TextField label="Message" value={text} onInput={setText} error={textError} />
            <Segmented
              label="Look at"
              value={part}
              onChange={setPart}
              options={[
                { value: "preamble", label: "Preamble" },
                { value: "sync", label: "Sync word" },
                { value: "message", label: "Message" },
              ]}
            />
            <Segmented
              label="Audio"
              value={signal}
              onChange={setSignal}
              options={[
                { value: "levels", label: "Two levels" },
                { value: "tones", label: "Two tones" },
              ]}
            />
            <Checkbox label="Upside down" checked={inverted} onChange={setInverted} />
          </div>
          <RadioScope
            bits={description.bits}
            start={part === "preamble" ? 0 : firstWord(description, part).air_start}
            audio={audio}
            samplesPerBit={RATE / baud}
            swing={tones ? "" : `${kilohertz} kHz`}
          />
        </div>
      </Panel>
      <Prose title="Finding the start">
        <p>
          A pager sleeps most of the time, so a transmission opens with a <dfn>preamble</dfn> of {facts().preamble_bits}{" "}
          alternating bits: long enough to be noticed, and regular enough to set a clock by. Then comes the{" "}
          <dfn>sync word</dfn>, a fixed pattern that says “count from here”. It returns at regular intervals, even in
          the middle of a message, and the sender’s clock must keep time from one to the next.
        </p>
        <p>
          Many radios and sound cards turn the audio upside down, which swaps every 1 and 0. The sync word gives this{" "}
          <dfn>polarity</dfn> away. A decoder can try both ways; a pager does not.
        </p>
      </Prose>
      <SyncHunt />
    </>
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
        <Slider label="Wait for" {...shift.slider} format={(bits) => `${bits} more bits`} />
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
      <Lcd caption={<span role="status">{agreement}</span>}>{guess.text}</Lcd>
    </Challenge>
  );
}
