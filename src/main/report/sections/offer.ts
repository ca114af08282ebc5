// The proposal's sections before its price. They are for a client, and use no radio terms.
import { formatInterval, formatLife } from "../../../sim/base/durations.ts";
import { formatWorking } from "../../../sim/base/figures.ts";
import { formatArea, formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { deviceNameOf } from "../../../sim/design/price/parts.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { conditionOf, describeNarrowing } from "../../../sim/display/status.ts";
import { areaM2 } from "../../../sim/geo/boundary.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import { mountingOf, MOUNTINGS, probeDepthOf, type Mounting } from "../../../sim/plan/mounting.ts";
import { caveatsOf } from "../caveats.ts";
import { list, paragraph, sentences, strong, subheading, table, type Section } from "../content.ts";
import { countOf, type Findings, type NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";

/** Further fields share one row, so that a proposal stays short. */
const MAX_FIELD_ROWS = 8;
const MAX_VALUES = 3;

const MOUNTED: Record<Mounting, string> = {
  upright: "buried",
  flat: "buried flat",
  surface: "at the surface",
  post: "on a post",
};

/** The values in order, or their range if there are many. */
function describeValues(values: number[], format: (value: number) => string): string {
  const texts = [...new Set(values.toSorted((a, b) => a - b).map(format))];
  return texts.length > MAX_VALUES ? `${texts[0]} to ${texts.at(-1)}` : listed(texts);
}

function describeMountings(nodes: NodeFinding[]): string {
  const groups = Map.groupBy(nodes, ({ node }) => mountingOf(node));
  return MOUNTINGS.filter((mounting) => groups.has(mounting))
    .map((mounting) => `${formatNumber(groups.get(mounting)!.length)} ${MOUNTED[mounting]}`)
    .join(", ");
}

function rowsByField({ plan, nodes }: Findings) {
  const { fields } = new SiteSoils(plan);
  const within = Map.groupBy(nodes, ({ node }) => fields.at(node) ?? null);
  const rows = plan.fields
    .filter((field) => within.has(field))
    .map((field) => ({
      name: shortened(field.name, 60),
      areaM2: areaM2(field.boundary),
      nodes: within.get(field)!,
    }));
  const rest = rows.length > MAX_FIELD_ROWS ? rows.splice(MAX_FIELD_ROWS - 1) : [];
  const restM2 = rest.reduce((sum, row) => sum + row.areaM2, 0);
  return [
    ...rows,
    { name: `${rest.length} other fields`, areaM2: restM2, nodes: rest.flatMap((row) => row.nodes) },
    {
      name: plan.fields.length > 0 ? "Outside the fields" : "The site",
      areaM2: 0,
      nodes: within.get(null) ?? [],
    },
  ].filter((row) => row.nodes.length > 0);
}

export function measuredSection(findings: Findings): Section {
  const { plan, nodes, units } = findings;
  const title = "What will be measured";
  if (nodes.length === 0) return { title, blocks: [paragraph("No sensor has been placed yet.")] };
  const devices = [...new Set(nodes.map(({ node }) => deviceNameOf(node)))];
  const intervals = describeValues(
    nodes.map(({ node }) => node.intervalS),
    formatInterval,
  );
  const heights = describeValues(
    plan.gateways.map(({ mastM }) => mastM),
    (mastM) => formatLength(mastM, "height", units),
  );
  const intro = sentences(
    `${counted(nodes.length, "battery-powered sensor")} will measure the soil and send a reading every ${intervals}, with no cables across the fields.`,
    plan.gateways.length > 0 &&
      `The readings go to ${counted(plan.gateways.length, "gateway")}: ${plan.gateways.length === 1 ? "a receiver that passes" : "receivers that pass"} them on to the internet, standing ${heights} high.`,
    nodes.some(({ node }) => node.device) &&
      devices.length <= MAX_VALUES &&
      `Type of sensor: ${listed(devices)}.`,
  );
  const fields = table(rowsByField(findings), [
    { heading: "Field", share: 23, cell: ({ name }) => [strong(name)] },
    {
      heading: "Area",
      share: 13,
      numeric: true,
      cell: (row) => (row.areaM2 > 0 ? formatArea(row.areaM2, units) : "–"),
    },
    { heading: "Sensors", share: 10, numeric: true, cell: (row) => formatNumber(row.nodes.length) },
    {
      heading: "Measuring at",
      share: 27,
      cell: (row) =>
        `${describeValues(
          row.nodes.map(({ node }) => probeDepthOf(node)),
          (depthM) => formatLength(depthM, "depth", units),
        )} deep`,
    },
    { heading: "Transmitters", share: 27, cell: (row) => describeMountings(row.nodes) },
  ]);
  return { title, blocks: [paragraph(intro), fields] };
}

/** How to make the forecast surer, for a client. */
export const describeNarrowingPlainly = ({ plan, result }: Findings) =>
  describeNarrowing(plan, result!.nodes)
    .replace(/^Terrain/, "A map of the ground’s heights")
    .replace(/^Finer terrain/, "A finer map of the ground’s heights")
    .replace("pilot", "trial with a few sensors")
    .replace("Calibrating", "Fitting the forecast to the tests")
    .replace("calibrating", "fitting the forecast to the tests")
    .replace(/that\.$/, "that range.");

export function expectSection(findings: Findings): Section[] {
  const { plan, site, result } = findings;
  if (!result) return [];
  const { working, nodes } = result;
  const { moisture, vwcPct, targetLifeYears } = plan.settings;
  const [marginal, failing] = [countOf(result, "marginal"), countOf(result, "failing")];
  const byLife = nodes.toSorted((a, b) => a.batteryYears - b.batteryYears);
  const [shortest, longest] = [byLife[0], byLife.at(-1)!].map(({ batteryYears }) => formatLife(batteryYears));
  const lives = shortest === longest ? shortest : `from ${shortest} to ${longest}`;
  const short = nodes.filter(({ batteryYears }) => batteryYears < targetLifeYears).length;
  const forecast = [
    strong(`Expect ${formatWorking(working, nodes.length)}. `),
    sentences(
      `A sensor works if at least ${100 * DER_THRESHOLD}% of its readings arrive.`,
      "Signals from the ground differ from place to place more than any calculation can foresee, so this is a forecast and not a guarantee.",
      working.low < working.high && "The true number should fall in that range 9 times in 10.",
      marginal > 0 &&
        `The map marks ${counted(marginal, "sensor")} as marginal, with little signal to spare.`,
      failing > 0 &&
        `${marginal > 0 ? "It" : "The map"} marks ${counted(failing, "sensor")} as failing, and unlikely to work as placed.`,
      `Batteries should last ${lives}${short > 0 ? `, and ${formatNumber(short)} of them less than the ${counted(targetLifeYears, "year")} aimed for` : ""}.`,
    ),
  ];
  const soils = new SiteSoils(plan);
  const origins = new Set(findings.nodes.map(({ node }) => soils.at(node).origin));
  const known = [
    moisture === "wet" &&
      vwcPct === null &&
      `The forecast is for ${conditionOf(plan)}, when signals are at their weakest.`,
    site.terrain.length > 0 && "It follows the lie of the land between each sensor and its gateway.",
    plan.nodes.some(({ txDbm }) => txDbm === null) &&
      "It takes the sensors to send at full power, which not every make does.",
    origins.has("sample") && "The soils come from samples of the farm.",
    origins.has("survey") &&
      `${origins.has("sample") ? "Some" : "The soils"} come from a soil survey, which can miss what varies within a field.`,
  ];
  const caveats = new Map(caveatsOf(findings).map(({ plain, grave }) => [plain, grave]));
  const items = [
    ...[...caveats].map(([text, grave]) => ({ icon: grave ? ICONS.warning : ICONS.note, text })),
    {
      icon: ICONS.note,
      text: sentences(
        ...known,
        "The method is checked against calculation, but not yet proved in the field.",
      ),
    },
  ];
  return [
    { title: "What to expect", blocks: [paragraph(forecast), subheading("What that rests on"), list(items)] },
  ];
}
