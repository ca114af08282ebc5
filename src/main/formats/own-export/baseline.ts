// What an exported row says of the plan, and the record of it that a field pack carries.
import { createHash } from "node:crypto";
import { z } from "zod";
import { polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import type { Item } from "../../../sim/plan/plan.ts";
import type { NodeSurvey } from "../../../sim/plan/schema/survey.ts";
import { columnsOf, type Column, type LayerName, type Value } from "./columns.ts";

export type Values = Record<string, Value>;

export const digestOf = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 16);

/** The same for the same corners, whichever way round a program has written them. */
export function shapeDigest(boundary: Boundary): string {
  const corners = polygonsOf(boundary).flatMap((rings) =>
    rings.flat().map(([x, y]) => `${x.toFixed(8)} ${y.toFixed(8)}`),
  );
  return digestOf([...new Set(corners)].sort().join());
}

export function valueOf(value: unknown, { type }: Column): Value {
  if (value == null || value === "" || (typeof value === "number" && !Number.isFinite(value))) return null;
  return type === "text" ? String(value) : (value as Value);
}

/** The columns that hold what the plan stores. */
export const storedColumns = (list: LayerName) =>
  columnsOf(list).filter(({ derived, packOnly }) => !derived && !packOnly);

/** An item under the keys of its stored columns. */
export function storedValues(list: LayerName, item: Item<LayerName>): Values {
  const { survey, kind } = item as { survey?: NodeSurvey | null; kind?: string };
  const flat: Record<string, unknown> = {
    state: "planned",
    pilot: false,
    ...survey,
    ...item,
    obstacleKind: kind,
  };
  return Object.fromEntries(
    storedColumns(list).map((column) => [column.key, valueOf(flat[column.key], column)]),
  );
}

const baselineSchema = z.object({
  /** Those that are not null, with `shape` for an area. */
  values: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  /** How many rows the layer had. */
  rows: z.int(),
  /** How many measurements the project had. It tells a later pack's readings from this one's. */
  readings: z.int(),
});

export type Baseline = z.output<typeof baselineSchema>;

export function writeBaseline(values: Values, counts: Omit<Baseline, "values">): string {
  const given = Object.entries(values).filter(([, value]) => value !== null);
  return JSON.stringify({ values: Object.fromEntries(given), ...counts });
}

/** Null if the cell is empty or damaged. */
export function readBaseline(cell: unknown): Baseline | null {
  try {
    const baseline = baselineSchema.parse(JSON.parse(String(cell)));
    return typeof baseline.values.name === "string" ? baseline : null;
  } catch {
    return null;
  }
}
