import { formatWorking } from "../../sim/base/figures.ts";
import { formatNumber } from "../../sim/base/units.ts";
import { counted, listed } from "../../sim/base/words.ts";
import type { ProblemCode } from "../../sim/checks/problem.ts";
import { shortened } from "../../sim/display/labels.ts";
import { settingsSchema } from "../../sim/plan/schema/settings.ts";
import type { Verdict } from "./content.ts";
import { calibrationHolds, countOf, warningsOf, type Doubt, type Findings } from "./findings.ts";
import { decibels } from "./wording.ts";

/** `plain` says the same to a client, with no radio terms. */
export type Caveat = Verdict["caveats"][number] & { plain: string };
type Maybe = Caveat | false;

const grave = (lead: string, text: string, plain = `${lead} ${text}`): Caveat => ({
  grave: true,
  lead,
  text,
  plain,
});
const note = (...words: Parameters<typeof grave>): Caveat => ({ ...grave(...words), grave: false });

const GAP_CODES: ProblemCode[] = ["terrainMisses", "terrainGaps", "gatewaysOffTerrain", "nodesOffTerrain"];
/** Warnings that the verdict puts in its own words. */
const TOLD_CODES: ProblemCode[] = [
  ...GAP_CODES,
  "optimisticModel",
  "coarseTerrain",
  "batteryUnderTarget",
  "seasonWetterThanWet",
  "surveyDisagrees",
  "logsDisagree",
];
const TOPICS: Partial<Record<ProblemCode, string>> = {
  reliableByTerrainGain: "nodes that depend on the lie of the land",
  gatewayCongested: "a congested gateway",
  gatewayUnderRoof: "an antenna under a roof",
  aboveTillage: "nodes within reach of tillage",
  deviceBuried: "a device that is not made to be buried",
  deviceRegion: "a device that is not made for this region",
  devicePower: "more power than a device has",
  postsNotAllowed: "posts in a field that allows none",
  fieldsWithoutSoil: "fields whose soil is not known",
  surveyWeaker: "readings that are weaker than predicted",
  calibrationOutdated: "an outdated calibration",
  notInLogs: "nodes that the logs never heard",
  nearLayerJump: "nodes near the edge of a soil layer",
  soilModelRange: "soils beyond the model’s range",
  waterAbovePorosity: "soils given more water than they can hold",
  fewReadings: "too short a simulation",
  noReadings: "too short a simulation",
  intervalTooShort: "nodes set to send too often",
};
const MAX_NAMES = 4;
const USUAL = settingsSchema.parse({});

/** Every reason why the site may do worse than predicted, each short enough for page one. */
export function caveatsOf(findings: Findings): Caveat[] {
  return [model, survey, terrain, soil, calibration, others]
    .flatMap((find) => find(findings))
    .filter((caveat) => caveat !== false)
    .toSorted((a, b) => Number(b.grave) - Number(a.grave));
}

const has = ({ problems }: Findings, ...codes: ProblemCode[]) =>
  problems.some(({ code }) => codes.includes(code));

function model(findings: Findings): Maybe[] {
  const { linkModel, requiredMarginDb, extraLossDb, frequencyMHz } = findings.plan.settings;
  return [
    linkModel === "lws" &&
      grave(
        "Optimistic model (lws).",
        "It leaves out what a signal loses on leaving the ground, and can promise kilometres where buried nodes reach hundreds of metres.",
        "The forecast uses a research model that is far too optimistic. Do not rely on it.",
      ),
    linkModel === "logdistance" &&
      grave(
        "No soil in the model.",
        "The log-distance model takes no account of soil, water or depth.",
        "The forecast takes no account of soil, water or depth.",
      ),
    has(findings, "fixedFrequency") &&
      grave(
        "Another frequency.",
        `Losses are computed at ${formatNumber(frequencyMHz, 1)} MHz, which the nodes do not use.`,
        "The forecast is for other equipment than is offered here.",
      ),
    requiredMarginDb < USUAL.requiredMarginDb &&
      grave(
        "Little room for error.",
        `The plan asks for a margin of ${decibels(requiredMarginDb)}, where ${decibels(USUAL.requiredMarginDb)} is usual.`,
        "The design leaves less room for error than is usual.",
      ),
    extraLossDb < 0 &&
      grave(
        "Losses are reduced.",
        `Every link is taken as ${decibels(-extraLossDb)} stronger than the model gives.`,
        "The forecast takes every signal to be stronger than the calculation gives.",
      ),
  ];
}

function survey({ nodes }: Findings): Maybe[] {
  const about = (wanted: Doubt, lead: string, found: string, plain: string): Maybe => {
    const names = nodes.filter(({ doubt }) => doubt === wanted).map(({ node }) => shortened(node.name));
    const few = names.length <= MAX_NAMES;
    const subject = few ? listed(names) : `${counted(names.length, "node")}, marked in the table of nodes,`;
    const sensors = few ? listed(names) : `${counted(names.length, "sensor")}, ringed on the map,`;
    return names.length > 0 && grave(lead, `${subject} ${found}`, `${sensors} ${plain}`);
  };
  return [
    about(
      "logs",
      "The logs disagree.",
      "should be reliable, but fell silent, lost frames or never joined. Trust the logs.",
      "lost readings in service, whatever the forecast says.",
    ),
    about(
      "notHeard",
      "Not heard in a test.",
      "could not be heard on site. Trust the test.",
      "could not be heard in a test on site.",
    ),
    about(
      "survey",
      "The survey disagrees.",
      "should be reliable, but had too little signal on site. Trust the survey.",
      "had too little signal in a test on site, whatever the forecast says.",
    ),
  ];
}

