import { InputError } from "../base/errors.ts";
import { toDecimals, toDigits } from "../base/numbers.ts";
import { readTypedLength } from "../base/typed-numbers.ts";
import { counted } from "../base/words.ts";
import { parseValue, type Override } from "../plan/overrides.ts";
import { shown } from "../plan/schema/values.ts";
import { studyKey } from "./keys.ts";

/** The values that a sweep gives to one key. */
export interface Variation {
  key: string;
  values: unknown[];
}

export const MAX_COMBINATIONS = 100_000;

/** Splits at the commas that are outside brackets and quotes, so that a value may be a JSON list. */
function splitValues(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|[^]/g)) {
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (token === "," && depth <= 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** Also what JSON does not take for a number: ".5", "+3", "−4". */
function numberOf(text: string): number {
  const plain = text.trim().replace("−", "-");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** Drops the noise of binary arithmetic: 0.1 + 0.2 is 0.3. */
export const dropNoise = (value: number) => toDigits(value, 12);

function expandRange(text: string, readNumber: typeof numberOf): number[] {
  const [from, to, step, ...extra] = text.split(":").map((part) => readNumber(part));
  if (![from, to, step].every(Number.isFinite) || extra.length > 0)
    throw new InputError(`"${text}" is not a range. Write FROM:TO:STEP, such as 0:3:0.25.`);
  if (step === 0) throw new InputError(`The step of "${text}" must not be 0.`);
  const count = Math.floor(Math.abs((to - from) / step) + 1e-9) + 1;
  if (count > MAX_COMBINATIONS)
    throw new InputError(
      `"${text}" has over ${counted(MAX_COMBINATIONS, "value")}, which is the limit. Take a larger step.`,
    );
  const stride = Math.sign(to - from) * Math.abs(step);
  return Array.from({ length: count }, (_, i) => dropNoise(toDecimals(from + i * stride, 12)));
}

/** Reads "0.1,0.3,0.5", "dry,wet", "0:3:0.25" (from, to, step), or a mix such as "0:30:5,40,50". */
export function parseValues(text: string): unknown[] {
  const parts = splitValues(text).filter(Boolean);
  if (parts.length === 0) throw new InputError("Give at least one value, such as 0.1,0.3,0.5 or 0:3:0.25.");
  return parts.flatMap((part): unknown[] => {
    if (/^[−\d\s.+-]+(e[+-]?\d+)?:/i.test(part)) return expandRange(part, numberOf);
    return [Number.isFinite(numberOf(part)) ? numberOf(part) : parseValue(part)];
  });
}

/** As `parseValues` for lengths, each of which may have its unit. Gives metres; a bare number is in units of `unitM`. */
export function parseLengths(text: string, unitM: number): number[] {
  const readLength = (part: string) => readTypedLength(part, unitM);
  const parts = text.split(",").filter((part) => part.trim());
  if (parts.length === 0) throw new InputError("Give at least one length.");
  return parts.flatMap((part) => (part.includes(":") ? expandRange(part, readLength) : [readLength(part)]));
}

/** Reads `KEY=A,B,C`. A length may have its unit. */
export function parseVariation(text: string): Variation {
  const equals = text.indexOf("=");
  const key = text.slice(0, Math.max(0, equals)).trim();
  if (!key) throw new InputError(`"${text}" is not KEY=A,B,C, such as nodes.depthM=0.1,0.3,0.5.`);
  try {
    const values = parseValues(text.slice(equals + 1));
    const inMetres = (value: unknown) => (typeof value === "string" ? readTypedLength(value, 1) : value);
    return { key, values: studyKey(key)?.length ? values.map(inMetres) : values };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot vary ${key}: ${error.message}`) : error;
  }
}

export const combinationCount = (variations: readonly Variation[]) =>
  variations.reduce((count, { values }) => count * values.length, 1);

/** Which value of each variation a combination has. The first key changes slowest, as in a nested loop. */
export function choicesAt(variations: readonly Variation[], index: number): number[] {
  return variations.map(
    ({ values }, i) => Math.floor(index / combinationCount(variations.slice(i + 1))) % values.length,
  );
}

export function combinationAt(variations: readonly Variation[], index: number): Override[] {
  return choicesAt(variations, index).map((choice, i) => ({
    key: variations[i].key,
    value: variations[i].values[choice],
  }));
}

/** "nodes.sf=12, settings.region=US915" */
export function describeCombination(combination: readonly Override[]): string {
  return combination
    .map(({ key, value }) => `${key}=${typeof value === "string" ? value : shown(value)}`)
    .join(", ");
}
