import { listed } from "../../sim/base/words.ts";
import * as source from "../project/plan-source.ts";
import type { PlanOptions } from "./options.ts";
import { warn } from "./output.ts";

export const openPlan = (path: string, options: PlanOptions) => source.openPlan(path, { ...options, warn });

export const openProject = (path: string, options: PlanOptions) =>
  source.openProject(path, { ...options, warn });

/** A result that was applied may have rested on overrides, which are not stored with it. */
export function warnOfUnstored({ set }: PlanOptions): void {
  if (set.length > 0)
    warn(
      `Warning: This result assumes ${listed(set)}, and --set stores nothing. Simulate the stored plan before relying on it.`,
    );
}

export const editWithRetry = <Result>(
  path: string,
  options: PlanOptions,
  work: (project: source.ProjectSource) => Promise<Result>,
) => source.editWithRetry(path, { ...options, warn }, work);
