import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { z } from "zod";
import { InputError } from "../../sim/base/errors.ts";
import { parseUserValue, type UserValue } from "../../sim/plan/user-value.ts";
import { errorCode, explainFileError, writeWhole } from "../base/files.ts";
import { checkJsonDepth } from "../base/json.ts";
import { userFolders } from "../base/user-folders.ts";

const MAX_VALUE_BYTES = 4e6;

function pathOf(configDir: string, key: string): string {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(key))
    throw new InputError(
      "A key has up to 40 lower-case letters, digits and hyphens, and starts with a letter.",
    );
  return join(configDir, "user", `${key}.json`);
}

/** What is stored under a key, or null. A damaged file is an error, so that nothing is written over it. */
export function readUserJson(configDir: string, key: string): unknown {
  const path = pathOf(configDir, key);
  try {
    // The decoder drops the byte order mark that some editors add.
    return checkJsonDepth(JSON.parse(new TextDecoder().decode(readFileSync(path))), path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return null;
    if (error instanceof SyntaxError)
      throw new InputError(`${path} is not valid JSON: ${error.message}. Correct it, or remove it.`);
    throw explainFileError(error, "read", path);
  }
}

export function writeUserJson(configDir: string, key: string, json: unknown): void {
  const path = pathOf(configDir, key);
  const text = `${JSON.stringify(json, null, 2)}\n`;
  if (Buffer.byteLength(text) > MAX_VALUE_BYTES)
    throw new InputError(
      `Your ${key} would take more than ${MAX_VALUE_BYTES / 1e6} MB, so nothing was saved.`,
    );
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw explainFileError(error, "write", path);
  }
  writeWhole(path, text);
}

/** For commands and routes. The window has `useUserValue`. */
export function readUserValue<Schema extends z.ZodType>(
  value: UserValue<Schema>,
  configDir = userFolders().configDir,
): z.output<Schema> {
  return parseUserValue(value, readUserJson(configDir, value.key));
}
