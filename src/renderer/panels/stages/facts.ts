import { sumOf } from "../../../sim/base/statistics.ts";
import { formatArea, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted, listed } from "../../../sim/base/words.ts";
import { conditionOf, describeUncalibrated } from "../../../sim/display/status.ts";
import { isEstimated } from "../../../sim/plan/estimates.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import type { Field, Soil } from "../../../sim/plan/plan.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { fieldAreaM2 } from "../../../sim/results/by-field.ts";
import { defaultSoilOf } from "../../../sim/soil/default-soil.ts";
import type { StageFact, StageFacts } from "../../feature.ts";
import { fieldsWithoutSoil } from "./stages.ts";

type Context = Parameters<StageFacts["list"]>[0];

const known = (text: string | false): StageFact[] => (text ? [{ text }] : []);
const assumed = (text: string | false): StageFact[] => (text ? [{ text, assumed: true }] : []);

function describeSoils(soils: Soil[]): string {
  const from = (origin: Soil["origin"], words: string) => {
    const count = soils.filter((soil) => soil.origin === origin).length;
    return count === 0 ? [] : `${count === soils.length ? "" : `${formatNumber(count)} `}${words}`;
  };
  const origins = [from("sample", "from samples"), from("survey", "from a soil survey")].flat();
  const names = soils.map(({ name }) => name);
  return `${counted(soils.length, "soil")}${origins.length > 0 ? `, ${listed(origins)}` : `: ${listed(names, 3)}`}`;
}

/** "No crop standing", or "No crop standing in Bayou", where `lacks` holds for some of the fields. */
function assumedInFields(fields: Field[], text: string, lacks: (field: Field) => boolean): StageFact[] {
  const names = fields.filter(lacks).map(({ name }) => name);
  return assumed(
    names.length > 0 && (names.length === fields.length ? text : `${text} in ${listed(names, 2)}`),
  );
}

const assumedNoCrop = (fields: Field[]) =>
  assumedInFields(fields, "No crop standing", ({ cropHeightM }) => cropHeightM === 0);

function siteFacts({ plan, project, units, evaluation }: Context): StageFact[] {
  const { fields, soils, zones, obstacles } = plan;
  const terrain = project.assets.filter(({ kind }) => kind === "terrain").map(({ name }) => name);
  const bare = fieldsWithoutSoil(plan).map(({ name }) => name);
  const estimated = soils.filter(({ layers }) => layers.some((layer) => isEstimated(layer, "vwcPct")));
  const usual = soils.length > 0 && plan.defaultSoil === "first" ? defaultSoilOf(plan).name : "Loam";
  const gaps = evaluation?.problems.some(({ code }) => code === "terrainGaps" || code === "terrainMisses");
  const totalM2 = sumOf(fields, fieldAreaM2);
  return [
    known(fields.length > 0 && `${counted(fields.length, "field")}, ${formatArea(totalM2, units)}`),
    known(soils.length > 0 && describeSoils(soils)),
    known(zones.length > 0 && counted(zones.length, "soil zone")),
    known(terrain.length > 0 && `Terrain: ${listed(terrain, 2)}`),
    soils.length === 0
      ? assumed("Loam everywhere")
      : assumed(bare.length > 0 && `${usual} in ${zones.length > 0 ? "parts of " : ""}${listed(bare, 2)}`),
    assumed(
      estimated.length > 0 &&
        `Water contents of ${counted(estimated.length, "soil")}, estimated from texture`,
    ),
    assumed(
      terrain.length === 0 ? "Level ground" : gaps === true && "Level ground where the terrain has gaps",
    ),
    assumedNoCrop(fields),
    assumedInFields(fields, "No tillage", ({ tillageDepthM }) => tillageDepthM === 0),
    assumed(obstacles.length === 0 && "No trees or buildings in the way"),
  ].flat();
}

function sensorFacts({ plan }: Context): StageFact[] {
  const { nodes } = plan;
  const mountings = [...Map.groupBy(nodes, mountingOf)].map(
    ([mounting, some]) =>
      `${some.length === nodes.length ? "all" : formatNumber(some.length)} ${MOUNTING_LABELS[mounting].toLowerCase()}`,
  );
  const devices = [...new Set(nodes.flatMap(({ device }) => device ?? []))];
  const unstated = nodes.filter(({ txDbm }) => txDbm === null).length;
  const scattered = nodeCount(plan) - nodes.length;
  return [
    known(nodes.length > 0 && `${counted(nodes.length, "node")}: ${listed(mountings)}`),
    known(devices.length > 0 && `${devices.length > 1 ? "Devices" : "Device"}: ${listed(devices, 2)}`),
    assumed(unstated > 0 && `Full power for ${counted(unstated, "node")}. Many real sensors send less`),
    assumed(scattered > 0 && `Random places for ${counted(scattered, "node")}`),
  ].flat();
}

function designFacts({ plan, project }: Context): StageFact[] {
  const { gateways, settings, calibration } = plan;
  const level = !project.assets.some(({ kind }) => kind === "terrain");
  return [
    known(
      gateways.length > 0 &&
        `${counted(gateways.length, "gateway")}: ${listed(
          gateways.map(({ name }) => name),
          3,
        )}`,
    ),
    known(calibration !== null && "The model is calibrated on this site"),
    assumed(capitalised(conditionOf(plan))),
    assumed(level && "Level ground"),
    assumedNoCrop(plan.fields),
    assumed(calibration === null && describeUncalibrated(settings)),
  ].flat();
}

export const BUILT_IN_FACTS: StageFacts[] = [
  { stage: "site", order: 10, list: siteFacts },
  { stage: "sensors", order: 10, list: sensorFacts },
  { stage: "design", order: 10, list: designFacts },
];
