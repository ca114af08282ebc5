import type { Progress } from "../../sim/base/errors.ts";
import type { UnitSystem } from "../../sim/base/units.ts";
import type { Installer } from "../../sim/plan/installer.ts";
import type { Project } from "../../sim/plan/project.ts";
import type { Site } from "../../sim/plan/site.ts";
import { evaluate, type Evaluation } from "../../sim/results/evaluate.ts";
import type { HealthOptions } from "../../sim/survey/health/result.ts";

export const PAPER_SIZES = ["A4", "Letter"] as const;

export const DOCUMENTS = ["proposal", "install", "technical", "acceptance"] as const;
export type DocumentKind = (typeof DOCUMENTS)[number];
export const DOCUMENT_EXTENSIONS = ["pdf", "html"];

export interface ExportRequest {
  extension: string;
  /** The name that the file will have. */
  fileName: string;
  /** What to export. It holds no results: an exporter computes its own, so they cannot be outdated. */
  site: Site;
  /** For the scenario's name, measurements and base maps. */
  project: Project;
  /** Where the tiles are. Null for a plan that came from JSON. */
  projectPath: string | null;
  units: UnitSystem;
  paper: (typeof PAPER_SIZES)[number];
  /** Without it, a PDF or a web page is the whole report. */
  document?: DocumentKind;
  installer?: Installer;
  /** The period and the criteria of an acceptance report. */
  health?: HealthOptions;
}

export interface ExportContext extends ExportRequest {
  scratchDir: string;
  progress: Progress;
  warn(message: string): void;
  /** Adds a file that belongs beside the main one. */
  companion(name: string, data: Uint8Array): void;
}

/** Simulates the plan now, and passes its errors and warnings on to the user. */
export function evaluateForExport({ site, project, progress, warn }: ExportContext): Evaluation {
  const evaluation = evaluate(site, { progress, measurements: project.measurements });
  for (const { severity, message } of evaluation.problems) {
    if (severity === "error") warn(`Exported without results. ${message}`);
    if (severity === "warning") warn(message);
  }
  return evaluation;
}