function terrain(findings: Findings): Maybe[] {
  const crossing = findings.nodes.filter(({ result }) => result?.terrainGap).length;
  return [
    findings.site.terrain.length === 0 &&
      grave(
        "Level ground is assumed.",
        "The plan has no terrain, and a small rise can cut off a buried node.",
        "The ground is taken as level, since its heights are not known. A small rise can cut off a buried sensor.",
      ),
    (crossing > 0 || has(findings, ...GAP_CODES)) &&
      grave(
        "The terrain has gaps.",
        crossing > 0
          ? `${counted(crossing, "node")} ${crossing === 1 ? "sends" : "send"} across ground of unknown height, and so cannot count as reliable.`
          : "Coverage is not sure where the map is hatched.",
        "The height of some of the ground is not known, so the forecast is less sure there.",
      ),
    has(findings, "coarseTerrain") &&
      grave(
        "The terrain is coarse.",
        "It can miss the small rises that cut off a buried node.",
        "The ground’s heights are only roughly known, and a small rise can cut off a buried sensor.",
      ),
  ];
}

function soil(findings: Findings): Maybe[] {
  const { plan, wetResult } = findings;
  const { moisture, vwcPct } = plan.settings;
  const whenWet = wetResult
    ? ` In wet soil, ${formatNumber(countOf(wetResult, "reliable"))} of ${counted(wetResult.nodes.length, "node")} would be reliable.`
    : "";
  return [
    vwcPct !== null &&
      grave(
        "Fixed water content.",
        `Every soil is held at ${formatNumber(vwcPct, 1)}% water. Wetter soil absorbs more.`,
      ),
    vwcPct === null &&
      moisture !== "wet" &&
      grave(
        "Not the wet season.",
        `These results are for ${moisture} soil, and water absorbs the signal.${whenWet}`,
        `The forecast is for ${moisture} soil, and water weakens the signal.${wetResult ? ` In wet soil, expect ${formatWorking(wetResult.working, wetResult.nodes.length)}.` : ""}`,
      ),
    has(findings, "seasonWetterThanWet") &&
      grave(
        "The season is wetter still.",
        "The plan’s record of soil water has days wetter than its wet soil.",
        "The farm’s records show days wetter than the forecast allows for.",
      ),
    plan.soils.length === 0 &&
      grave(
        "Loam is assumed.",
        "The plan names no soil, and clay absorbs far more.",
        "The soil is not known, and is taken as loam. Clay weakens the signal far more.",
      ),
  ];
}

function calibration({ plan }: Findings): Maybe[] {
  const fit = plan.calibration;
  const test = "Test the weakest nodes before burying the rest.";
  if (!fit)
    return [
      note(
        "Not calibrated.",
        `No site measurement backs these figures. ${test}`,
        "No test on the farm backs the forecast yet.",
      ),
    ];
  const poorly = "The tests on the farm leave doubt about the forecast.";
  if (!calibrationHolds(plan))
    return [
      grave(
        "Calibration no longer applies.",
        `Its values were changed after the fit. ${test}`,
        "The forecast no longer follows the tests that were made on the farm.",
      ),
    ];
  return [
    note(
      "Calibrated.",
      `Fitted to ${counted(fit.links, "link")} measured on site. On links left out of the fit, the typical error is ${decibels(fit.rmseAfterDb)}.`,
      `The forecast is adjusted to ${counted(fit.links, "test")} on the farm.`,
    ),
    fit.warnings.length > 0 &&
      grave(
        `${counted(fit.warnings.length, "warning")} about the calibration.`,
        "See “Models and assumptions”.",
        poorly,
      ),
    fit.rmseAfterDb > plan.settings.requiredMarginDb &&
      grave(
        "The error exceeds the margin.",
        `A node that is called reliable may still fail. ${test}`,
        poorly,
      ),
  ];
}

function others(findings: Findings): Maybe[] {
  const warnings = warningsOf(findings);
  const untold = warnings.filter(
    ({ severity, code }) => severity === "warning" && !TOLD_CODES.includes(code),
  );
  const topics = [...new Set(untold.flatMap(({ code }) => TOPICS[code] ?? []))];
  const one = warnings.length === 1;
  const among = topics.length > 0 ? `${one ? ":" : ", including"} ${listed(topics.slice(0, 3))}` : "";
  return [
    untold.length > 0 &&
      grave(
        `${counted(warnings.length, "warning")} about the plan.`,
        `“Nodes at risk” lists ${one ? "it" : "them"}${among}.`,
        `The technical appendix lists ${counted(warnings.length, "point")} to check${among.replaceAll("node", "sensor")}.`,
      ),
    findings.plan.scatter.length > 0 &&
      note(
        "Random positions.",
        "Scattered nodes are drawn by chance, and are not places to dig.",
        "Some sensors have no place yet, and are drawn at random.",
      ),
  ];
}
