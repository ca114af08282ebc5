import { distance } from "fastest-levenshtein";
import { z } from "zod";
import { listed } from "../../base/words.ts";
import type { Boundary } from "../../geo/boundary.ts";
import { boundaryFault } from "../../geo/crossing.ts";

// The pages' content security policy forbids compiling code at run time, and zod would probe for it.
if ("document" in globalThis) z.config({ jitless: true });

/** The candidate that `word` most resembles. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  const cost = (candidate: string) => {
    const known = candidate.toLowerCase();
    const edits = distance(typed, known);
    return known.startsWith(typed) || typed.startsWith(known) ? edits / 4 : edits;
  };
  return candidates.toSorted((a, b) => cost(a) - cost(b))[0];
}

/** An object that refuses unknown keys and suggests the nearest known one. */
export function record<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `has an unknown key "${issue.keys[0]}"; did you mean "${nearest(issue.keys[0], Object.keys(shape))}"?`
        : undefined,
  });
}

export function shown(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

/** The message for a value that is missing or is not `wanted`. */
export function mustBe(wanted: string) {
  return {
    error: ({ input }: { input?: unknown }) =>
      input === undefined ? `is missing; it must be ${wanted}` : `must be ${wanted}, not ${shown(input)}`,
  };
}

export function between(min: number, max: number, unit = "") {
  const message = mustBe(`a number from ${min} to ${max}${unit && ` ${unit}`}`);
  return z.number(message).min(min, message).max(max, message);
}

export function wholeBetween(min: number, max: number) {
  const message = mustBe(`a whole number from ${min} to ${max}`);
  return z.int(message).min(min, message).max(max, message);
}

export function oneOf<const Values extends readonly (string | number)[]>(values: Values) {
  return z.literal(values, mustBe(listed(values.map(shown), 20, "or")));
}

/** Null unless given. */
export function optional<Schema extends z.ZodType>(schema: Schema) {
  return schema.nullable().default(null);
}

export const name = z
  .string(mustBe("text"))
  .trim()
  .min(1, "must not be empty")
  .max(200, "is over 200 characters");
export const note = z.string(mustBe("text")).max(5000, "is over 5,000 characters");
export const flag = z.boolean(mustBe("true or false"));
export const percent = between(0, 100, "%");
export const money = between(0, 1e12);
export const position = { lat: between(-90, 90, "degrees"), lon: between(-180, 180, "degrees") };

export const MOISTURES = ["dry", "typical", "wet"] as const;
export type Moisture = (typeof MOISTURES)[number];

/** A 64-bit identifier, kept as 16 capital hex digits. */
export const eui = z
  .string(mustBe("16 hex digits"))
  .transform((text) => text.replace(/^eui-|[\s:-]/gi, "").toUpperCase())
  .pipe(z.string().regex(/^[0-9A-F]{16}$/, mustBe("16 hex digits")));

const ring = z
  .array(z.tuple([position.lon, position.lat], z.number()).transform(([lon, lat]) => [lon, lat]))
  .transform((points) => (String(points[0]) === String(points.at(-1)) ? points : [...points, points[0]]))
  .refine((points) => points.length >= 4, { error: "needs at least three corners", abort: true });
const polygon = z.array(ring).min(1, { error: "needs an outline", abort: true });

export const boundary: z.ZodType<Boundary, Boundary> = z
  .discriminatedUnion(
    "type",
    [
      z.object({ type: z.literal("Polygon"), coordinates: polygon }),
      z.object({ type: z.literal("MultiPolygon"), coordinates: z.array(polygon).min(1, "needs an outline") }),
    ],
    { error: "must be a GeoJSON Polygon or MultiPolygon" },
  )
  .check((context) => {
    const fault = context.issues.length === 0 && boundaryFault(context.value);
    if (fault) context.issues.push({ code: "custom", message: fault, input: context.value });
  }) as z.ZodType<Boundary, Boundary>;
