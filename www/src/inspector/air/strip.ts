// A stretch of the transmission, magnified: the carrier's frequency above, the bits below.

import type { BitPlace, FieldKind } from "#core";
import { modeInfo } from "../../wasm/modes";
import { airOf, covers } from "../atlas";
import { CERTAIN, visible } from "../format";
import { placeNames } from "../names";
import { type Painter, ROWS } from "./geometry";

/** Narrower bits than this are shown without their digits. */
const DIGITS_FROM_PX = 9;
const INSTANTS_FROM_PX = 4;
/** Amber, which shows on the scope's dark glass in both themes. */
const DOUBT_COLOUR = "#f0b23e";
/** The description gives levels in thirds of the deviation. */
const OUTER_LEVEL = 3;

/** What the wave is: what will be sent, a received one redrawn from its bits, or one that is drawn elsewhere. */
export type Wave = "sent" | "redrawn" | "recorded";

export function drawStrip(painter: Painter, wave: Wave) {
  const { width, window } = painter;
  const shown = airBetween(painter, window.start, window.start + width / window.cell);
  if (wave === "recorded") drawDecisions(painter, shown, ROWS.wave);
  else drawWave(painter, shown, wave === "redrawn");
  drawBits(painter, shown);
  drawCaptions(painter, shown);
}

export function airBetween({ scene }: Painter, from: number, to: number) {
  const first = Math.max(0, Math.floor(from));
  const end = Math.min(scene.atlas.description.bits.length, Math.ceil(to));
  return Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
}

const xOf = ({ window, xOf }: Painter, air: number) => Math.round(xOf?.(air) ?? (air - window.start) * window.cell);

const litOf = ({ scene: { focus, atlas } }: Painter) =>
  new Set(focus.word === undefined ? [focus.air] : atlas.airOfSpans(focus.spans));

/** Over a recorded signal: what is in focus, the middle of each symbol, and a bar as tall as the doubt of each bit. */
export function drawDecisions(painter: Painter, shown: number[], { top, height }: { top: number; height: number }) {
  const { context, token, scene, window } = painter;
  const [lit, doubts, instants] = [new Path2D(), new Path2D(), new Path2D()];
  for (const air of litOf(painter))
    lit.rect(xOf(painter, air), top, Math.max(1, xOf(painter, air + 1) - xOf(painter, air)), height);
  for (const air of shown) {
    const [left, right, place] = [xOf(painter, air), xOf(painter, air + 1), scene.atlas.placeAt(air)];
    const sure = (place && scene.atlas.description.words[place.word]?.certainty?.[place.bit]) ?? CERTAIN;
    doubts.rect(left, top + height, Math.max(1, right - left - 1), -(1 - sure / CERTAIN) * (height / 5));
    const section = scene.atlas.sectionAt(air);
    if (!section || window.cell < INSTANTS_FROM_PX || (air - section.start) % section.bits_per_symbol > 0) continue;
    instants.rect(xOf(painter, air + section.bits_per_symbol / 2) - 0.5, top + height / 2 - 3, 1, 6);
  }
  for (const [path, colour, opacity] of [
    [lit, token("scope-lit"), 0.22],
    [doubts, DOUBT_COLOUR, 0.9],
    [instants, token("scope-ink"), 1],
  ] as const) {
    Object.assign(context, { fillStyle: colour, globalAlpha: opacity });
    context.fill(path);
  }
}

function drawWave(painter: Painter, shown: number[], isRedrawn: boolean) {
  const lit = litOf(painter);
  const { context, width, token, scene, window } = painter;
  const { atlas } = scene;
  const { top, height } = ROWS.wave;
  const y = (level: number) => Math.round(top + height / 2 - (level / OUTER_LEVEL) * (height / 2 - 14));
  const { deviation_hz, levels } = modeInfo(atlas.description.mode);

  context.fillStyle = token("scope");
  context.beginPath();
  context.roundRect(0, top, width, height, 3);
  context.fill();
  context.fillStyle = token("scope-grid");
  for (let level = 0; level < levels; level++) {
    context.fillRect(0, y(OUTER_LEVEL * ((2 * level) / (levels - 1) - 1)), width, 1);
  }

  const trace = new Path2D();
  const litSymbols = new Path2D();
  for (const air of shown) {
    const section = atlas.sectionAt(air);
    if (!section) continue;
    const symbol = Math.floor((air - section.start) / section.bits_per_symbol);
    const symbolStart = section.start + symbol * section.bits_per_symbol;
    const [left, right] = [xOf(painter, symbolStart), xOf(painter, symbolStart + section.bits_per_symbol)];
    if (lit.has(air)) litSymbols.rect(left, top, right - left, height);
    if (air !== symbolStart && air !== shown[0]) continue;
    if (right - left >= DIGITS_FROM_PX) context.fillRect(left, top + height - 4, 1, 4);
    const level = y(atlas.description.levels[section.first_symbol + symbol] ?? 0);
    const slope = Math.min(1.5, window.cell / 8);
    trace.lineTo(left + slope, level);
    trace.lineTo(right - slope, level);
  }
  context.fillStyle = token("scope-grid");
  context.fill(litSymbols);
  context.lineJoin = "round";
  context.lineWidth = window.cell < DIGITS_FROM_PX ? 1 : 1.75;
  context.strokeStyle = token("scope-trace");
  context.stroke(trace);
  context.save();
  context.clip(litSymbols);
  context.lineWidth += 0.75;
  context.strokeStyle = token("scope-lit");
  context.stroke(trace);
  context.restore();

  context.font = `10px ${token("font-mono")}`;
  context.textAlign = "left";
  context.fillStyle = token("scope-ink");
  context.fillText(`+${deviation_hz / 1000} kHz`, 6, top + 10);
  context.fillText(`−${deviation_hz / 1000} kHz`, 6, top + height - 4);
  context.textAlign = "right";
  if (isRedrawn) context.fillText("Redrawn from the bits, not as received", width - 6, top + 10);
}

