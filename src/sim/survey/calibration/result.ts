import type { Moisture } from "../../plan/schema/values.ts";

/** Over the links that were heard, outliers included. */
export interface FitError {
  /** The median of predicted minus measured signal. Above zero, links are weaker than predicted. */
  biasDb: number;
  rmseDb: number;
}

export interface CalibrationWarning {
  /** Stable, for scripts. */
  code:
    | "contradicted"
    | "negativeLoss"
    | "fewLinks"
    | "lostPackets"
    | "outliers"
    | "moistureAssumed"
    | "fixedWater"
    | "noisyGateway"
    | "noSnr"
    | "aboveGround"
    | "changedSince"
    | "unplaced"
    | "powerAssumed";
  /** A warning may make the fit wrong; a note says what was assumed. */
  severity: "warning" | "note";
  message: string;
}

/** One measurement, for the plot of predicted against measured. */
export interface CalibrationPoint {
  survey: string;
  node: string | null;
  gateway: string;
  moisture: Moisture;
  /** By the plan as it stands, and with the fit applied. */
  predictedDbm: number;
  fittedDbm: number;
  /** Null if it was not heard, and so lay under `sensitivityDbm`. */
  measuredDbm: number | null;
  sensitivityDbm: number;
  outlier: boolean;
}

export interface CalibrationResult {
  /** Of the plan as it stands. */
  before: FitError;
  /** Of each link under a fit that did not see it. A lone link cannot be left out, and keeps `uncorrected`. */
  after: FitError;
  /** With no extra loss and no soil corrections. */
  uncorrected: FitError;
  /** It replaces the plan's, and is not added to it. */
  extraLossDb: number;
  /** The standard error of that offset, for buried links. */
  siteDb: number;
  /** The lasting scatter between places, and that between packets. */
  placeDb: number;
  fadingDb: number;
  links: number;
  packets: number;
  soils: { name: string; extraLossDb: number; links: number }[];
  surveys: string[];
  warnings: CalibrationWarning[];
  points: CalibrationPoint[];
}
