import type { z } from "zod";
import { InputError } from "../base/errors.ts";
import { mustBe } from "./schema/values.ts";

/** `nodes[3] ("A4").depthM`: the path to a value, with the names of the items on the way. */
function describePath(root: unknown, path: PropertyKey[]): string {
  let text = "";
  let value = root;
  for (const key of path) {
    value = (value as Record<PropertyKey, unknown> | null | undefined)?.[key];
    const name = (value as { name?: unknown } | null | undefined)?.name;
    if (typeof key !== "number") text += `${text && "."}${String(key)}`;
    else text += `[${key}]${typeof name === "string" ? ` ("${name.slice(0, 60)}")` : ""}`;
  }
  return text;
}

/** Covers the faults for which a schema gives no message of its own. */
const fallbackMessage: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_type")
    return mustBe(`${/^[aeiou]/.test(issue.expected) ? "an" : "a"} ${issue.expected}`).error(issue);
  if (issue.code === "too_big") return `is over the limit of ${issue.maximum}`;
  if (issue.code === "too_small") return `is under the minimum of ${issue.minimum}`;
  return mustBe("one of the allowed values").error(issue);
};

/** Parses `value`, or throws an `InputError` that names `subject`, the key and the cause. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const result = schema.safeParse(value, { error: fallbackMessage });
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also makes the right one go missing, and is the more useful of the two to report.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = describePath(value, issue.path);
  const sentence = `${subject}${path && `: ${path}`} ${issue.message}`;
  throw new InputError(/[.?]$/.test(sentence) ? sentence : `${sentence}.`);
}
