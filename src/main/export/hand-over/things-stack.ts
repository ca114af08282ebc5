// The Things Stack's import of end devices, as JSON or CSV, and the gateways as its command line takes them.
import { parse } from "node:path";
import { gatewayGainDb } from "../../../sim/link/budget.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import type { OutputFile } from "../../base/files.ts";
import { csvText } from "../../formats/csv-text.ts";
import { describeMast, subBandOf, VERSIONS, type Radios } from "./radios.ts";

const ID_LENGTH = { min: 3, max: 36 };
const MAX_NAME_LENGTH = 50;
const MAX_ATTRIBUTE_LENGTH = 200;

const cut = (text: string, length: number) => Array.from(text).slice(0, length).join("");

/** Lower-case letters, digits and single hyphens, with none at either end. */
const slugOf = (name: string, length: number) =>
  name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-/, "")
    .slice(0, length)
    .replace(/-$/, "");

/** An id for each device from its name. Where that is no use or is taken, the EUI makes it distinct. */
function deviceIds({ devices }: Radios): string[] {
  const slugs = devices.map(({ node }) => {
    const slug = slugOf(node.name, ID_LENGTH.max);
    return slug && slug.replaceAll("-", "").length < ID_LENGTH.min ? `node-${slug}` : slug;
  });
  const counts = Map.groupBy(slugs, (slug) => slug);
  // A name that ends like an EUI could be the id that another device is given.
  const isUsable = (slug: string) => slug && counts.get(slug)!.length === 1 && !/[\da-f]{16}$/.test(slug);
  return devices.map(({ node, devEui }, index) =>
    isUsable(slugs[index]) ? slugs[index] : withEui(node.name, devEui),
  );
}

const withEui = (name: string, eui: string) =>
  `${slugOf(name, ID_LENGTH.max - eui.length - 1) || "eui"}-${eui.toLowerCase()}`;

function frequencyPlanOf(radios: Radios): string {
  const { settings, warn } = radios;
  const band = (subBandOf(radios) ?? 0) + 1;
  const channels = uplinkChannelsMHz(settings);
  switch (settings.region) {
    case "US915":
      return `US_902_928_FSB_${band}`;
    case "AU915":
      return `AU_915_928_FSB_${band}`;
    case "CN470":
      if (band !== 1 && band !== 11) warn("The Things Stack has plans only for CN470's sub-bands 1 and 11.");
      return `CN_470_510_FSB_${band}`;
    case "AS923":
      return Math.max(...channels) > 923.5
        ? "AS_923_925"
        : Math.min(...channels) < 923.1
          ? "AS_920_923"
          : "AS_923";
    default:
      return { EU868: "EU_863_870_TTN", IN865: "IN_865_867", KR920: "KR_920_923_TTN", EU433: "EU_433" }[
        settings.region
      ];
  }
}

const locationOf = ({ lat, lon }: LatLon) => ({ latitude: lat, longitude: lon, source: "SOURCE_REGISTRY" });

/** The documented form: one object after another, with no enclosing list. */
const jsonLines = (objects: object[]) => objects.map((object) => `${JSON.stringify(object)}\n`).join("");

/** Every device must have its JoinEUI and AppKey, since the server reads an empty cell as zeros. */
export async function thingsStackFiles(
  radios: Radios,
  fileName: string,
  format: "json" | "csv",
  frequencyPlan = frequencyPlanOf(radios),
): Promise<OutputFile[]> {
  const ids = deviceIds(radios);
  const devices = radios.devices.map(({ node, devEui, joinEui, appKey, version, tags }, index) => ({
    ids: { device_id: ids[index], dev_eui: devEui, join_eui: joinEui },
    name: cut(node.name, MAX_NAME_LENGTH),
    frequency_plan_id: frequencyPlan,
    lorawan_version: VERSIONS[version].tts[0],
    lorawan_phy_version: VERSIONS[version].tts[1],
    supports_join: true,
    root_keys: { app_key: { key: appKey } },
    locations: { user: locationOf(node) },
    attributes: Object.fromEntries(
      Object.entries(tags).map(([key, value]) => [key, cut(value, MAX_ATTRIBUTE_LENGTH)]),
    ),
  }));
  const table = [
    [
      "id",
      "dev_eui",
      "join_eui",
      "name",
      "frequency_plan_id",
      "lorawan_version",
      "lorawan_phy_version",
      "app_key",
    ],
    ...devices.map((each) => [
      each.ids.device_id,
      each.ids.dev_eui,
      each.ids.join_eui,
      each.name,
      each.frequency_plan_id,
      each.lorawan_version,
      each.lorawan_phy_version,
      each.root_keys.app_key.key,
    ]),
  ];
  // A gateway's id must be new to the whole tenant, and on the public network "barn" is not.
  const gateways = radios.gateways.map((gateway) => ({
    ids: { gateway_id: withEui(gateway.name, gateway.eui), eui: gateway.eui },
    name: cut(gateway.name, MAX_NAME_LENGTH),
    description: describeMast(gateway),
    frequency_plan_ids: [frequencyPlan],
    antennas: [{ gain: gatewayGainDb(gateway), location: locationOf(gateway) }],
    enforce_duty_cycle: true,
    status_public: false,
    location_public: false,
  }));
  const files = [{ name: fileName, data: format === "csv" ? await csvText(table, ";") : jsonLines(devices) }];
  if (gateways.length === 0) return files;
  radios.warn(
    "ttn-lw-cli makes a gateway's position public, whatever the file says, unless it is given --defaults=false.",
  );
  return [...files, { name: `${parse(fileName).name}.gateways.json`, data: jsonLines(gateways) }];
}
