import { useMemo } from "preact/hooks";
import type { Stage } from "#receiver";
import { setUrlParams } from "../../../state/route";
import { alpha, firstWord, useSample } from "../../../teaching/specimen";
import { Button, Canvas, count, type Draw, EyeDiagram, Notice, Panel, SelectField, Slider, Term } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Challenge, notYet, solved } from "../Challenge";
import { useExample } from "../example";
import { useUrlChoice, useUrlNumber } from "../params";
import { Listen, MessageField, Pager, Prose, Readings, Try } from "../parts";
import { useChannel } from "./useChannel";

const MODES = ["pocsag1200", "pocsag512", "pocsag2400", "flex1600/2", "flex6400/4"] as const;
const RATE = 48_000;
const PAUSE_SECONDS = 0.2;
const VOICE_TOP_HZ = 3400;
const SECONDS_SHOWN = 0.03;
const REPAIRS_WANTED = 3;
/** Each is a setting of the address's parameters. */
const PRESETS = {
  Clean: { signal: "30", offset: undefined, bass: undefined },
  Weak: { signal: "10", offset: undefined, bass: undefined },
  Mistuned: { signal: undefined, offset: "3000", bass: undefined },
  "Earphone socket": { signal: undefined, offset: undefined, bass: "300" },
};
const NO_EYE = { points: 0, traces: [] };

export function Channel() {
  const { capcodeIn, text, textField } = useExample("Can you still read me? Over.");
  const [mode, setMode] = useUrlChoice("mode", MODES);
  const strength = useUrlNumber("signal", 24, 0, 30, 0.5);
  const offset = useUrlNumber("offset", 0, -6000, 6000, 100);
  const bassCut = useUrlNumber("bass", 0, 0, 600, 10);
  const seed = useUrlNumber("seed", 1, 1, 1e6);
  const { transmission, description, textError } = useSample({ mode, capcodes: capcodeIn(mode), content: alpha(text) });
  const request = useMemo(() => {
    const audio: Stage[] = bassCut.value
      ? [{ stage: "voice-filter", low_hz: bassCut.value, high_hz: VOICE_TOP_HZ }]
      : [];
    const link = {
      rate: RATE,
      ebn0_db: strength.value,
      offset_hz: offset.value,
      pause: PAUSE_SECONDS,
      audio,
      seed: seed.value,
    };
    return { sent: transmission, link };
  }, [transmission, strength.value, offset.value, bassCut.value, seed.value]);
  const { result, fresh, failure } = useChannel(request);
  const reception = result?.receptions[0];
  const sentText = description.pages[0]?.page.text;

  const { air_start } = firstWord(description, "address");
  const section = description.sections.findLast(({ start }) => start <= air_start);
  const drawAudio: Draw = (context, width, height, token) => {
    const first = Math.round((PAUSE_SECONDS + (section?.time ?? 0)) * RATE);
    const samples = result?.audio.subarray(first, first + SECONDS_SHOWN * RATE) ?? new Float32Array();
    const peak = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1e-6);
    context.fillStyle = token("scope-grid");
    context.fillRect(0, height / 2, width, 1);
    context.strokeStyle = token("scope-trace");
    context.lineJoin = "round";
    context.beginPath();
    for (const [index, sample] of samples.entries()) {
      context.lineTo((width * index) / samples.length, (height / 2) * (1 - (0.85 * sample) / peak));
    }
    context.stroke();
  };

  const check = () => {
    const page = reception?.page;
    if (!fresh) return notYet("The receiver is still at work. Check again in a moment.");
    if (!page || page.damaged || page.text !== sentText)
      return notYet("That is too much: the page did not arrive intact.");
    const outcome = `The page arrived intact, with ${count(page.corrected_bits, "bit")} corrected.`;
    return page.corrected_bits >= REPAIRS_WANTED ? solved(outcome) : notYet(`${outcome} Make it harder.`);
  };

  return (
    <>
      <Prose>
        <p>
          So far you have flipped the bits yourself. On a real channel three things do it for you. <dfn>Noise</dfn>{" "}
          roughens the levels. <dfn>Mistuning</dfn> lifts or lowers them all. And a radio’s <dfn>voice filter</dfn>{" "}
          takes out the bass, so that a run of equal bits sags back to the middle: that is why an earphone socket
          defeats most decoders.
        </p>
        <p>
          The receiver first smooths away most of the noise. The <dfn>eye diagram</dfn> shows what is left, with many
          symbols laid over each other. While there is a gap in the middle, the eye is open, and one threshold tells the
          levels apart. A simple decoder fails when it shuts. A good one reads on: it learns what the channel does to a
          symbol, and looks for the run of symbols that best explains what it heard.
        </p>
      </Prose>
      <Try>
        Go through the ready-made channels, and listen to each. Then spoil the signal with the sliders. The channel is
        simulated; the receiver is the one that decodes your files.
      </Try>
      <Panel
        title="A simulated channel"
        actions={
          <>
            <Button small onClick={() => seed.set(seed.value + 1)}>
              Send again
            </Button>
            <Listen samples={result?.audio} rate={RATE} />
          </>
        }
      >
        <div class="stack">
          <div class="controls">
            <MessageField {...textField} error={textError} />
            <SelectField
              label="Mode"
              value={mode}
              onChange={setMode}
              options={MODES.map((value) => ({ value, label: modeInfo(value).label }))}
            />
          </div>
          <div class="cluster">
            {Object.entries(PRESETS).map(([name, params]) => (
              <Button key={name} small onClick={() => setUrlParams(params)}>
                {name}
              </Button>
            ))}
          </div>
          <div class="controls">
            <Slider
              label="Signal over noise"
              hint={
                <>
                  Known as <Term name="ebn0">Eb/N0</Term>. 3 <Term name="db">dB</Term> less is half the power.
                </>
              }
              {...strength.slider}
              format={(db) => `${db} dB`}
            />
            <Slider label="Mistuning" {...offset.slider} format={(hz) => `${hz} Hz`} />
            <Slider
              label="Voice filter"
              {...bassCut.slider}
              format={(hz) => (hz ? `${hz} to ${VOICE_TOP_HZ} Hz` : "off")}
            />
          </div>
          {failure && <Notice tone="error">{failure}</Notice>}
          <div class="channel-result" role="status" aria-busy={!fresh}>
            {result && <Pager page={reception?.page} sent={sentText} />}
            <Readings values={{ "Bits corrected": reception?.page.corrected_bits ?? "–" }} />
          </div>
          <div class="scopes">
            <figure>
              <figcaption class="caps">The radio’s audio, {SECONDS_SHOWN * 1000} ms of it</figcaption>
              <div class="scope">
                <Canvas label="The audio that leaves the radio" height={160} draw={drawAudio} />
              </div>
            </figure>
            <figure>
              <figcaption class="caps">
                {result && !result.eye ? "No signal found, so no eye" : "Eye diagram"}
              </figcaption>
              <EyeDiagram eye={result?.eye ?? NO_EYE} />
            </figure>
          </div>
        </div>
      </Panel>
      <Challenge
        lesson="channel"
        task={`Find the edge. Spoil the channel until the page still arrives intact, but only because ${REPAIRS_WANTED} or more of its bits were corrected.`}
        hint="Start from “Weak”, and lower the signal. The edge is narrow: two or three decibels lie between a perfect page and none. “Send again” brings fresh noise, and a longer message gives it more to hit."
        check={check}
        answeredIn={["signal", "offset", "bass", "seed"]}
      />
    </>
  );
}
