import { formatInterval } from "../../../sim/base/durations.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { Terrain } from "../../../sim/link/path/terrain.ts";
import { catalogueNote } from "../../../sim/lorawan/catalogue.ts";
import { linkFrequencyMHz, uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import type { Plan, Settings } from "../../../sim/plan/plan.ts";
import { settingsSchema } from "../../../sim/plan/schema/settings.ts";
import { VERSION } from "../../base/package.ts";
import { list, paragraph, strong, subheading, table, type Block, type Section } from "../content.ts";
import { calibrationHolds, type Findings } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { decibels, problemInFull, share } from "../wording.ts";

const LINK_MODELS: Record<Settings["linkModel"], string> = {
  halfspace: "Half-space: a short dipole in layered soil, with the loss on leaving the ground at a low angle",
  lws: "The research model lws, which leaves out the loss on leaving the ground at a low angle",
  logdistance: "Log-distance, which takes no account of soil or depth",
};

const SOIL_MODELS: Record<Settings["dielectric"], string> = {
  mironov: "Mironov, Kosolapova and Fomin (2009)",
  peplinski: "Peplinski, Ulaby and Dobson (1995)",
};

const COLLISIONS: Record<Settings["collisions"], string> = {
  energy: "by the summed energy of overlapping frames",
  lorasim: "by LoRaSim’s capture rule",
  aloha: "on any overlap",
};

const LIMITS = [
  "The models have not been validated in the field. Treat each figure as a prediction.",
  "Other radio networks, background noise, frozen ground, standing water and backhaul outages are left out.",
  "Battery life is an estimate from the listed device and battery. Cold and ageing shorten it.",
];

export function methodSection(findings: Findings): Section {
  const notes = findings.problems.filter(({ severity }) => severity === "note").map(problemInFull);
  return {
    title: "Models and assumptions",
    blocks: [
      table(facts(findings), [
        { heading: "", share: 19, cell: ([name]) => [strong(name)] },
        { heading: "", share: 81, cell: ([, value]) => value },
      ]),
      ...calibrationWarnings(findings.plan),
      subheading("What was assumed, and left out"),
      list([...notes, ...LIMITS].map((text) => ({ icon: ICONS.note, text }))),
      subheading("To repeat it"),
      paragraph([
        `Open the same project in Loamlink ${VERSION}, or run `,
        strong("loamlink simulate"),
        ` on it, in the scenario “${findings.project.current}”. The same plan and seed give the same figures. ${changedSettings(findings.plan)}`,
      ]),
    ],
  };
}

function changedSettings({ settings }: Plan): string {
  const usual: Record<string, unknown> = settingsSchema.parse({});
  const changed = Object.entries(settings)
    .filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(usual[key]))
    .map(([key, value]) => `${key}=${typeof value === "string" ? value : JSON.stringify(value)}`);
  return changed.length > 0
    ? `These settings differ from the defaults: ${changed.join(", ")}.`
    : "Every setting has its default.";
}

function calibrationText(plan: Plan): string {
  const fit = plan.calibration;
  if (!fit) return "Not calibrated: no site measurement was used.";
  const surveys = fit.surveys.length > 0 ? ` (${listed(fit.surveys, Infinity)})` : "";
  return (
    `Calibrated on ${fit.date.replace(/T\d.*/, "")} from ${counted(fit.links, "measured link")}${surveys}, which gave an extra loss of ${decibels(fit.extraLossDb)} and fading of ${decibels(fit.fadingDb)}. ` +
    `The root-mean-square error was ${decibels(fit.rmseBeforeDb)} before, and ${decibels(fit.rmseAfterDb)} after on links left out of the fit. ` +
    (calibrationHolds(plan)
      ? "Lost packets cannot be measured, so a fit tends to be optimistic."
      : "The plan no longer uses these values.")
  );
}

