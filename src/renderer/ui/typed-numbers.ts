import { InputError } from "../../sim/base/errors.ts";
import { M_PER_FT, M_PER_IN } from "../../sim/base/units.ts";

/** Units that may follow a typed length, in metres. */
export const LENGTH_SUFFIXES = new Map([
  ["mm", 0.001],
  ["cm", 0.01],
  ["m", 1],
  ["km", 1000],
  ["in", M_PER_IN],
  ['"', M_PER_IN],
  ["ft", M_PER_FT],
  ["'", M_PER_FT],
]);

/** Reads what a person typed: "0.3", "0,3", "−4", "30 cm". Throws where it could mean two things. */
export function readTypedNumber(text: string): { value: number; suffix: string } {
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))\s*([^\d.,]*)$/.exec(text.trim().replace("−", "-"));
  if (!match) throw new InputError("Enter a number.");
  const [, digits, suffix] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits))
    throw new InputError(`Write ${digits.replace(",", "")} or ${digits.replace(",", ".")}.`);
  return { value: Number(digits.replace(",", ".")), suffix: suffix.toLowerCase() };
}
