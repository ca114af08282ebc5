import { InputError } from "./errors.ts";
import { toDigits } from "./numbers.ts";
import { M_PER_FT, M_PER_IN } from "./units.ts";

const LENGTH_UNITS: [RegExp, number][] = [
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(in|inch(es)?|["″”“]|''|’’)$/, M_PER_IN],
  [/^(ft|foot|feet|['′’‘])$/, M_PER_FT],
  [/^(yds?|yards?)$/, 3 * M_PER_FT],
  [/^(mi|miles?)$/, 5280 * M_PER_FT],
];

const metresIn = (suffix: string) => LENGTH_UNITS.find(([names]) => names.test(suffix))?.[1];

/** Reads what a person typed: "0.3", "0,3", "−4", "30 cm". Throws where it could mean two things. */
export function readTypedNumber(text: string): { value: number; suffix: string } {
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))([^\d.,]*)\.?$/.exec(text.trim().replace("−", "-"));
  if (!match) throw new InputError("Enter a number.");
  const [, digits, suffix] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits))
    throw new InputError(`Write ${digits.replace(",", "")} or ${digits.replace(",", ".")}.`);
  return { value: Number(digits.replace(",", ".")), suffix: suffix.trim().toLowerCase() };
}

/** Reads "30 cm", "18 inches" or `19'6"`, and gives metres. A bare number is in units of `unitM` metres. */
export function readTypedLength(text: string, unitM: number): number {
  const [, feet, inches] = /^(\d+) ?(?:['′’‘]|ft\.?|foot|feet)[ -]*(\d.*)$/i.exec(text.trim()) ?? [];
  const { value, suffix } = readTypedNumber(inches ?? text);
  const factor = suffix === "" ? (feet ? M_PER_IN : unitM) : metresIn(suffix);
  if (factor === undefined || (feet && factor !== M_PER_IN))
    throw new InputError(`Enter a length, such as 30 cm, 18 in or 19'6".`);
  return toDigits(Number(feet ?? 0) * M_PER_FT + value * factor, 12);
}
