import { useState, type KeyboardEvent } from "react";
import { InputError } from "../../sim/base/errors.ts";
import { formatNumber, lengthUnit, type LengthKind } from "../../sim/base/units.ts";
import { Field, MIXED, useRefusal, type FieldProps, type Mixed } from "./Field.tsx";
import { LENGTH_SUFFIXES, readTypedNumber } from "./typed-numbers.ts";
import { useUnits } from "./units.ts";

interface TextFieldProps extends FieldProps {
  value: string | Mixed;
  /** Called on Enter or on leaving the field. What it throws, or rejects with, is shown beside the field. */
  onCommit(text: string): unknown;
  placeholder?: string;
  unit?: string;
  multiline?: boolean;
  autoFocus?: boolean;
  numeric?: boolean;
  /** The text after the up (1) or down (−1) arrow key. */
  stepText?(text: string, direction: number): string;
}

export function TextField(props: TextFieldProps) {
  const { value, onCommit, placeholder, unit, multiline, autoFocus, numeric, stepText } = props;
  const stored = value === MIXED ? "" : value;
  // What is typed stands until it is taken, or until the value under it changes, as by an undo.
  const [typed, setTyped] = useState<{ text: string; over: typeof value; sent?: boolean } | null>(null);
  if (typed && typed.over !== value) setTyped(null);
  const { error, clear, tryChange } = useRefusal(value);

  function discard() {
    setTyped(null);
    clear();
  }

  async function commit(text: string) {
    if (text === value) return discard();
    const sent: typeof typed = { text, over: value, sent: true };
    setTyped(sent);
    if (await tryChange(() => onCommit(text))) setTyped((now) => (now === sent ? null : now));
  }

  const commitTyped = () => typed && !typed.sent && void commit(typed.text);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter" && !multiline) commitTyped();
    else if (event.key === "Escape" && typed) {
      event.preventDefault();
      discard();
    } else if (stepText && (event.key === "ArrowUp" || event.key === "ArrowDown")) {
      event.preventDefault();
      const text = typed?.text ?? stored;
      if (text !== "") void commit(stepText(text, event.key === "ArrowUp" ? 1 : -1));
    }
  }

  const Input = multiline ? "textarea" : "input";
  return (
    <Field {...props} error={error}>
      {(control) => (
        <span className={`text-box ${numeric ? "numeric" : ""}`}>
          <Input
            {...control}
            value={typed?.text ?? stored}
            placeholder={value === MIXED ? "mixed" : placeholder}
            inputMode={numeric ? "decimal" : undefined}
            aria-description={unit}
            autoComplete="off"
            spellCheck={false}
            data-autofocus={autoFocus || undefined}
            data-settled={typed ? undefined : true}
            onChange={(event) => setTyped({ text: event.target.value, over: value })}
            onBlur={commitTyped}
            onKeyDown={onKeyDown}
          />
          {unit && <span className="unit">{unit}</span>}
        </span>
      )}
    </Field>
  );
}

interface NumberProps extends FieldProps {
  value: number | null | Mixed;
  onCommit(value: number): unknown;
  /** Lets the field be emptied. `placeholder` then says what an empty field means. */
  onClear?(): unknown;
  placeholder?: string;
  min?: number;
  max?: number;
  /** What the arrow keys add, in the unit shown. */
  step?: number;
  /** The most that are shown. */
  decimals?: number;
  autoFocus?: boolean;
}

/** `scale` is the size of the shown unit in the value's own, and `suffixes` that of others it takes. */
export function NumberField(
  props: NumberProps & { unit?: string; scale?: number; suffixes?: ReadonlyMap<string, number> },
) {
  const { value, onCommit, onClear, unit = "", scale = 1, suffixes, step = 1, decimals = 3 } = props;
  const { min = -Infinity, max = Infinity } = props;
  const shown = (number: number) => String(Number(number.toFixed(decimals)));

  function commit(text: string) {
    if (text.trim() === "" && onClear) return onClear();
    const { value: typed, suffix } = readTypedNumber(text);
    const factor = suffix === "" || suffix === unit.toLowerCase() ? scale : suffixes?.get(suffix);
    if (factor === undefined) throw new InputError(`Enter a number${unit && `, in ${unit}`}.`);
    const number = Number((typed * factor).toPrecision(12));
    const limit = (bound: number) => `${formatNumber(bound / scale, decimals)} ${unit}`.trim();
    if (number < min) throw new InputError(`${props.label} must be ${limit(min)} or more.`);
    if (number > max) throw new InputError(`${props.label} must be ${limit(max)} or less.`);
    return onCommit(number);
  }

  function stepText(text: string, direction: number) {
    const next = Number(text.replace(",", ".")) + direction * step;
    return Number.isFinite(next) ? shown(Math.min(max / scale, Math.max(min / scale, next))) : text;
  }

  const text = value === MIXED ? MIXED : value !== null && Number.isFinite(value) ? shown(value / scale) : "";
  return <TextField {...props} numeric value={text} onCommit={commit} stepText={stepText} />;
}

const STEPS = { depth: 0.05, height: 1, distance: 10 };

/** `value`, `min`, `max` and what is committed are metres. It shows the user's units, and takes "30 cm" too. */
export function LengthField({ kind, ...props }: NumberProps & { kind: LengthKind }) {
  const units = useUnits();
  const { symbol, metres } = lengthUnit(kind, units);
  return (
    <NumberField
      step={units === "us" && kind === "depth" ? 1 : STEPS[kind]}
      decimals={units === "us" ? 1 : 3}
      {...props}
      unit={symbol}
      scale={metres}
      suffixes={LENGTH_SUFFIXES}
    />
  );
}
