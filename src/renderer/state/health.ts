import type { Health } from "../../sim/survey/health/result.ts";
import type { Computed } from "./computed.ts";
import { createProjectStore } from "./project-store.ts";

/** The verdicts from the logs, which the Check stage works out while it is open. */
export const useHealthWork = createProjectStore(() => ({ work: null as Computed<Health | null> | null }));
