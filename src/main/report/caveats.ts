import { formatNumber } from "../../sim/base/units.ts";
import { counted, listed } from "../../sim/base/words.ts";
import type { ProblemCode } from "../../sim/checks/problem.ts";
import { shortened } from "../../sim/display/labels.ts";
import { settingsSchema } from "../../sim/plan/schema/settings.ts";
import type { Verdict } from "./content.ts";
import { calibrationHolds, countOf, type Findings } from "./findings.ts";
import { decibels, isOrAre } from "./wording.ts";

type Caveat = Verdict["caveats"][number];
type Maybe = Caveat | false;

const grave = (lead: string, text: string): Caveat => ({ grave: true, lead, text });
const note = (lead: string, text: string): Caveat => ({ grave: false, lead, text });

const GAP_CODES: ProblemCode[] = ["terrainMisses", "terrainGaps", "gatewaysOffTerrain", "nodesOffTerrain"];
/** Warnings that the verdict puts in its own words. */
const TOLD_CODES: ProblemCode[] = [
  ...GAP_CODES,
  "optimisticModel",
  "coarseTerrain",
  "batteryUnderTarget",
  "seasonWetterThanWet",
  "surveyDisagrees",
];
const TOPICS: Record<string, string> = {
  reliableByTerrainGain: "nodes that depend on the lie of the land",
  gatewayCongested: "a congested gateway",
  gatewayUnderRoof: "an antenna under a roof",
  aboveTillage: "nodes within reach of tillage",
  nearLayerJump: "nodes near the edge of a soil layer",
  soilModelRange: "soils beyond the model’s range",
  fewReadings: "too short a simulation",
  noReadings: "too short a simulation",
  intervalTooShort: "nodes set to send too often",
};
const USUAL = settingsSchema.parse({});

/** Every reason why the site may do worse than predicted, each short enough for page one. */
export function caveatsOf(findings: Findings): Caveat[] {
  return [model, survey, terrain, soil, calibration, others]
    .flatMap((find) => find(findings))
    .filter((caveat) => caveat !== false)
    .toSorted((a, b) => Number(b.grave) - Number(a.grave));
}

const has = ({ problems }: Findings, ...codes: string[]) => problems.some(({ code }) => codes.includes(code));

function model(findings: Findings): Maybe[] {
  const { linkModel, requiredMarginDb, extraLossDb, frequencyMHz } = findings.plan.settings;
  return [
    linkModel === "lws" &&
      grave(
        "Optimistic model (lws).",
        "It leaves out what a signal loses on leaving the ground, and can promise kilometres where buried nodes reach hundreds of metres.",
      ),
    linkModel === "logdistance" &&
      grave("No soil in the model.", "The log-distance model takes no account of soil, water or depth."),
    has(findings, "fixedFrequency") &&
      grave(
        "Another frequency.",
        `Losses are computed at ${formatNumber(frequencyMHz, 1)} MHz, which the nodes do not use.`,
      ),
    requiredMarginDb < USUAL.requiredMarginDb &&
      grave(
        "Little room for error.",
        `The plan asks for a margin of ${decibels(requiredMarginDb)}, where ${decibels(USUAL.requiredMarginDb)} is usual.`,
      ),
    extraLossDb < 0 &&
      grave(
        "Losses are reduced.",
        `Every link is taken as ${decibels(-extraLossDb)} stronger than the model gives.`,
      ),
  ];
}

function survey({ nodes }: Findings): Maybe[] {
  const names = nodes.filter(({ disproved }) => disproved).map(({ node }) => shortened(node.name));
  return [
    names.length > 0 &&
      grave(
        "The survey disagrees.",
        `${listed(names, 3)} ${isOrAre(names.length)} predicted to be reliable, but had too little signal on site. Trust the survey.`,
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
      ),
    (crossing > 0 || has(findings, ...GAP_CODES)) &&
      grave(
        "The terrain has gaps.",
        crossing > 0
          ? `${counted(crossing, "node")} ${crossing === 1 ? "sends" : "send"} across ground of unknown height, and so cannot count as reliable.`
          : "Coverage is not sure where the map is hatched.",
      ),
    has(findings, "coarseTerrain") &&
      grave("The terrain is coarse.", "It can miss the small rises that cut off a buried node."),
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
      ),
    has(findings, "seasonWetterThanWet") &&
      grave(
        "The season is wetter still.",
        "The plan’s record of soil water has days wetter than its wet soil.",
      ),
    plan.soils.length === 0 &&
      grave("Loam is assumed.", "The plan names no soil, and clay absorbs far more."),
  ];
}

function calibration({ plan }: Findings): Maybe[] {
  const fit = plan.calibration;
  const test = "Test the weakest nodes before burying the rest.";
  if (!fit) return [note("Not calibrated.", `No site measurement backs these figures. ${test}`)];
  if (!calibrationHolds(plan))
    return [
      grave(
        "Calibration no longer applies.",
        `The extra loss or the fading was changed after the fit. ${test}`,
      ),
    ];
  return [
    note(
      "Calibrated.",
      `Fitted to ${counted(fit.links, "link")} measured on site. On links left out of the fit, the typical error is ${decibels(fit.rmseAfterDb)}.`,
    ),
    fit.warnings.length > 0 &&
      grave(
        `${counted(fit.warnings.length, "warning")} about the calibration.`,
        "See “Models and assumptions”.",
      ),
    fit.rmseAfterDb > plan.settings.requiredMarginDb &&
      grave("The error exceeds the margin.", `A node that is called reliable may still fail. ${test}`),
  ];
}

function others({ plan, problems }: Findings): Maybe[] {
  const warnings = problems.filter(
    ({ severity, code }) => severity === "warning" && !TOLD_CODES.includes(code),
  );
  const topics = [...new Set(warnings.flatMap(({ code }) => TOPICS[code] ?? []))];
  return [
    warnings.length > 0 &&
      grave(
        `${counted(warnings.length, "warning")} about the plan.`,
        `See “Nodes at risk”${topics.length > 0 ? ` for ${listed(topics, 3)}` : ""}.`,
      ),
    plan.scatter.length > 0 &&
      note("Random positions.", "Scattered nodes are drawn by chance, and are not places to dig."),
  ];
}
