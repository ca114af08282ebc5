import type { z } from "zod";
import { between, name, oneOf, optional, record } from "../../plan/schema/values.ts";
import { DEFAULT_SETBACK_M } from "../setback.ts";

export const MAX_PER_AREA = 100;

export const layoutOptionsSchema = record({
  by: oneOf(["zone", "field", "spacing"]),
  /** The nodes that each zone or field is to have, or the spacing in metres. */
  amount: between(1, 10_000),
  setbackM: between(0, 1000, "m").default(DEFAULT_SETBACK_M),
  /** Null is every field. */
  fields: optional(name.array()),
}).refine(
  ({ by, amount }) => by === "spacing" || (Number.isInteger(amount) && amount <= MAX_PER_AREA),
  `needs a whole number of nodes, up to ${MAX_PER_AREA}`,
);

export type LayoutOptions = z.output<typeof layoutOptionsSchema>;
export type LayoutOptionsInput = z.input<typeof layoutOptionsSchema>;
