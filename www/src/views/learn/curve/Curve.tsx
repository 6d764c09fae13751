import { useEffect, useState } from "preact/hooks";
import { type CurvePoint, errorsInTheory, type Series } from "#receiver";
import {
  Button,
  CopyLink,
  Disclosure,
  download,
  errorText,
  Notice,
  Panel,
  Segmented,
  sentence,
  Term,
  ViewHeader,
} from "../../../ui";
import { Supervisor } from "../../../workers/supervisor";
import { useUrlChoice, useUrlNumber } from "../params";
import { Prose } from "../parts";
import type { Begin } from "./curve.worker";
import { Plot, SERIES } from "./Plot";
import "./curve.css";

const CHANNELS: Record<"noise" | "bursts", Series[]> = {
  noise: ["uncoded", "hard", "soft", "receiver"],
  bursts: ["hard", "bursts", "interleaved"],
};

/** The points so far. The experiment runs for as long as the component is shown. */
function useExperiment(seed: number) {
  const [state, setState] = useState<{ points: CurvePoint[]; done?: boolean; failure?: string }>({ points: [] });
  useEffect(() => {
    const bench = new Supervisor<Begin>(
      () => new Worker(new URL("./curve.worker.ts", import.meta.url), { type: "module" }),
    );
    const wanted = new AbortController();
    const run = async () => {
      const step = await bench.ask((begin) => begin(seed));
      for (let done = false; !done && !wanted.signal.aborted; ) {
        const outcome = await bench.ask(() => step());
        setState(outcome);
        done = outcome.done;
      }
    };
    setState({ points: [] });
    run()
      .catch(
        (error: unknown) => wanted.signal.aborted || setState((so) => ({ ...so, failure: sentence(errorText(error)) })),
      )
      .finally(() => bench.end());
    return () => {
      wanted.abort();
      bench.end();
    };
  }, [seed]);
  return state;
}

function toCsv(points: CurvePoint[]) {
  const rows = points.map(({ series, ebn0_db, bits, errors, low, high }) =>
    [
      series,
      ebn0_db,
      bits,
      errors,
      ...[errors / bits, low, high, errorsInTheory(ebn0_db)].map((share) => share.toExponential(3)),
    ].join(),
  );
  return ["series,ebn0_db,bits,errors,ber,ber_low_95,ber_high_95,uncoded_theory", ...rows, ""].join("\n");
}

export function Curve() {
  const seed = useUrlNumber("seed", 1, 1, 1e6);
  const [channel, setChannel] = useUrlChoice("channel", ["noise", "bursts"]);
  const { points, done, failure } = useExperiment(seed.value);
  const bits = points.reduce((sum, point) => sum + point.bits, 0);
  const shown = CHANNELS[channel];
  return (
    <div class="contents stack">
      <ViewHeader title="The error curve">
        How many bits come out wrong, for each strength of signal. The modem and the codec are running now, on a
        simulated channel.
      </ViewHeader>
      <Panel
        title={`${done ? "Measured" : failure ? "Stopped at" : "Measuring"}: ${(bits / 1e6).toFixed(1)} million bits`}
        actions={
          <>
            <Button small onClick={() => seed.set(seed.value + 1)}>
              Run again
            </Button>
            <Button
              small
              icon="download"
              disabled={bits === 0}
              onClick={() => download([toCsv(points)], "error-curve.csv", "text/csv")}
            >
              Save CSV
            </Button>
            <CopyLink />
          </>
        }
      >
        <div class="stack">
          <Segmented
            label="Channel"
            hideLabel
            value={channel}
            onChange={setChannel}
            options={[
              { value: "noise", label: "Noise" },
              { value: "bursts", label: "Noise and bursts" },
            ]}
          />
          {failure && <Notice tone="error">{failure}</Notice>}
          <Plot points={points} shown={shown} />
          <Disclosure summary="The figures">
            <table class="data">
              <thead>
                <tr>
                  {["Series", "Eb/N0", "Wrong bits", "Of"].map((title) => (
                    <th key={title} scope="col">
                      {title}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {points
                  .filter(({ series }) => shown.includes(series))
                  .map(({ series, ebn0_db, errors, bits }) => (
                    <tr key={`${series} ${ebn0_db}`}>
                      <td>{SERIES[series].label}</td>
                      <td>{ebn0_db} dB</td>
                      <td>{errors.toLocaleString("en")}</td>
                      <td>{bits.toLocaleString("en")}</td>
                    </tr>
                  ))}
              </tbody>
            </table>
          </Disclosure>
        </div>
      </Panel>
      <Prose title="Reading it">
        <p>
          <Term name="ebn0">Eb/N0</Term> counts the energy of a bit of data. A coded word spends that on its check bits
          too, so in a very weak signal the code does harm. Further right it wins, and the distance between two curves
          at one height is the <dfn>coding gain</dfn>. The bars span 95 % confidence, and a point with no error is not
          drawn.
        </p>
        <p>
          The first three series use the textbook’s non-coherent detector, which is told the timing and takes the
          stronger of the two tones. PagerLab’s whole receiver must find the signal by itself, and a word that it does
          not give counts as guessed. Once it has the signal it follows the carrier’s phase, which gains some decibels
          more.
        </p>
        <p>
          With bursts, the signal is gone for 12 bits of every 256, and decisions are hard. Word by word, as in POCSAG,
          no strength of signal helps. <a href="#/learn/interleaving">Interleaved</a>, as in FLEX, no word loses more
          than two bits.
        </p>
      </Prose>
    </div>
  );
}
