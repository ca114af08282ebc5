import { dirname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, messageOf } from "../../sim/base/errors.ts";
import { applyChanges, type PlanChange } from "../../sim/plan/changes.ts";
import { parsePlan, type Plan } from "../../sim/plan/plan.ts";
import { upgradePlan } from "../../sim/plan/upgrade.ts";
import { explainFileError, writeWhole } from "../base/files.ts";
import { checkJsonDepth } from "../base/json.ts";
import { isObject } from "../formats/json.ts";
import { readText } from "../formats/text.ts";

/** A plan's file, with the full paths of the terrain files that it names. */
export async function readPlanFile(path: string): Promise<{ plan: Plan; terrainPaths: string[] }> {
  const { plan } = await read(path);
  const terrainPaths = [plan.terrain ?? []].flat().map((name) => resolve(dirname(path), name));
  return { plan: { ...plan, terrain: null }, terrainPaths };
}

/**
 * Writes changes into a plan's file. What they leave alone stays as stated, with no defaults filled in.
 * The file takes the latest format, since a changed item is written with all of that format's keys.
 */
export async function editPlanFile(path: string, changes: readonly PlanChange[]): Promise<void> {
  const { json, plan } = await read(path);
  writeWhole(path, `${JSON.stringify(restate(json, plan, applyChanges(plan, changes)), null, 2)}\n`);
}

/** `after` in the words of `stated`, which was parsed to `before`. An item of a list is kept or written whole. */
function restate(stated: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(before, after)) return stated;
  if (Array.isArray(before) && Array.isArray(after) && Array.isArray(stated))
    return after.map((item) => stated[before.indexOf(item)] ?? item);
  if (!isObject(before) || !isObject(after)) return after;
  const own = isObject(stated) ? stated : {};
  const keys = new Set([...Object.keys(own), ...Object.keys(after)]);
  return Object.fromEntries([...keys].map((key) => [key, restate(own[key], before[key], after[key])]));
}

async function read(path: string): Promise<{ json: unknown; plan: Plan }> {
  try {
    const { text } = await readText({ name: path, path });
    const json = upgradePlan(checkJsonDepth(JSON.parse(text), "The plan"));
    return { json, plan: parsePlan(json) };
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError(`${path} is not valid JSON: ${messageOf(error)}.`);
    if (error instanceof InputError)
      throw new InputError(`${path}: ${error.message.replace(/^The plan: /, "")}`);
    throw explainFileError(error, "read", path);
  }
}
