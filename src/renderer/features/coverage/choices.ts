import { LAYER_NAMES, type LayerName } from "../../../sim/coverage/layer-names.ts";
import { setPreference, usePreference } from "../../state/preferences.ts";
import { createProjectStore } from "../../state/project-store.ts";

/** Null shows no coverage. */
export function useLayer(): LayerName | null {
  const chosen = usePreference<string>("coverageLayer", "margin");
  return chosen === "none" ? null : (LAYER_NAMES.find((name) => name === chosen) ?? "margin");
}

export const chooseLayer = (layer: LayerName | null) => setPreference("coverageLayer", layer ?? "none");

interface CoverageChoices {
  /** Covers this far around the gateways, in place of the fields. */
  radiusM: number | null;
}

/** They are questions to ask of a plan and no part of it, so they last only while it is open. */
export const useChoices = createProjectStore<CoverageChoices>(() => ({ radiusM: null }));

/** How far a plan with no field is covered. */
export const USUAL_RADIUS_M = 1000;
