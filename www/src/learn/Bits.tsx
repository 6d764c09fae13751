import { useRef, useState } from "preact/hooks";
import type { FieldKind } from "#core";
import { clamp, onKeys } from "../ui";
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

/** A row of bits in their fields' colours, with each field's name below it. */
export function Bits({ bits, fields, caption, wrong, changed, onToggle, isFixed }: BitsProps) {
  // The keys are one stop for Tab, and the arrow keys move among them.
  const [current, setCurrent] = useState(0);
  const row = useRef<HTMLDivElement>(null);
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
  return (
    <div ref={row} class="bit-row" {...toolbar}>
      {fields.map((field, index) => (
        <div
          key={field.start}
          class="bit-field"
          data-kind={field.kind}
          data-lit={field.lit || undefined}
          onPointerEnter={field.onPoint}
        >
          <div class="bit-cells" style={{ "--half": Math.max(2, Math.ceil(field.length / 2)) }}>
            {[...bits.slice(field.start, field.start + field.length)].map((value, offset) => {
              const bit = field.start + offset;
              const look = {
                "data-value": value,
                "data-wrong": wrong?.includes(bit) || undefined,
                "data-changed": changed?.includes(bit) || undefined,
              };
              return onToggle && !isFixed?.(field) ? (
                <button
                  key={bit}
                  type="button"
                  aria-label={`${field.label}${field.length > 1 ? `, bit ${offset + 1} of ${field.length}` : ""}: ${value}`}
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
            })}
          </div>
          {field.label && <span class="bit-name">{field.label}</span>}
          {caption?.(field, index) && <span class="bit-caption">{caption(field, index)}</span>}
        </div>
      ))}
    </div>
  );
}
