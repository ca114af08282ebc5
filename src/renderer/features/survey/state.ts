import type { routes } from "../../../main/api/routes/survey.ts";
import { capitalised } from "../../../sim/base/words.ts";
import type { Measurement, Plan } from "../../../sim/plan/plan.ts";
import type { Change } from "../../../sim/plan/project-changes.ts";
import { SURVEY_STATES } from "../../../sim/plan/schema/survey.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import type { Comparison } from "../../../sim/survey/compare.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { createProjectStore } from "../../state/project-store.ts";
import { edit, useProject } from "../../state/project.ts";

export const api = client<typeof routes>();

export const MOISTURE_OPTIONS = MOISTURES.map((value) => ({ value, label: capitalised(value) }));

const NONE: Measurement[] = [];

export const useMeasurements = () => useProject(({ open }) => open?.project.measurements ?? NONE);

/** Builds its changes from the measurements as they stand when earlier edits have finished. */
export function editMeasurements(
  label: string,
  changes: (measurements: Measurement[], plan: Plan) => Change[],
) {
  return edit(label, (plan) => changes(useProject.getState().open?.project.measurements ?? NONE, plan));
}

export type Compared = Comparison & { measurement: Measurement };

export function useComparisons() {
  const measurements = useMeasurements();
  return useComputed<Compared[]>(
    measurements.length === 0
      ? null
      : async (options) =>
          (await api.compareMeasurements({}, options)).flatMap((comparison) => {
            // The backend is ahead for a moment when the command line has edited the project.
            const measurement = measurements[comparison.index];
            return measurement ? [{ ...comparison, measurement }] : [];
          }),
  );
}

export const STATE_OPTIONS = SURVEY_STATES.map((value) => ({ value, label: capitalised(value) }));

export type SurveyTab = "node" | "gateway" | "surveys" | "calibrate";

export const useSurveyTab = createProjectStore(() => ({ tab: "node" as SurveyTab }));
