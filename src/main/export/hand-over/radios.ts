// The plan's nodes and gateways as a network server needs to know them.
import { formatLength } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { catalogueNote } from "../../../sim/lorawan/catalogue.ts";
import { regionOf, uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import { mountingOf, probeDepthOf } from "../../../sim/plan/mounting.ts";
import type { Gateway, Plan, PlanNode, Settings } from "../../../sim/plan/plan.ts";
import type { DeviceKeys } from "./keys.ts";

/** The versions of LoRaWAN in the catalogue, each with the regional parameters that go with it. */
export const VERSIONS = {
  "1.0.1": { tts: ["MAC_V1_0_1", "TS001_V1_0_1"], chirpstack: ["LORAWAN_1_0_1", "A"] },
  "1.0.2": { tts: ["MAC_V1_0_2", "RP001_V1_0_2_REV_B"], chirpstack: ["LORAWAN_1_0_2", "B"] },
  "1.0.3": { tts: ["MAC_V1_0_3", "RP001_V1_0_3_REV_A"], chirpstack: ["LORAWAN_1_0_3", "A"] },
  "1.0.4": { tts: ["MAC_V1_0_4", "RP002_V1_0_3"], chirpstack: ["LORAWAN_1_0_4", "RP002_1_0_3"] },
} as const;
export type Version = keyof typeof VERSIONS;
const USUAL_VERSION: Version = "1.0.3";

export interface Device extends DeviceKeys {
  node: PlanNode;
  devEui: string;
  version: Version;
  /** What the server keeps with the device, and ChirpStack repeats in each uplink. */
  tags: Record<string, string>;
}

export interface Radios {
  settings: Settings;
  devices: Device[];
  gateways: (Gateway & { eui: string })[];
  warn(message: string): void;
}

/** Leaves out, and lists in a warning, what lacks an EUI or one of the `needed` keys. */
export function radiosOf(
  plan: Plan,
  keys: ReadonlyMap<string, DeviceKeys>,
  needed: (keyof DeviceKeys)[],
  warn: Radios["warn"],
): Radios {
  function keep<Item extends { name: string }>(
    items: Item[],
    noun: string,
    why: string,
    isFit: (item: Item) => unknown,
  ) {
    const names = items.filter((item) => !isFit(item)).map(({ name }) => name);
    if (names.length > 0) warn(`Left out ${counted(names.length, noun)} ${why}: ${listed(names, Infinity)}.`);
    return items.filter(isFit);
  }
  function withOwnEui<Item extends { name: string }>(
    items: Item[],
    noun: string,
    what: string,
    euiOf: (item: Item) => string | null,
  ) {
    const known = keep(items, noun, `with no ${what}`, (item) => /[^0]/.test(euiOf(item) ?? ""));
    const owners = Map.groupBy(known, euiOf);
    return keep(
      known,
      noun,
      `with the same ${what} as another`,
      (item) => owners.get(euiOf(item))!.length === 1,
    );
  }

  let nodes = withOwnEui(plan.nodes, "node", "DevEUI", ({ devEui }) => devEui);
  for (const key of needed) {
    const why = `with no ${key === "appKey" ? "AppKey" : "JoinEUI"} in the supplier's sheet (--keys)`;
    nodes = keep(nodes, "node", why, ({ devEui }) => keys.get(devEui!)?.[key]);
  }
  const versionOf = ({ device }: PlanNode) =>
    Object.keys(VERSIONS).find((each) => each === catalogueNote(device)?.profile?.macVersion) as
      Version | undefined;
  const unknown = nodes.filter((node) => !versionOf(node)).length;
  if (unknown > 0)
    warn(
      `Took ${counted(unknown, "node")} for LoRaWAN ${USUAL_VERSION}, since the catalogue has no version for the device. Check that with the supplier.`,
    );

  const soils = new SiteSoils(plan);
  const devices = nodes.map((node): Device => {
    const tags = {
      mounting: mountingOf(node),
      "depth-cm": String(Math.round(100 * probeDepthOf(node))),
      field: soils.fields.at(node)?.name,
      soil: soils.nameAt(node),
    };
    return {
      node,
      devEui: node.devEui!,
      ...(keys.get(node.devEui!) ?? { joinEui: null, appKey: null }),
      version: versionOf(node) ?? USUAL_VERSION,
      tags: Object.fromEntries(
        Object.entries(tags).filter((entry): entry is [string, string] => Boolean(entry[1])),
      ),
    };
  });
  const gateways = withOwnEui(plan.gateways, "gateway", "EUI", ({ eui }) => eui) as Radios["gateways"];
  return { settings: plan.settings, devices, gateways, warn };
}

/** In a region with a fixed plan, which block of eight channels the plan uses, from 0. Null in any other region. */
export function subBandOf({ settings, warn }: Radios): number | null {
  const all = regionOf(settings).fixedChannelsMHz?.[settings.bandwidthKHz];
  if (!all) return null;
  const perBlock = settings.bandwidthKHz === 500 ? 1 : 8;
  const blocks = uplinkChannelsMHz(settings).map((mhz) =>
    Math.floor(all.findIndex((each) => Math.abs(each - mhz) < 0.01) / perBlock),
  );
  if (blocks.some((block) => block !== blocks[0] || block < 0))
    warn("The plan's channels are not those of one sub-band. Check the frequency plan that was written.");
  return Math.max(0, blocks[0]);
}

export const describeMast = ({ mastM }: Gateway) => `Mast of ${formatLength(mastM, "height", "metric")}`;
