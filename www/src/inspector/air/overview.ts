// The whole transmission, to the scale of time.

import { airOf, KIND_OF_ROLE } from "../atlas";
import { type Painter, ROWS, writeFitting } from "./geometry";

/** Narrower words than this have no gap between them. */
const GAP_FROM_PX = 4;

export function drawOverview({ context, width, token, scene, window }: Painter) {
  const { atlas, flipped, focus } = scene;
  const { sections, words, seconds } = atlas.description;
  const { top, height } = ROWS.overview;
  const x = (air: number) => (atlas.timeAt(air) / seconds) * width;

  context.font = `500 11px ${token("font-sans")}`;
  context.textAlign = "left";
  for (const section of sections) {
    const [left, right] = [x(section.start), x(section.start + section.length)];
    context.fillStyle = token(`kind-${section.kind === "text" ? "fill" : section.kind}-wash`);
    context.fillRect(left, top, right - left, height);
    if (section.kind === "preamble") {
      context.fillStyle = token("line");
      for (let stripe = Math.ceil(left) + 2; stripe < right - 2; stripe += 4) context.fillRect(stripe, top, 2, height);
    }
    if (right - left < GAP_FROM_PX) continue;
    context.fillStyle = token("line-strong");
    context.fillRect(Math.round(left), 1, 1, top - 1);
    context.fillStyle = token("muted");
    writeFitting(context, [section.label], left + 5, ROWS.sectionNames, right - left - 7);
  }

  for (const word of words) {
    // Interleaved words share their time on air: each is a thin layer across the whole block.
    const first = atlas.blockStart(word);
    const layer = word.air_start - first;
    const [left, right] = [x(first), x(first + atlas.width * word.air_stride)].map(Math.round) as [number, number];
    const thickness = height / word.air_stride;
    context.fillStyle = token(word.role === "idle" ? "line" : `kind-${KIND_OF_ROLE[word.role]}`);
    context.globalAlpha = word.role === "idle" ? 0.6 : 0.8;
    const gap = right - left >= GAP_FROM_PX ? 1 : 0;
    context.fillRect(left, top + layer * thickness, Math.max(1, right - left - gap), thickness);
  }
  context.globalAlpha = 1;

  context.fillStyle = token("error");
  for (const [index, word] of words.entries()) {
    for (const bit of [...atlas.repairs(word), ...(flipped.get(index) ?? [])]) {
      context.fillRect(x(airOf(word, bit)) - 1, top - 4, 2, 7);
    }
  }

  const left = x(Math.max(0, window.start));
  const right = Math.min(width, Math.max(left + 2, x(window.start + width / window.cell)));
  const funnel = ROWS.funnel;
  context.fillStyle = token("sunken");
  context.strokeStyle = token("line-strong");
  context.beginPath();
  context.moveTo(0, funnel.top + funnel.height);
  context.lineTo(left, funnel.top - 2);
  context.lineTo(right, funnel.top - 2);
  context.lineTo(width, funnel.top + funnel.height);
  context.fill();
  context.strokeStyle = token("ink");
  context.lineWidth = 1.5;
  context.strokeRect(left + 0.75, top - 1.25, right - left - 1.5, height + 2.5);

  context.fillStyle = token("accent");
  for (const air of atlas.airOfSpans(focus.spans)) {
    context.fillRect(x(air), top + height + 2, Math.max(1.5, x(air + 1) - x(air) + 0.5), 3);
  }
}
