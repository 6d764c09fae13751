import { type CurvePoint, errorsInTheory, type Series } from "#receiver";
import { range, useWidth } from "../../../ui";

/** Each series has a mark of its own, so that colour is not all that tells them apart. */
export const SERIES: Record<Series, { label: string; kind: string; mark: string }> = {
  uncoded: { label: "Uncoded", kind: "sync", mark: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" },
  hard: { label: "BCH, hard decisions", kind: "address", mark: "M-4-4h8v8h-8z" },
  soft: { label: "BCH, soft decisions", kind: "text", mark: "M0-5 5 4H-5z" },
  receiver: { label: "PagerLab’s whole receiver", kind: "control", mark: "M0-5 5 0 0 5-5 0z" },
  bursts: { label: "Bursts, word by word", kind: "checksum", mark: "M0 5 5-4H-5z" },
  interleaved: { label: "Bursts, interleaved", kind: "function", mark: "M-5-2h3v-3h4v3h3v4h-3v3h-4v-3h-3z" },
};

const HEIGHT = 400;
const MARGINS = { left: 58, right: 14, top: 12, bottom: 44 };
const DB = { least: 4, most: 15 };
const DECADES = 6;

export function Plot({ points, shown }: { points: CurvePoint[]; shown: readonly Series[] }) {
  const [box, width] = useWidth<HTMLDivElement>();
  const { left, right, top, bottom } = MARGINS;
  const x = (db: number) => left + ((db - DB.least) / (DB.most - DB.least)) * (width - left - right);
  const y = (share: number) => top + Math.min(1, -Math.log10(share) / DECADES) * (HEIGHT - top - bottom);
  const levels = range(DB.most - DB.least + 1).map((step) => DB.least + step);
  const theory = range(10 * (DB.most - DB.least) + 1)
    .map((step) => DB.least + step / 10)
    .filter((db) => errorsInTheory(db) >= 10 ** -DECADES);
  return (
    <div ref={box} class="curve-plot">
      {width > 0 && (
        <svg
          width={width}
          height={HEIGHT}
          role="img"
          aria-label="The share of wrong bits against Eb/N0. The table below has its figures."
        >
          {range(DECADES + 1).map((decade) => (
            <g key={decade}>
              <path class="rule" d={`M${left} ${y(10 ** -decade)}H${width - right}`} />
              <text x={left - 8} y={y(10 ** -decade) + 4} text-anchor="end">
                {decade === 0 ? "1" : `10⁻${"¹²³⁴⁵⁶"[decade - 1]}`}
              </text>
            </g>
          ))}
          {levels.map((db) => (
            <g key={db}>
              <path class="rule" d={`M${x(db)} ${top}V${HEIGHT - bottom}`} />
              <text x={x(db)} y={HEIGHT - bottom + 18} text-anchor="middle">
                {db}
              </text>
            </g>
          ))}
          <text x={x((DB.least + DB.most) / 2)} y={HEIGHT - 4} text-anchor="middle">
            Eb/N0 for each bit of data, in dB
          </text>
          <text transform={`translate(12 ${(HEIGHT - bottom) / 2}) rotate(-90)`} text-anchor="middle">
            Bit error rate
          </text>
          <polyline class="theory" points={theory.map((db) => `${x(db)},${y(errorsInTheory(db))}`).join(" ")} />
          {shown.map((series) => {
            // No error has no place on a logarithmic axis.
            const own = points.filter((point) => point.series === series && point.errors > 0);
            return (
              <g key={series} class="series" data-kind={SERIES[series].kind} data-series={series}>
                <polyline
                  points={own.map(({ ebn0_db, errors, bits }) => `${x(ebn0_db)},${y(errors / bits)}`).join(" ")}
                />
                {own.map(({ ebn0_db, errors, bits, low, high }) => (
                  <g key={ebn0_db}>
                    <path class="bar" d={`M${x(ebn0_db) - 3} ${y(high)}h6h-3V${y(low)}h-3h6`} />
                    <path d={SERIES[series].mark} transform={`translate(${x(ebn0_db)} ${y(errors / bits)})`} />
                  </g>
                ))}
              </g>
            );
          })}
        </svg>
      )}
      <ul class="curve-key">
        <li>
          <svg viewBox="-12 -6 24 12" aria-hidden="true">
            <path class="theory" d="M-12 0H12" />
          </svg>
          Textbook: ½ exp(−Eb/2N0)
        </li>
        {shown.map((series) => (
          <li key={series}>
            <svg viewBox="-12 -6 24 12" class="series" data-kind={SERIES[series].kind} aria-hidden="true">
              <path d={SERIES[series].mark} />
            </svg>
            {SERIES[series].label}
          </li>
        ))}
      </ul>
    </div>
  );
}
