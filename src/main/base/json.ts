import { InputError } from "../../sim/base/errors.ts";

/** Far more than any plan needs, and far less than would overflow the stack of the code that reads it. */
const MAX_JSON_DEPTH = 64;

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  const children = Array.isArray(value) ? value : Object.values(value);
  return levels === 0 || children.some((child) => isDeeperThan(child, levels - 1));
}

/** Returns parsed JSON as it is, or refuses it when its lists and objects nest too deeply. */
export function checkJsonDepth<Json>(json: Json, subject: string): Json {
  if (isDeeperThan(json, MAX_JSON_DEPTH))
    throw new InputError(`${subject} is nested more than ${MAX_JSON_DEPTH} levels deep.`);
  return json;
}
