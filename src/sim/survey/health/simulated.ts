import { DAY_MS } from "../../base/dates.ts";
import { fromDb } from "../../base/numbers.ts";
import { uniformStream } from "../../base/random.ts";
import { createLinkEngine } from "../../link/engine.ts";
import { nodeLinks } from "../../link/node-links.ts";
import type { Site } from "../../plan/site.ts";
import type { UplinkLog } from "../../plan/uplink-log.ts";
import { LogBuilder } from "./log-builder.ts";

const START_MS = Date.UTC(2026, 5, 1);
const DAYS = 30;
const NOISE_DBM = -117;
/** The soil dries from the first to the second, and it rains on two days. */
const VWC_PCT = { moist: 31, dry: 19 };
const RAINY_DAYS = [9, 22];
/** The made-up farm loses this much more than the model says, and each place differs. */
const [SITE_LOSS_DB, PLACE_DB] = [2, 3];
/** The faults that a check is there to find. The numbers are nodes' places in the plan, and days. */
const FAULTS = {
  neverJoined: 8,
  flatBattery: { node: 13, day: 19 },
  wrongChannels: { node: 2, share: 0.45 },
  crushedAntenna: { node: 21, headroomDb: 4 },
  outage: { gateway: 1, fromDay: 12.3, toDay: 16.6 },
};

function vwcPctAt(day: number): number {
  const sinceRain = day - (RAINY_DAYS.findLast((rain) => rain <= day) ?? -4);
  return VWC_PCT.dry + (VWC_PCT.moist - VWC_PCT.dry) * Math.exp(-sinceRain / 6);
}

/** A made-up summer month of a plan's uplinks, with a fault of each kind. The same site gives the same log. */
export function simulateLog(site: Site): UplinkLog {
  const { settings, nodes, gateways } = site.plan;
  const [dry, moist] = [VWC_PCT.dry, VWC_PCT.moist].map((vwcPct) =>
    createLinkEngine({ ...site, plan: { ...site.plan, settings: { ...settings, vwcPct } } }),
  );
  const receivers = gateways.map(({ name, eui }) => ({ name, eui }));
  const builder = new LogBuilder();
  for (const [index, node] of nodes.entries()) {
    if (index === FAULTS.neverJoined) continue;
    const uniform = uniformStream(1, "simulated log", node.name);
    const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    const { budget, losses, best } = nodeLinks(dry, settings, node, gateways);
    const moistLosses = moist.losses(node, gateways);
    const { crushedAntenna, flatBattery, wrongChannels, outage } = FAULTS;
    const extraDb =
      index === crushedAntenna.node
        ? best!.headroomDb - 2 * crushedAntenna.headroomDb
        : SITE_LOSS_DB + PLACE_DB * normal();
    const device = { name: node.name, eui: node.devEui };
    const lastDay = index === flatBattery.node ? flatBattery.day : DAYS;
    const stepDays = (1000 * node.intervalS) / DAY_MS;
    for (let counter = 0, day = uniform() * stepDays; day < lastDay; counter++, day += stepDays) {
      if (index === wrongChannels.node && uniform() < wrongChannels.share) continue;
      const vwcPct = vwcPctAt(day);
      const wetness = (vwcPct - VWC_PCT.dry) / (VWC_PCT.moist - VWC_PCT.dry);
      const lossDb = (i: number) =>
        extraDb + (1 - wetness) * losses[i].pathLossDb + wetness * moistLosses[i].pathLossDb;
      const sf = budget.sfFor(gateways[best!.gateway], lossDb(best!.gateway) + settings.fadingDb);
      const receptions = gateways.flatMap((gateway, i) => {
        const fadedDb = lossDb(i) + settings.fadingDb * normal();
        const isOut = i === outage.gateway && day > outage.fromDay && day < outage.toDay;
        if (isOut || fadedDb > budget.maxUplinkLossDb(gateway, sf)) return [];
        const snrDb = budget.rxDbm(gateway, fadedDb) - NOISE_DBM;
        const rssiDbm = Math.round(NOISE_DBM + 10 * Math.log10(1 + fromDb(snrDb)));
        return [{ gateway: receivers[i], rssiDbm, snrDb: Math.min(10, Math.round(4 * snrDb) / 4) }];
      });
      if (receptions.length === 0) continue;
      const batteryV = 3.6 - (lastDay < DAYS ? 0.9 * (day / lastDay) ** 8 : 0.001 * day);
      builder.add({
        device,
        timeMs: Math.round(START_MS + day * DAY_MS),
        counter,
        sf,
        receptions,
        vwcPct,
        batteryV,
      });
    }
  }
  return { id: "simulated", name: "A simulated month", simulated: true, ...builder.finish() };
}
