import { DAY_MS } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import type { LogContent } from "./log-builder.ts";
import type { HealthOptions } from "./result.ts";
import type { Span } from "./spans.ts";

const BOUND = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** From the first uplink to the last. Null if none has a time. */
export function findLoggedSpan(logs: readonly LogContent[]): Span | null {
  let [fromMs, toMs] = [Infinity, -Infinity];
  for (const { columns } of logs)
    for (const timeMs of columns.timeMs) {
      if (timeMs < fromMs) fromMs = timeMs;
      if (timeMs > toMs) toMs = timeMs;
    }
  return fromMs <= toMs ? { fromMs, toMs } : null;
}

function parseBound(text: string, end: "start" | "end"): number {
  const [, date, time, zone = "Z"] = BOUND.exec(text.trim()) ?? [];
  const timeMs = Date.parse(`${date}T${time ?? "00:00"}${zone}`);
  // A day past the end of its month would roll over into the next.
  if (Number.isNaN(timeMs) || !new Date(date).toISOString().startsWith(date))
    throw new InputError(
      `The period's ${end} must be a date such as 2026-04-30, not "${text.slice(0, 40)}".`,
    );
  return time || end === "start" ? timeMs : timeMs + DAY_MS - 1;
}

/** The period to judge. Null if the logs have no times. */
export function choosePeriod(logged: Span | null, { from, to }: HealthOptions): Span | null {
  const fromMs = from === undefined ? undefined : parseBound(from, "start");
  const toMs = to === undefined ? undefined : parseBound(to, "end");
  if (fromMs! > toMs!) throw new InputError(`The period would start on ${from}, after its end on ${to}.`);
  if (!logged) return null;
  const period = { fromMs: fromMs ?? logged.fromMs, toMs: toMs ?? logged.toMs };
  const [first, last] = [logged.fromMs, logged.toMs].map((ms) => new Date(ms).toISOString().slice(0, 10));
  if (period.fromMs > period.toMs)
    throw new InputError(
      `The logs run from ${first} to ${last}. Give a period within that, or both of its ends.`,
    );
  return period;
}
