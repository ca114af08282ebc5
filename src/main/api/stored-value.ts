import { mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { z } from "zod";
import { explainFileError, writeWhole } from "../base/files.ts";

/** A small JSON file of the user's settings. One that is missing or unreadable counts as `fallback`. */
export function storedValue<Value>(path: string, schema: z.ZodType<Value>, fallback: Value) {
  return {
    get(): Value {
      try {
        return schema.parse(JSON.parse(readFileSync(path, "utf8")));
      } catch {
        return fallback;
      }
    },
    set(value: Value): void {
      try {
        mkdirSync(dirname(path), { recursive: true });
      } catch (error) {
        throw explainFileError(error, "write", path);
      }
      writeWhole(path, JSON.stringify(value, null, 2));
    },
  };
}

export type StoredValue<Value> = ReturnType<typeof storedValue<Value>>;
