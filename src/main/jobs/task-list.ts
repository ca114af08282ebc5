/** Every task, loaded when first run. Its input and output cross threads, so they are plain data. */
export const TASKS = {
  advise: () => import("./tasks/advise.ts"),
  calibrate: () => import("./tasks/calibrate.ts"),
  "compare-measurements": () => import("./tasks/compare-measurements.ts"),
  "coverage-layer": () => import("./tasks/coverage-layer.ts"),
  "coverage-trace": () => import("./tasks/coverage-trace.ts"),
  "depth-limit": () => import("./tasks/depth-limit.ts"),
  "draw-chart": () => import("./tasks/draw-chart.ts"),
  evaluate: () => import("./tasks/evaluate.ts"),
  export: () => import("./tasks/export.ts"),
  health: () => import("./tasks/health.ts"),
  import: () => import("./tasks/import.ts"),
  layout: () => import("./tasks/layout.ts"),
  "march-links": () => import("./tasks/march-links.ts"),
  "pack-offline": () => import("./tasks/pack-offline.ts"),
  "paper-claims": () => import("./tasks/paper-claims.ts"),
  "placement-reach": () => import("./tasks/placement-reach.ts"),
  "placement-sites": () => import("./tasks/placement-sites.ts"),
  "placement-solve": () => import("./tasks/placement-solve.ts"),
  season: () => import("./tasks/season.ts"),
  "simulate-runs": () => import("./tasks/simulate-runs.ts"),
  "sweep-check": () => import("./tasks/sweep-check.ts"),
  "sweep-simulate": () => import("./tasks/sweep-simulate.ts"),
};

export type TaskName = keyof typeof TASKS;
type TaskFunction<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>["run"];
export type TaskInput<Name extends TaskName> = Parameters<TaskFunction<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<TaskFunction<Name>>>;
