import { counted } from "../../../sim/base/words.ts";
import type { Gateway, PlanNode } from "../../../sim/plan/plan.ts";
import { senderOf } from "../../../sim/survey/ends.ts";
import type { Packets } from "../../../sim/survey/packets.ts";
import type { Reception, Uplink } from "../../formats/uplinks/uplink.ts";
import type { ImportContext } from "../importer.ts";
import type { Tally } from "./tally.ts";

/** A longer jump in a frame counter is a pause in the log or a restart, and not a run of lost packets. */
const MAX_RUN_LOST = 50;

export function tallyLog(uplinks: readonly Uplink[], tally: Tally, context: ImportContext): void {
  let [done, repeats] = [0, 0];
  for (const [node, own] of Map.groupBy(uplinks, ({ device }) => tally.nodes.find(device))) {
    context.progress((done += own.length) / uplinks.length);
    if (node) repeats += tallyNode(node, own, tally);
    else for (const { receptions } of own) for (const { gateway } of receptions) tally.gateways.find(gateway);
  }
  if (repeats > 0) context.note("", `Skipped ${counted(repeats, "uplink")} that the log repeats.`);
}

/** Gives the number of uplinks that were repeats. */
function tallyNode(node: PlanNode, uplinks: Uplink[], tally: Tally): number {
  const at = senderOf(node);
  const inOrder = uplinks
    .map((uplink) => ({ uplink, ms: Date.parse(uplink.time ?? "") || 0 }))
    .sort((a, b) => a.ms - b.ms || a.uplink.frameCount - b.uplink.frameCount);
  const bySf = new Map<number | null, { sent: number; links: Set<Packets> }>();
  let repeats = 0;
  for (const [i, { uplink, ms }] of inOrder.entries()) {
    const { sf, time, frameCount, receptions } = uplink;
    const previous = inOrder[i - 1];
    const step = previous ? frameCount - previous.uplink.frameCount : 1;
    if (
      step === 0 &&
      ms === previous.ms &&
      JSON.stringify(receptions) === JSON.stringify(previous.uplink.receptions)
    ) {
      repeats++;
      continue;
    }
    if (!bySf.has(sf)) bySf.set(sf, { sent: 0, links: new Set() });
    const frames = bySf.get(sf)!;
    frames.sent += step > 1 && step <= MAX_RUN_LOST + 1 ? step : 1;
    for (const [gateway, { rssiDbm, snrDb }] of pickStrongest(receptions, tally)) {
      const packets = tally.packets({ node: node.name, at, gateway, sf, txDbm: null, moisture: null }, time);
      packets.add(rssiDbm, snrDb);
      frames.links.add(packets);
    }
  }
  for (const { sent, links } of bySf.values())
    for (const packets of links) packets.lost = sent - packets.heard;
  return repeats;
}

/** A gateway with two antennas, or two ways to the server, reports one packet twice. */
function pickStrongest(receptions: Reception[], tally: Tally): Map<Gateway, Reception> {
  const best = new Map<Gateway, Reception>();
  for (const reception of receptions) {
    const gateway = tally.gateways.find(reception.gateway);
    if (gateway && reception.rssiDbm > (best.get(gateway)?.rssiDbm ?? -Infinity))
      best.set(gateway, reception);
  }
  return best;
}
