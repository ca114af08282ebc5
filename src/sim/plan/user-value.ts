import type { z } from "zod";
import { validate } from "./validate.ts";

/** Something of the user's own that is kept outside any project, such as devices, prices or a logo. */
export interface UserValue<Schema extends z.ZodType = z.ZodType> {
  /** Lower-case letters, digits and hyphens. It names the file. */
  key: string;
  /** It needs a default, which is the value until one is stored. */
  schema: Schema;
}

/** Checks what is stored, or is about to be. Null is nothing stored. */
export function parseUserValue<Schema extends z.ZodType>(
  { key, schema }: UserValue<Schema>,
  json: unknown,
): z.output<Schema> {
  return validate(schema, json ?? undefined, `Your saved ${key} (${key}.json in the settings folder)`);
}
