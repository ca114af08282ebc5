import { fileURLToPath } from "node:url";
import { importing } from "./importing.ts";

export const caseFile = (name) => fileURLToPath(new URL(`../fixtures/import/${name}`, import.meta.url));

/** Imports each set of files into the plan that the one before left. It stops at the first refusal. */
export async function importInTurn(sets, options = {}) {
  let result;
  for (const files of sets)
    if (!result?.error) result = await importing(files, { ...options, into: result?.plan });
  return result;
}
