import { Packets } from "../packets.ts";
import type { Uplink } from "./merge.ts";

/** A longer jump in a frame counter is an outage or a pause in the log, and says nothing of the signal. */
const MAX_RUN_LOST = 50;
/** Packets are taken together over this range of water content, in which a link changes by about 1 dB. */
const VWC_STEP_PCT = 2;

/** The packets that one gateway heard from a device, at one spreading factor and about one water content. */
export type LinkPackets = ReturnType<Packets["summary"]> & {
  receiver: number;
  sf: number | null;
  vwcPct: number | null;
  /** Of the first and the last packet. */
  firstTime: string | null;
  time: string | null;
};

export const toIsoTime = (timeMs: number) =>
  Number.isFinite(timeMs) ? new Date(timeMs).toISOString() : null;

interface Group {
  sf: number;
  sent: number;
  vwcSumPct: number;
  uplinks: number;
  links: Map<number, { packets: Packets; received: number; firstMs: number; lastMs: number }>;
}

/** Sums up one device's uplinks for each gateway. With `log`, only what that log adds to the earlier ones. */
export function summariseLinks(uplinks: readonly Uplink[], log?: number): LinkPackets[] {
  const groups = new Map<number, Group>();
  let lastCounter = NaN;
  for (const { sf, vwcPct, counter, timeMs, heard, log: firstLog } of uplinks) {
    const step = counter - lastCounter;
    if (!Number.isNaN(counter)) lastCounter = counter;
    const key = sf + 16 * (Number.isNaN(vwcPct) ? -1 : Math.floor(vwcPct / VWC_STEP_PCT));
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { sf, sent: 0, vwcSumPct: 0, uplinks: 0, links: new Map() }));
    group.vwcSumPct += vwcPct;
    group.uplinks++;
    if ((log ?? firstLog) === firstLog) group.sent += step > 1 && step <= MAX_RUN_LOST + 1 ? step : 1;
    for (const reception of heard) {
      if ((log ?? reception.log) !== reception.log) continue;
      let link = group.links.get(reception.receiver);
      if (!link)
        group.links.set(
          reception.receiver,
          (link = { packets: new Packets(), received: 0, firstMs: NaN, lastMs: NaN }),
        );
      link.received++;
      if (Number.isNaN(link.firstMs)) link.firstMs = timeMs;
      if (!Number.isNaN(timeMs)) link.lastMs = timeMs;
      const { rssiDbm, snrDb } = reception;
      if (!Number.isNaN(rssiDbm)) link.packets.add(rssiDbm, Number.isNaN(snrDb) ? null : snrDb);
    }
  }
  return [...groups.values()].flatMap(({ sf, sent, vwcSumPct, uplinks: count, links }) =>
    [...links]
      .filter(([, { packets }]) => packets.heard > 0)
      .map(([receiver, { packets, received, firstMs, lastMs }]) => ({
        ...packets.summary(),
        lost: Math.max(0, sent - received),
        receiver,
        sf: sf || null,
        vwcPct: Number.isNaN(vwcSumPct) ? null : Math.round((10 * vwcSumPct) / count) / 10,
        firstTime: toIsoTime(firstMs),
        time: toIsoTime(lastMs),
      })),
  );
}
