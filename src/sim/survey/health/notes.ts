import { DAY_MS, dateOfDay, formatDate } from "../../base/dates.ts";
import { counted, listed } from "../../base/words.ts";
import type { UplinkLog } from "../../plan/uplink-log.ts";
import { UNNAMED_RECEIVER, type SortedLogs } from "./logs.ts";
import { labelOf } from "./matcher.ts";
import { MIN_WITNESSES } from "./outages.ts";
import { isTooShort, lacksMoisture } from "./outcome.ts";
import { findLoggedSpan } from "./period.ts";
import type { Health, NodeHealth } from "./result.ts";
import type { Span } from "./spans.ts";

const dayOf = (timeMs: number) => formatDate(dateOfDay(Math.floor(timeMs / DAY_MS)));

/** What the logs cannot show, as sentences. */
export function listNotes(
  health: Omit<Health, "notes">,
  sorted: SortedLogs,
  logs: readonly UplinkLog[],
  period: Span | null,
): string[] {
  const heard = health.nodes.filter(({ received }) => received > 0);
  const about = (test: (node: NodeHealth) => boolean, say: (who: string) => string) => {
    const names = heard.filter(test).map(({ name }) => name);
    return names.length > 0 && say(names.length === heard.length ? "" : ` for ${listed(names, 3)}`);
  };
  const named = (test: (gateway: Health["gateways"][number]) => boolean) =>
    listed(health.gateways.filter(test).map(({ name }) => name));
  const unheard = period && named(({ devices }) => devices === 0);
  const doubtful = period && named(({ devices, canTellOutages }) => devices > 0 && !canTellOutages);
  const faded = named(({ name, outages }) => {
    const headroomsDb = heard.flatMap((node) =>
      node.gateway === name ? [node.wetHeadroomDb ?? node.headroomDb!] : [],
    );
    return (
      outages.length > 0 &&
      headroomsDb.length > 0 &&
      headroomsDb.every((db) => db < health.criteria.requiredMarginDb)
    );
  });
  const devices = sorted.devices.filter(({ node }) => !node).map(({ identity }) => labelOf(identity));
  const gateways = sorted.receivers
    .filter(({ gateway }, i) => !gateway && i !== UNNAMED_RECEIVER)
    .map(({ identity }) => labelOf(identity));
  return [
    health.simulated && "These logs are simulated, to show what a check looks like. They prove nothing.",
    about(
      ({ missed }) => missed === null,
      (who) => `The logs have no frame counters${who}, so lost frames and delivery cannot be judged.`,
    ),
    about(
      ({ lastHeard }) => lastHeard === null,
      (who) =>
        `The logs have no times${who}, so silence and outages cannot be judged, and no period applies.`,
    ),
    about(
      ({ headroomDb }) => headroomDb === null,
      (who) => `There is no signal level at a gateway${who}, so weak links cannot be judged.`,
    ),
    about(
      lacksMoisture,
      (who) =>
        `The logs do not say how wet the soil was${who}, so a pass may not hold when it is wetter. Choose the moisture field when you import them, or say how wet it was.`,
    ),
    isTooShort(health) &&
      `The period is under ${counted(health.criteria.silentAfterH, "hour")}, too short to find a silent node.`,
    ...(period ? listGapNotes(logs, period) : []),
    doubtful &&
      `Too few nodes to tell an outage of ${doubtful} from faults of the nodes: that takes ${MIN_WITNESSES}.`,
    unheard &&
      `Too few uplinks came through ${unheard} to tell an outage. Check that it is on, and that the plan has its EUI.`,
    faded &&
      `All nodes of ${faded} have little headroom, so wet soil may have cut them off, and not an outage. Confirm it from the gateway's own record.`,
    devices.length > 0 &&
      `${counted(devices.length, "device matches", "devices match")} no node: ${listed(devices, 3)}.`,
    gateways.length > 0 &&
      `${counted(gateways.length, "gateway is", "gateways are")} not in the plan: ${listed(gateways, 3)}. Frames that came that way count as received.`,
  ].filter((note): note is string => Boolean(note));
}

function listGapNotes(logs: readonly UplinkLog[], period: Span): string[] {
  const notes: string[] = [];
  const spans = logs.flatMap((log) => findLoggedSpan([log]) ?? []).sort((a, b) => a.fromMs - b.fromMs);
  let coveredMs = period.fromMs;
  for (const { fromMs, toMs } of [...spans, { fromMs: period.toMs, toMs: period.toMs }]) {
    const untilMs = Math.min(fromMs, period.toMs);
    if (untilMs - coveredMs > DAY_MS) notes.push(`No log covers ${dayOf(coveredMs)} to ${dayOf(untilMs)}.`);
    coveredMs = Math.max(coveredMs, toMs);
  }
  return notes;
}
