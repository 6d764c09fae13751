import type { ComponentChildren, HTMLAttributes } from "preact";
import { useId } from "preact/hooks";
import type { TermName } from "./glossary/entries";
import { Term } from "./glossary/Term";
import { Icon } from "./Icon";

interface Labelled {
  label: ComponentChildren;
  /** The glossary's entry for the label, offered beside it. */
  term?: TermName;
  hint?: ComponentChildren;
  /** Why the value is refused. It takes the hint's place. */
  error?: string;
  /** A way out of the error, shown under it. */
  remedy?: ComponentChildren;
  /** Keeps the label for screen readers alone. */
  hideLabel?: boolean;
  disabled?: boolean;
}

/** What ties a control to its label, hint and error. */
interface ControlProps {
  id: string;
  disabled?: boolean;
  "aria-invalid"?: true;
  "aria-describedby"?: string;
}

export interface Option<T> {
  value: T;
  label: string;
  disabled?: boolean;
}

function Remark({ id, hint, error }: Pick<Labelled, "hint" | "error"> & { id: string }) {
  if (error) {
    return (
      <p key="error" id={id} class="field-error" role="alert">
        <Icon name="error" />
        {error}
      </p>
    );
  }
  return hint ? (
    <p id={id} class="field-hint">
      {hint}
    </p>
  ) : null;
}

const labelClass = (hidden?: boolean) => (hidden ? "visually-hidden" : "field-label");

/** Any control, with its label above and its hint or error below. */
export function Field(props: Labelled & { children: (control: ControlProps) => ComponentChildren }) {
  const { label, term, hint, error, remedy, hideLabel, disabled, children } = props;
  const id = useId();
  const remark = `${id}-remark`;
  return (
    <div class="field">
      <label for={id} class={labelClass(hideLabel)}>
        {label}
      </label>
      {term && (
        <Term name={term}>
          <Icon name="info" />
          <span class="visually-hidden">{term}</span>
        </Term>
      )}
      {children({
        id,
        disabled,
        "aria-invalid": error ? true : undefined,
        "aria-describedby": error || hint ? remark : undefined,
      })}
      <Remark id={remark} hint={hint} error={error} />
      {error && remedy}
    </div>
  );
}

interface TextFieldProps extends Labelled {
  value: string;
  onInput?: (value: string) => void;
  /** For text that is there to be copied: the focus selects all of it. */
  readOnly?: boolean;
  multiline?: boolean;
  rows?: number;
  mono?: boolean;
  placeholder?: string;
  inputMode?: HTMLAttributes<HTMLElement>["inputMode"];
}

export function TextField({
  value,
  onInput,
  readOnly,
  multiline,
  rows = 3,
  mono,
  placeholder,
  inputMode,
  ...field
}: TextFieldProps) {
  const shared = {
    value,
    placeholder,
    inputMode,
    class: mono ? "mono" : undefined,
    dir: multiline ? ("auto" as const) : undefined,
    autocomplete: "off",
    // Some browsers send what they spell-check to a server.
    spellcheck: false,
    readOnly,
    onFocus: (event: { currentTarget: { select(): void } }) => readOnly && event.currentTarget.select(),
    onInput: (event: { currentTarget: { value: string } }) => onInput?.(event.currentTarget.value),
  };
  return (
    <Field {...field}>
      {(control) =>
        multiline ? <textarea rows={rows} {...shared} {...control} /> : <input type="text" {...shared} {...control} />
      }
    </Field>
  );
}

interface ChoiceProps<T> extends Labelled {
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

/** One of many. */
export function SelectField<T extends string | number>({ value, options, onChange, ...field }: ChoiceProps<T>) {
  const choose = (index: number) => options[index] && onChange(options[index].value);
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={String(value)} onChange={(event) => choose(event.currentTarget.selectedIndex)}>
          {options.map((option) => (
            <option key={option.value} value={String(option.value)} disabled={option.disabled}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** One of a few, all in sight: radio buttons, drawn as a row of keys. */
export function Segmented<T extends string | number>(props: ChoiceProps<T> & { small?: boolean }) {
  const { label, hint, error, hideLabel, disabled, small, value, options, onChange } = props;
  const id = useId();
  return (
    <fieldset class="field" disabled={disabled} aria-describedby={error || hint ? id : undefined}>
      <legend class={labelClass(hideLabel)}>{label}</legend>
      <div class={small ? "segmented small" : "segmented"}>
        {options.map((option) => (
          <label key={option.value}>
            <input
              type="radio"
              name={id}
              checked={option.value === value}
              disabled={option.disabled}
              onChange={() => onChange(option.value)}
            />
            {option.label}
          </label>
        ))}
      </div>
      <Remark id={id} hint={hint} error={error} />
    </fieldset>
  );
}

interface CheckboxProps extends Omit<Labelled, "hideLabel"> {
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, hint, error, disabled, checked, onChange }: CheckboxProps) {
  const id = useId();
  return (
    <div class="field">
      <label class="checkbox">
        <input
          type="checkbox"
          checked={checked}
          disabled={disabled}
          aria-describedby={error || hint ? id : undefined}
          onChange={(event) => onChange(event.currentTarget.checked)}
        />
        {label}
      </label>
      <Remark id={id} hint={hint} error={error} />
    </div>
  );
}

interface SliderProps extends Labelled {
  value: number;
  min: number;
  max: number;
  step?: number;
  onInput: (value: number) => void;
  /** The value with its unit. */
  format?: (value: number) => string;
}

export function Slider({ value, min, max, step = 1, onInput, format = String, ...field }: SliderProps) {
  return (
    <Field {...field}>
      {(control) => (
        <div class="slider">
          <span class="slider-value" aria-hidden="true">
            {format(value)}
          </span>
          <input
            type="range"
            {...control}
            min={min}
            max={max}
            step={step}
            value={value}
            aria-valuetext={format(value)}
            onInput={(event) => onInput(event.currentTarget.valueAsNumber)}
          />
        </div>
      )}
    </Field>
  );
}
