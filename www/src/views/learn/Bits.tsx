import { useState } from "preact/hooks";
import type { FieldKind } from "#core";
import { clamp, onKeys, range, useWidth } from "../../ui";
import "./bits.css";

interface BitsField {
  kind: FieldKind;
  label: string;
  start: number;
  length: number;
  /** Whether it is picked out, as the reader points at it or at what it stands for. */
  lit?: boolean;
  onPoint?: () => void;
}

interface BitsProps {
  bits: string;
  fields: readonly BitsField[];
  /** A line under a field's name, such as its value. */
  caption?: (field: BitsField, index: number) => string | undefined;
  /** Bits to be drawn as wrong. */
  wrong?: readonly number[];
  /** Bits to be marked as just changed. */
  changed?: readonly number[];
  /** Makes keys of the bits, in the fields that `isFixed` does not pick. */
  onToggle?: (bit: number) => void;
  isFixed?: (field: BitsField) => boolean;
}

/** A key is no narrower than a finger needs, and the gaps between fields take some room too. */
const LEAST_KEY_PX = 24;
const GAPS_PX = 48;

/** A word that does not fit is halved until it does, so that its bits stay in reading order. */
function keysPerLine(bits: number, width: number): number {
  return bits * LEAST_KEY_PX + GAPS_PX <= width || bits <= 8 ? bits : keysPerLine(Math.ceil(bits / 2), width);
}

/** The parts of the fields that lie in one line of bits. */
function piecesOf(fields: readonly BitsField[], first: number, length: number) {
  return fields.flatMap((field, index) => {
    const [start, end] = [Math.max(first, field.start), Math.min(first + length, field.start + field.length)];
    return start < end ? [{ field, index, start, end }] : [];
  });
}

/** A row of bits in their fields' colours, with each field's name below it. */
export function Bits({ bits, fields, caption, wrong, changed, onToggle, isFixed }: BitsProps) {
  // The keys are one stop for Tab, and the arrow keys move among them.
  const [current, setCurrent] = useState(0);
  const [row, width] = useWidth<HTMLDivElement>();
  const perLine = onToggle && width > 0 ? keysPerLine(bits.length, width) : bits.length;
  const move = (by: number) => {
    const keys = [...(row.current?.querySelectorAll("button") ?? [])];
    keys[clamp(keys.findIndex((key) => key.tabIndex === 0) + by, 0, keys.length - 1)]?.focus();
  };
  const toolbar =
    onToggle &&
    ({
      role: "toolbar",
      "aria-label": "The word’s bits: press one to flip it",
      onKeyDown: onKeys({
        ArrowLeft: () => move(-1),
        ArrowRight: () => move(1),
        Home: () => move(-bits.length),
        End: () => move(bits.length),
      }),
    } as const);
  const cell = (field: BitsField, bit: number) => {
    const value = bits[bit];
    const look = {
      "data-value": value,
      "data-wrong": wrong?.includes(bit) || undefined,
      "data-changed": changed?.includes(bit) || undefined,
    };
    return onToggle && !isFixed?.(field) ? (
      <button
        key={bit}
        type="button"
        aria-label={`${field.label}${field.length > 1 ? `, bit ${bit - field.start + 1} of ${field.length}` : ""}: ${value}`}
        tabIndex={bit === current ? 0 : -1}
        onFocus={() => setCurrent(bit)}
        onClick={() => onToggle(bit)}
        {...look}
      >
        {value}
      </button>
    ) : (
      <span key={bit} {...look}>
        {value}
      </span>
    );
  };
  return (
    <div ref={row} class="bit-lines" style={{ "--per-line": perLine }} {...toolbar}>
      {range(Math.ceil(bits.length / perLine)).map((line) => (
        <div key={line} class="bit-row">
          {piecesOf(fields, line * perLine, perLine).map(({ field, index, start, end }) => {
            const text = end === field.start + field.length && caption?.(field, index);
            return (
              <div
                key={start}
                class="bit-field"
                data-kind={field.kind}
                data-lit={field.lit || undefined}
                onPointerEnter={field.onPoint}
              >
                <div class="bit-cells">{range(end - start).map((offset) => cell(field, start + offset))}</div>
                {field.label && <span class="bit-name">{field.label}</span>}
                {text && <span class="bit-caption">{text}</span>}
              </div>
            );
          })}
        </div>
      ))}
    </div>
  );
}