function calibrationWarnings({ calibration }: Plan): Block[] {
  const items = (calibration?.warnings ?? []).map((text) => ({ icon: ICONS.warning, text }));
  return items.length > 0 ? [subheading("Warnings from the calibration"), list(items)] : [];
}

function catalogueText({ nodes, scatter, gateways }: Plan): string {
  const setups = [...nodes, ...scatter.map(({ node }) => node)];
  const names = new Set([...setups.map(({ device }) => device), ...gateways.map(({ model }) => model)]);
  return [...names]
    .flatMap((name) => (catalogueNote(name) ? `${name}: ${catalogueNote(name)!.source}` : []))
    .join("\n");
}

function terrainText({ site, plan, units }: Findings): string {
  const limitDb = plan.settings.terrainGainLimitDb;
  const gainLimit =
    limitDb === null ? "" : ` A gain from the terrain counts for at most ${decibels(limitDb)}.`;
  const grids = new Terrain(site.terrain).rasters.map(
    ({ grid, cellM }) => `${grid.name} (cells of ${formatLength(cellM, "height", units)})`,
  );
  return grids.length > 0
    ? `${listed(grids, Infinity)}. From 50 m to 3 km, each link’s wave is marched over the ground by the parabolic equation; nearer and further, diffraction follows Recommendation ITU-R P.1812.${gainLimit}`
    : "None: the ground is taken as level.";
}

function facts(findings: Findings): string[][] {
  const { plan, result } = findings;
  const { settings } = plan;
  const interval = result?.derInterval?.map(share).join(" to ");
  const crops = plan.fields.filter(({ cropHeightM }) => cropHeightM > 0).length;
  return [
    ["Calibration", calibrationText(plan)],
    [
      "Link model",
      `${LINK_MODELS[settings.linkModel]}, at ${formatNumber(linkFrequencyMHz(settings), 1)} MHz.`,
    ],
    ["Soil model", `${SOIL_MODELS[settings.dielectric]}, in ${conditionOf(plan)}.`],
    ["Terrain", terrainText(findings)],
    [
      "Crops and obstacles",
      crops + plan.obstacles.length > 0
        ? `${counted(crops, "field")} with a crop, and ${counted(plan.obstacles.length, "obstacle")}. Loss in foliage follows Recommendation ITU-R P.833, which for crops is an estimate.`
        : "None: the ground is taken as bare and open.",
    ],
    [
      "Allowances",
      `Required margin ${decibels(settings.requiredMarginDb)}, fading ${decibels(settings.fadingDb)}, extra loss ${decibels(settings.extraLossDb)}, and a battery target of ${counted(settings.targetLifeYears, "year")}.`,
    ],
    [
      "Chance and range",
      `A whole site is taken to differ from the model by ${decibels(settings.siteDb)}, and each place by a further ${decibels(settings.placeDb)}, with the terrain’s error on top (standard deviations). The range of working nodes holds 9 times in 10. Until a calibration replaces them, these spreads come from a few small public field sets.`,
    ],
    ["Hardware figures", catalogueText(plan)],
    [
      "Radio",
      `${settings.region}, ${counted(uplinkChannelsMHz(settings).length, "channel")} of ${settings.bandwidthKHz} kHz, coding rate ${settings.codingRate}, ${settings.gatewayChip} gateways and ${settings.nodeChip} nodes.`,
    ],
    [
      "Traffic",
      `LoRaWAN class A, frame by frame, with ${settings.arrivals} readings. Collisions are judged ${COLLISIONS[settings.collisions]}.`,
    ],
    [
      "Simulation",
      result
        ? `${counted(settings.runs, "run")} of ${formatInterval(settings.durationH * 3600)}: ${counted(result.readings, "reading")} in ${counted(result.uplinks, "uplink")}, with a DER of ${share(result.der)}${interval ? ` (95% interval ${interval})` : ""}.`
        : "Not run.",
    ],
    ["Version and seed", `Loamlink ${VERSION}, seed ${settings.seed}.`],
  ].filter(([, text]) => text);
}
