import type { routes } from "../../../main/api/routes/planning.ts";
import { messageOf } from "../../../sim/base/errors.ts";
import type { DesignOption, DesignOptionId } from "../../../sim/design/optimiser/options.ts";
import {
  NODE_CHANGE_KINDS,
  placementOptionsSchema,
  type NodeChangeKind,
  type PlacementOptions,
} from "../../../sim/design/placement/options.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import type { UnitSystem } from "../../../sim/base/units.ts";
import { currentPlan, type Project } from "../../../sim/plan/project.ts";
import { client } from "../../state/api.ts";
import { useLayout } from "../../state/layout.ts";
import { createProjectStore, onProjectChange } from "../../state/project-store.ts";
import { sync, useProject } from "../../state/project.ts";

const api = client<typeof routes>();

/** The two panels share one form. Design changes nodes too, and finds several options. */
export const DESIGN_PANEL = "design";
export const useIsDesign = () => useLayout(({ panel }) => panel?.id === DESIGN_PANEL);

/** The form keeps both a target and a count, so that switching between them loses neither. */
export interface Choices extends Omit<PlacementOptions, "targetPct" | "count" | "allow"> {
  goal: "target" | "count";
  targetPct: number;
  count: number;
  allow: NodeChangeKind[];
}

/** What a search found, and what it was given. */
interface Found {
  options: DesignOption[];
  choices: Choices;
  project: Project;
}

interface PlacementState {
  choices: Choices;
  found: Found | null;
  shown: DesignOptionId;
  work: { fraction: number; text: string } | null;
  error: string | null;
}

export const usePlacement = createProjectStore<PlacementState>(() => ({
  choices: {
    ...placementOptionsSchema.parse({ targetPct: 100 }),
    goal: "target",
    targetPct: 100,
    count: 1,
    allow: [...NODE_CHANGE_KINDS],
  },
  found: null,
  shown: "cheapest",
  work: null,
  error: null,
}));

let running: AbortController | undefined;
onProjectChange(() => running?.abort());

export function choose(values: Partial<Choices>): void {
  const { choices } = usePlacement.getState();
  if (Object.entries(values).some(([key, value]) => choices[key as keyof Choices] !== value))
    usePlacement.setState({ choices: { ...choices, ...values } });
}

export function cancelPlacement(): void {
  running?.abort();
  usePlacement.setState({ work: null });
}

export function discardPlacement(): void {
  cancelPlacement();
  usePlacement.setState({ found: null, shown: "cheapest", error: null });
}

export async function findPlacement(units: UnitSystem): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  const onProgress = (fraction: number, text = "Planning") =>
    !signal.aborted && usePlacement.setState({ work: { fraction, text }, error: null });
  onProgress(0);
  try {
    // A price that was typed just before the click is still on its way.
    await sync();
    const { choices, shown } = usePlacement.getState();
    const { project } = useProject.getState().open!;
    const { goal, targetPct, count, allow, ...shared } = { ...choices, units };
    const call = { signal, onProgress };
    const gateways = { ...shared, ...(goal === "target" ? { targetPct } : { count }) };
    const options: DesignOption[] =
      useLayout.getState().panel?.id === DESIGN_PANEL
        ? await api.design({ ...shared, targetPct, allow, minimize: "cost" }, call)
        : [{ id: "cheapest", title: "Proposal", design: await api.optimize(gateways, call) }];
    const kept = options.some(({ id }) => id === shown);
    usePlacement.setState({
      found: { options, choices, project },
      shown: kept ? shown : "cheapest",
      work: null,
    });
  } catch (error) {
    if (!signal.aborted) usePlacement.setState({ error: messageOf(error), work: null });
  }
}

/** What was found, the option on show, and whether the plan, its terrain or the choices have changed since. */
export function useFound(): { options: DesignOption[]; placement: Placement | null; stale: boolean } {
  const found = usePlacement((state) => state.found);
  const shown = usePlacement((state) => state.shown);
  const choices = usePlacement((state) => state.choices);
  const project = useProject((state) => state.open?.project);
  if (!found || !project) return { options: [], placement: null, stale: false };
  return {
    options: found.options,
    placement: found.options.find(({ id }) => id === shown)!.design,
    stale:
      found.choices !== choices ||
      currentPlan(found.project) !== currentPlan(project) ||
      found.project.assets !== project.assets,
  };
}