export function drawBits(painter: Painter, shown: number[]) {
  const lit = litOf(painter);
  const { context, token, scene, window } = painter;
  const { atlas, flipped, focus } = scene;
  const { top, height } = ROWS.bits;
  context.textAlign = "center";

  for (const air of shown) {
    const place = atlas.placeAt(air);
    const word = place && atlas.description.words[place.word];
    const field = place && word && atlas.fieldsOf(word).find((candidate) => covers(candidate, place.bit));
    const kind = field?.kind ?? atlas.sectionAt(air)?.kind ?? "unknown";
    const left = xOf(painter, air);
    const size = xOf(painter, air + 1) - left;
    const wide = window.cell >= DIGITS_FROM_PX;
    const startsField = place && (place.bit === field?.start || word?.air_stride !== 1);
    const gap = wide && startsField ? 1 : 0;

    let [ground, digit] = [`kind-${kind}-wash`, `kind-${kind}`];
    if (lit.has(air)) [ground, digit] = [digit, "surface"];
    if (air === focus.air && (focus.bit !== undefined || !place)) [ground, digit] = ["ink", "surface"];
    if (place && flipped.get(place.word)?.includes(place.bit)) [ground, digit] = ["error", "surface"];
    context.fillStyle = token(ground);
    context.fillRect(left + gap, top, size - gap, height);
    if (place && word && atlas.repairs(word).includes(place.bit)) {
      context.fillStyle = token("error");
      context.fillRect(left + gap, top + height + 1, Math.max(2, size - gap), 2);
    }
    if (!wide) continue;
    context.font = `${digit === "surface" ? 600 : 400} 13px ${token("font-mono")}`;
    context.fillStyle = token(digit);
    context.fillText(atlas.description.bits[air] ?? "", left + (size + gap) / 2, top + height / 2 + 4.5);
  }
}

interface Caption {
  start: number;
  end: number;
  kind: FieldKind;
  text: string;
  character?: boolean;
  /** Whether a tick parts it from the caption before. */
  ticked?: boolean;
}

/** What to write under a bit: its field where words go out whole, and its word's place where they are interleaved. */
function captionAt({ scene: { atlas }, window }: Painter, air: number): Caption | undefined {
  const place: BitPlace | undefined = atlas.placeAt(air);
  const word = place && atlas.description.words[place.word];
  if (!place || !word) {
    const section = atlas.sectionAt(air);
    return (
      section && {
        start: section.start,
        end: section.start + section.length,
        kind: section.kind,
        text: section.label,
      }
    );
  }
  if (word.air_stride > 1) {
    // The same word of each phase goes out side by side, and they share one caption.
    const number = (at: number) => {
      const index = atlas.placeAt(at)?.word;
      return index === undefined ? index : index - (atlas.rowOf(index)?.first ?? 0);
    };
    const shared = number(air);
    let end = air + 1;
    while (number(end) === shared) end++;
    return {
      start: air,
      end,
      kind: "fill",
      text: (end - air) * window.cell > 50 ? `word ${shared}` : String(shared),
      ticked: end > air + 1,
    };
  }
  if (window.cell < DIGITS_FROM_PX) {
    return { start: word.air_start, end: airOf(word, atlas.width), kind: "sync", text: word.role };
  }
  const field = atlas.fieldsOf(word).find((candidate) => covers(candidate, place.bit));
  if (!field) return undefined;
  const character = atlas.characterAt(place);
  return {
    start: airOf(word, field.start),
    end: airOf(word, field.start + field.length),
    kind: field.kind,
    text: character ? visible(character) : field.label,
    character: character !== undefined,
  };
}

export function drawCaptions(painter: Painter, shown: number[]) {
  const { context, width, token, window } = painter;
  const fontOf = ({ character, kind }: Caption) =>
    character && kind !== "fill" ? `600 13px ${token("font-mono")}` : `500 11px ${token("font-sans")}`;
  const captions: Caption[] = [];
  for (const air of shown) {
    const caption = air >= (captions.at(-1)?.end ?? 0) ? captionAt(painter, air) : undefined;
    if (caption) captions.push(caption);
  }
  const spans = captions.map((caption) => {
    context.font = fontOf(caption);
    const [left, right] = [Math.max(0, xOf(painter, caption.start)), Math.min(width, xOf(painter, caption.end))];
    return { left, right, width: context.measureText(caption.text).width };
  });
  const middles = placeNames(spans, width);
  context.textAlign = "center";
  for (const [index, caption] of captions.entries()) {
    const middle = middles[index];
    context.font = fontOf(caption);
    context.fillStyle = token(`kind-${caption.kind}`);
    if (caption.ticked && window.cell >= DIGITS_FROM_PX)
      context.fillRect(spans[index]?.left ?? 0, ROWS.captions - 10, 1, 5);
    if (middle !== undefined) context.fillText(caption.text, middle, ROWS.captions);
  }
}
