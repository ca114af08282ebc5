import { useEffect, useEffectEvent, useRef, useState, type KeyboardEvent } from "react";
import { InputError } from "../../sim/base/errors.ts";
import { toDigits } from "../../sim/base/numbers.ts";
import { readTypedLength, readTypedNumber } from "../../sim/base/typed-numbers.ts";
import { lengthUnit, type LengthKind } from "../../sim/base/units.ts";
import { shortened } from "../../sim/display/labels.ts";
import { Field, MIXED, useRefusal, type FieldProps, type Mixed } from "./Field.tsx";
import { toast } from "./toasts.ts";
import { registerTyped, trackCommit } from "./typing.ts";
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

/** Text that is typed and not stored. It stands until it is taken, or until the value under it changes. */
interface Typed {
  text: string;
  over: string | Mixed;
  sent?: boolean;
}

export function TextField(props: TextFieldProps) {
  const { label, value, onCommit, placeholder, unit, multiline, autoFocus, numeric, stepText } = props;
  const stored = value === MIXED ? "" : value;
  const [typed, setTyped] = useState<Typed | null>(null);
  if (typed && typed.over !== value) setTyped(null);
  const { error, clear, tryChange } = useRefusal(value);
  const mounted = useRef(true);
  /** One click both commits a field and blurs it, with no render between. */
  const lastCommitted = useRef<Typed | null>(null);

  function discard() {
    setTyped(null);
    clear();
  }

  const reportLost = (text: string, reason: string) =>
    toast(`${label}: "${shortened(text)}" was not kept. ${reason}`, { severity: "warning" });

  function commit(text: string) {
    if (text === value) return discard();
    const sent: Typed = { text, over: value, sent: true };
    setTyped(sent);
    trackCommit(
      tryChange(() => onCommit(text)).then((refusal) => {
        if (refusal === null) setTyped((now) => (now === sent ? null : now));
        else if (!mounted.current) reportLost(text, refusal);
      }),
    );
  }

  function commitTyped() {
    if (!typed || typed.sent || typed === lastCommitted.current) return;
    lastCommitted.current = typed;
    commit(typed.text);
  }

  const onOtherAction = useEffectEvent(commitTyped);
  const isTyped = typed !== null;
  useEffect(() => (isTyped ? registerTyped(() => onOtherAction()) : undefined), [isTyped]);

  const onUnmount = useEffectEvent(() => {
    mounted.current = false;
    if (typed?.sent && error) reportLost(typed.text, error);
    else if (typed && !typed.sent && typed !== lastCommitted.current && typed.text !== value)
      reportLost(typed.text, "Its form was closed.");
  });
  useEffect(() => {
    mounted.current = true;
    return () => onUnmount();
  }, []);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter" && !multiline) {
      // The commit may open a dialog, whose first button the same key would then press.
      if (!event.currentTarget.closest("form")) event.preventDefault();
      commitTyped();
    } else if (event.key === "Escape" && typed) {
      event.preventDefault();
      discard();
    } else if (stepText && (event.key === "ArrowUp" || event.key === "ArrowDown")) {
      event.preventDefault();
      const text = typed?.text ?? stored;
      if (text !== "") commit(stepText(text, event.key === "ArrowUp" ? 1 : -1));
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
            data-refused={typed && error ? true : undefined}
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

interface UnitProps {
  unit?: string;
  /** The size of the shown unit, in the value's own. */
  scale?: number;
  /** The sizes of other units that may be typed after the number. */
  suffixes?: ReadonlyMap<string, number>;
  /** Turns typed text into a value, in place of the two above. */
  read?(text: string): number;
}

export function NumberField(props: NumberProps & UnitProps) {
  const { value, onCommit, onClear, unit = "", scale = 1, suffixes, step = 1, decimals = 3 } = props;
  const { min = -Infinity, max = Infinity } = props;
  const shown = (number: number) => String(Number(number.toFixed(decimals)));

  // Limits are rounded inward, so that the number in a message is one that the field takes.
  const places = 10 ** decimals;
  const shownMin = Math.ceil(toDigits((min / scale) * places, 12)) / places;
  const shownMax = Math.floor(toDigits((max / scale) * places, 12)) / places;

  function readNumber(text: string) {
    const { value: typed, suffix } = readTypedNumber(text);
    const factor = suffix === "" || suffix === unit.toLowerCase() ? scale : suffixes?.get(suffix);
    if (factor === undefined) throw new InputError(`Enter a number${unit && `, in ${unit}`}.`);
    return toDigits(typed * factor, 12);
  }

  function commit(text: string) {
    if (text.trim() === "" && onClear) return onClear();
    const number = (props.read ?? readNumber)(text);
    const limit = (bound: number) => `${shown(bound).replace("-", "−")} ${unit}`.trim();
    if (number < min) throw new InputError(`${props.label} must be ${limit(shownMin)} or more.`);
    if (number > max) throw new InputError(`${props.label} must be ${limit(shownMax)} or less.`);
    return onCommit(number);
  }

  function stepText(text: string, direction: number) {
    const next = Number(text.replace(",", ".")) + direction * step;
    return Number.isFinite(next) ? shown(Math.min(shownMax, Math.max(shownMin, next))) : text;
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
      read={(text) => readTypedLength(text, metres)}
    />
  );
}
