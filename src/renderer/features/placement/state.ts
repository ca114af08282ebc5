import { create } from "zustand";
import type { routes } from "../../../main/api/routes/planning.ts";
import { messageOf } from "../../../sim/base/errors.ts";
import type { PlacementOptions } from "../../../sim/design/placement/options.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { client } from "../../state/api.ts";
import { sync, useProject } from "../../state/project.ts";

const api = client<typeof routes>();

/** The form keeps both a target and a count, so that switching between them loses neither. */
export interface Choices extends Omit<PlacementOptions, "targetPct" | "count" | "prices"> {
  goal: "target" | "count";
  targetPct: number;
  count: number;
}

interface PlacementState {
  choices: Choices;
  found: { placement: Placement; choices: Choices; revision: number | undefined } | null;
  work: { fraction: number; text: string } | null;
  error: string | null;
}

export const usePlacement = create<PlacementState>(() => ({
  choices: {
    goal: "target",
    targetPct: 100,
    count: 1,
    sites: "edges",
    mastM: null,
    minimize: "count",
    keepExisting: true,
    gatewaysPerNode: 1,
    moisture: "wet",
    gainDbi: 3,
    cableLossDb: 0,
    maxCandidates: 5000,
    timeLimitS: null,
  },
  found: null,
  work: null,
  error: null,
}));

let running: AbortController | undefined;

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
  usePlacement.setState({ found: null, error: null });
}

export async function findPlacement(): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  const onProgress = (fraction: number, text = "Planning") =>
    !signal.aborted && usePlacement.setState({ work: { fraction, text }, error: null });
  onProgress(0);
  try {
    // A price that was typed just before the click is still on its way.
    await sync();
    const { choices } = usePlacement.getState();
    const revision = useProject.getState().open?.revision;
    const { goal, targetPct, count, ...options } = choices;
    const request = { ...options, ...(goal === "target" ? { targetPct } : { count }) };
    const placement = await api.optimize(request, { signal, onProgress });
    usePlacement.setState({ found: { placement, choices, revision }, work: null });
  } catch (error) {
    if (!signal.aborted) usePlacement.setState({ error: messageOf(error), work: null });
  }
}

/** The plan that was found, and whether the project or the options have changed since. */
export function useFound(): { placement: Placement | null; stale: boolean } {
  const found = usePlacement((state) => state.found);
  const choices = usePlacement((state) => state.choices);
  const revision = useProject((state) => state.open?.revision);
  return {
    placement: found?.placement ?? null,
    stale: !!found && (found.choices !== choices || found.revision !== revision),
  };
}
