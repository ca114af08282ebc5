import { z } from "zod";
import { between, mustBe, name, optional, percent, record } from "./values.ts";

/** One day's water content, in one soil or (with `soil` null) in all. */
export const seasonDaySchema = record({
  date: z.iso.date(mustBe("a date such as 2026-04-30")),
  vwcPct: percent,
  soil: optional(name),
  /** The day's channels, where their depths are known. `vwcPct` is then the wettest of them. */
  depths: z
    .array(record({ depthM: between(0, 20, "m"), vwcPct: percent }))
    .max(200)
    .optional(),
});

export type SeasonDay = z.output<typeof seasonDaySchema>;
