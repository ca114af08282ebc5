import type { PlanChange } from "../plan/changes.ts";
import type { ListName } from "../plan/plan.ts";

/** Scripts rely on these, so a released code is never renamed. */
export type ProblemCode =
  // The plan is incomplete or too large.
  | "noGateway"
  | "noNode"
  | "tooManyUplinks"
  | "tooManyNodes"
  | "unknownDevice"
  | "unknownBattery"
  // The region.
  | "regionElsewhere"
  | "bandwidthForbidden"
  | "channelForbidden"
  | "channelOffGrid"
  | "gatewayPowerForbidden"
  | "powerForbidden"
  | "sfForbidden"
  | "payloadForbidden"
  | "powerLimited"
  | "rateLimited"
  | "dutyCycleLifted"
  | "dwellLimitLifted"
  | "acrossAntimeridian"
  // Hardware.
  | "deviceBuried"
  | "deviceRegion"
  | "devicePower"
  | "postsNotAllowed"
  // Soil and the link model.
  | "optimisticModel"
  | "fixedWater"
  | "fixedFrequency"
  | "noSoil"
  | "fieldsWithoutSoil"
  | "soilModelRange"
  | "waterAbovePorosity"
  | "nodesOutsideFields"
  | "nearLayerJump"
  | "aboveTillage"
  // Terrain.
  | "noTerrain"
  | "terrainMisses"
  | "terrainGaps"
  | "gatewaysOffTerrain"
  | "nodesOffTerrain"
  | "linksOffTerrain"
  | "coarseTerrain"
  | "gatewayUnderRoof"
  // The season.
  | "seasonWetterThanWet"
  | "seasonAbovePorosity"
  | "seasonLacksSoil"
  // Results.
  | "intervalTooShort"
  | "gatewayCongested"
  | "linksOverTerrainGap"
  | "reliableByTerrainGain"
  | "batteryUnderTarget"
  | "noReadings"
  | "fewReadings"
  // Measurements.
  | "surveyDisagrees"
  | "surveyWeaker"
  | "calibrationOutdated"
  | "logsDisagree"
  | "notInLogs";

/** A remedy that applies as one undo step. */
export interface Fix {
  label: string;
  changes: PlanChange[];
}

/** Something that the user should know about the plan. One problem covers all the items that share it. */
export interface Problem {
  code: ProblemCode;
  /** An error stops the simulation; a warning may make it wrong; a note says what was assumed. */
  severity: "error" | "warning" | "note";
  message: string;
  subjects?: { list: ListName; names: string[] };
  fixes: Fix[];
}
