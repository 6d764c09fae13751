import type { FieldKind } from "#core";

export interface BitsField {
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
  /** Makes keys of the bits, in the fields that `isFixed` does not pick. */
  onToggle?: (bit: number) => void;
  isFixed?: (field: BitsField) => boolean;
}

/** A row of bits in their fields' colours, with each field's name below it. */
export function Bits({ bits, fields, caption, wrong, onToggle, isFixed }: BitsProps) {
  return (
    <div class="bit-row" data-keys={onToggle ? true : undefined}>
      {fields.map((field, index) => (
        <div
          key={field.start}
          class="bit-field"
          data-kind={field.kind}
          data-lit={field.lit || undefined}
          onPointerEnter={field.onPoint}
        >
          <div class="bit-cells">
            {[...bits.slice(field.start, field.start + field.length)].map((value, offset) => {
              const bit = field.start + offset;
              const look = { "data-value": value, "data-wrong": wrong?.includes(bit) || undefined };
              return onToggle && !isFixed?.(field) ? (
                <button
                  key={bit}
                  type="button"
                  aria-label={`${field.label}${field.length > 1 ? `, bit ${offset + 1} of ${field.length}` : ""}: ${value}`}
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
