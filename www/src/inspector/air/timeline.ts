// A received transmission on a recording's own scale of time, for a picture that is not the inspector's.

import type { Burst } from "#receiver";
import type { Draw } from "../../ui";
import { KIND_OF_ROLE } from "../atlas";
import type { Scene } from "../scene";
import { type Painter, ROWS } from "./geometry";
import { airBetween, drawBits, drawCaptions, drawDecisions } from "./strip";

/** Narrower bits than this are not drawn one by one. */
const LEAST_CELL_PX = 0.5;
/** No clock is further off. If the lengths differ by more, they do not span the same words. */
const MOST_CLOCK_ERROR = 0.04;

export const LANE_HEIGHT = ROWS.height - ROWS.bits.top + 3;

/** How many seconds of a recording one second of the sender's takes. */
export function paceOf({ start, end }: Burst, nominalSeconds: number) {
  const pace = (end - start) / nominalSeconds;
  return Math.abs(pace - 1) < MOST_CLOCK_ERROR ? pace : 1;
}

export class Timeline {
  readonly #pace: number;

  constructor(
    readonly scene: Scene,
    readonly burst: Burst,
  ) {
    this.#pace = paceOf(burst, scene.atlas.description.seconds);
  }

  secondsAt(air: number) {
    return this.burst.start + this.#pace * this.scene.atlas.timeAt(air);
  }

  airAt(seconds: number) {
    return this.scene.atlas.airAt(Math.max(0, seconds - this.burst.start) / this.#pace);
  }

  /** What was decided, to be laid over the samples between two times. */
  decisions(time: readonly [number, number], plot: { top: number; height: number }): Draw {
    return this.#drawing(time, (painter, shown) => drawDecisions(painter, shown, plot));
  }

  /** The words, or from closer up their bits, fields and characters. */
  lane(time: readonly [number, number]): Draw {
    return this.#drawing(time, (painter, shown) => {
      painter.context.translate(0, 3 - ROWS.bits.top);
      if (shown.length === 0) drawWords(painter);
      drawBits(painter, shown);
      drawCaptions(painter, shown);
    });
  }

  #drawing([from, to]: readonly [number, number], draw: (painter: Painter, shown: number[]) => void): Draw {
    return (context, width, _, token) => {
      const xOf = (air: number) => ((this.secondsAt(air) - from) / (to - from)) * width;
      const [start, middle] = [this.airAt(from), this.airAt((from + to) / 2)];
      const window = { start, cell: xOf(middle + 1) - xOf(middle) };
      const painter = { context, width, token, scene: this.scene, window, xOf };
      draw(painter, window.cell < LEAST_CELL_PX ? [] : airBetween(painter, start, this.airAt(to)));
    };
  }
}

function drawWords({ context, token, scene: { atlas }, xOf = Number }: Painter) {
  for (const word of atlas.description.words) {
    const first = atlas.blockStart(word);
    const [left, thickness] = [xOf(first), ROWS.bits.height / word.air_stride];
    const length = xOf(first + atlas.width * word.air_stride) - left;
    context.fillStyle = token(
      word.status === "lost" ? "error" : word.role === "idle" ? "line" : `kind-${KIND_OF_ROLE[word.role]}`,
    );
    context.fillRect(
      left,
      ROWS.bits.top + (word.air_start - first) * thickness,
      length > 4 ? length - 1 : length,
      thickness,
    );
  }
}
