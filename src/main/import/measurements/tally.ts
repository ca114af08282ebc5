import type { Gateway } from "../../../sim/plan/plan.ts";
import type { Sender, Receiver } from "../../../sim/plan/schema/survey.ts";
import type { Moisture } from "../../../sim/plan/schema/values.ts";
import { receiverOf } from "../../../sim/survey/ends.ts";
import { Packets } from "../../../sim/survey/packets.ts";
import { linkKey } from "../../../sim/survey/surveys.ts";

/** What packets must share to be summed up together. */
export interface Setting {
  node: string | null;
  at: Sender;
  gateway: Gateway;
  sf: number | null;
  txDbm: number | null;
  moisture: Moisture | null;
}

/** A measurement, before it has its survey. */
export type Summary = ReturnType<Packets["summary"]> &
  Omit<Setting, "gateway"> & {
    gateway: string;
    gatewayAt: Receiver;
    firstTime: string | null;
    time: string | null;
    vwcPct?: number | null;
  };

/** A table's packets, sorted onto the links of a plan. */
export class Tally {
  readonly #groups = new Map<
    string,
    { setting: Setting; packets: Packets; firstTime: string | null; time: string | null }
  >();

  /** Where to add a packet that was sent at `time`. Packets come in the order of their sending. */
  packets(setting: Setting, time: string | null): Packets {
    const { node, at, gateway, sf, txDbm, moisture } = setting;
    const key = `${linkKey({ node, at, gateway: gateway.name })} ${sf} ${txDbm} ${moisture}`;
    let group = this.#groups.get(key);
    if (!group) this.#groups.set(key, (group = { setting, packets: new Packets(), firstTime: time, time }));
    group.time = time ?? group.time;
    return group.packets;
  }

  summaries(): Summary[] {
    return [...this.#groups.values()].map(({ setting, packets, firstTime, time }) => ({
      ...setting,
      gateway: setting.gateway.name,
      gatewayAt: receiverOf(setting.gateway),
      firstTime: firstTime?.slice(0, 40) ?? null,
      time: time?.slice(0, 40) ?? null,
      ...packets.summary(),
    }));
  }
}
