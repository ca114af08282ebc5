import { useId, useState, type ReactNode } from "react";
import { messageOf } from "../../sim/base/errors.ts";
import type { Term } from "./glossary.ts";
import { Help } from "./Help.tsx";

/** The value of a field whose selected items differ. */
export const MIXED = Symbol("mixed");
export type Mixed = typeof MIXED;

/** The value that all of `items` have, or `MIXED`. */
export function shared<Item, Value>(items: readonly Item[], read: (item: Item) => Value): Value | Mixed {
  if (items.length === 0) return MIXED;
  const first = read(items[0]);
  return items.every((item) => read(item) === first) ? first : MIXED;
}

export interface FieldProps {
  label: string;
  /** A line of help under the control. */
  help?: ReactNode;
  /** Adds a button that explains this term of the glossary. */
  term?: Term;
  /** The label beside the control (the default), above it, or only for screen readers. */
  layout?: "row" | "stacked" | "bare";
  disabledReason?: string | null | false;
  /** Marks the value as one that nobody measured or stated. */
  estimated?: boolean;
}

export interface ControlProps {
  id: string;
  disabled: boolean;
  "aria-invalid": true | undefined;
  "aria-describedby": string | undefined;
}

/** A label, a line of help and a refusal's message around any control. */
export function Field(
  props: FieldProps & { error?: string | null; children(control: ControlProps): ReactNode },
) {
  const { label, term, layout = "row", disabledReason, estimated, error, children } = props;
  const help = disabledReason || props.help;
  const id = useId();
  return (
    <div className={`field field-${layout} ${estimated ? "estimated" : ""}`}>
      <span className={layout === "bare" ? "visually-hidden" : "field-label"}>
        <label htmlFor={id}>{label}</label>
        {term && layout !== "bare" && <Help term={term} />}
        {estimated && (
          <span id={`${id}-tag`} className="tag">
            <span aria-hidden>est.</span>
            <span className="visually-hidden">An estimate</span>
          </span>
        )}
      </span>
      {children({
        id,
        disabled: Boolean(disabledReason),
        "aria-invalid": error ? true : undefined,
        "aria-describedby": error || help ? `${id}-note` : estimated ? `${id}-tag` : undefined,
      })}
      {error && (
        <p id={`${id}-note`} className="field-error" role="alert">
          {error}
        </p>
      )}
      {help && !error && (
        <p id={`${id}-note`} className="field-help">
          {help}
        </p>
      )}
    </div>
  );
}

/** Beside its field, a message need not name the item and the key again. */
function refusalText(error: unknown): string {
  const message = messageOf(error);
  const cause = /^.*: \S+ ((?:must|needs|has|is over|is under) .*)$/.exec(message)?.[1];
  return cause ? `This ${cause}` : message;
}

/** Runs a field's change and keeps the message if it is refused, until the field's value changes. */
export function useRefusal(value: unknown) {
  const [refusal, setRefusal] = useState<{ value: unknown; text: string } | null>(null);
  if (refusal && !Object.is(refusal.value, value)) setRefusal(null);
  return {
    error: refusal?.text,
    clear: () => setRefusal(null),
    /** Gives the refusal's message, or null if the change was taken. */
    async tryChange(change: () => unknown): Promise<string | null> {
      try {
        await change();
        setRefusal(null);
        return null;
      } catch (error) {
        const text = refusalText(error);
        setRefusal({ value, text });
        return text;
      }
    },
  };
}
