import { create } from "zustand";
import type { routes } from "../../main/api/routes/evaluate.ts";
import { messageOf } from "../../sim/base/errors.ts";
import type { NodeResult, SimulationResult } from "../../sim/network/result.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Evaluation } from "../../sim/results/evaluate.ts";
import { afterPaint } from "./after-paint.ts";
import { client } from "./api.ts";
import { useProject } from "./project.ts";

const api = client<typeof routes>();

interface Results {
  evaluation: Evaluation | null;
  result: SimulationResult | null;
  byName: ReadonlyMap<string, NodeResult>;
  /** The project's revision that they belong to. */
  revision: number | null;
  /** The plan, or the drag in progress, has moved on since. */
  stale: boolean;
}

const NO_RESULTS: Results = {
  evaluation: null,
  result: null,
  byName: new Map(),
  revision: null,
  stale: false,
};
const IDLE = { running: false, progress: null as number | null, error: null as string | null };

/** The latest results. They follow the plan by themselves. */
export const useResults = create(() => NO_RESULTS);

/** Apart from the results, so that progress redraws nothing but its own bar. */
export const useResultsWork = create(() => IDLE);

let request: { controller: AbortController; draft: PlanChange[] | null } | null = null;
/** The draft that the shown results were computed for. */
let shownDraft: PlanChange[] | null = null;

export function cancelResults(): void {
  request?.controller.abort();
  request = null;
  useResultsWork.setState(IDLE);
}

export function forgetResults(): void {
  cancelResults();
  useResults.setState(NO_RESULTS);
}

/** Computes the results for the stored plan, in place of any calculation under way. */
export const refreshResults = () => compute(null);

function compute(draft: PlanChange[] | null): void {
  const { open } = useProject.getState();
  request?.controller.abort();
  request = null;
  if (!open) return;
  const controller = new AbortController();
  const { signal } = controller;
  request = { controller, draft };
  useResults.setState({ stale: true });
  useResultsWork.setState({ ...IDLE, running: true });

  function take(evaluation: Evaluation) {
    if (signal.aborted) return;
    request = null;
    shownDraft = draft;
    const { result } = evaluation;
    const stale = useProject.getState().draft !== draft;
    const byName = new Map(result?.nodes.map((node) => [node.name, node]));
    useResults.setState({ evaluation, result, byName, revision: open!.revision, stale });
    if (stale) compute(useProject.getState().draft);
    else useResultsWork.setState(IDLE);
  }

  function fail(error: unknown) {
    if (signal.aborted) return;
    request = null;
    if (useProject.getState().draft !== draft) compute(useProject.getState().draft);
    // A draft may pass through shapes that are not allowed. That is an error only once it is dropped there.
    else useResultsWork.setState(draft ? { ...IDLE, running: true } : { ...IDLE, error: messageOf(error) });
  }

  const onProgress = (progress: number) => !signal.aborted && useResultsWork.setState({ progress });
  // On a laptop with few cores, the simulator would delay the frame that shows the edit.
  afterPaint()
    .then(() => api.evaluate({ changes: draft ?? undefined }, { signal, onProgress }))
    .then(take, fail);
}

/**
 * A drag changes the draft faster than results can come. So the calculation under way may finish, and the
 * newest draft goes next.
 */
export function followDraft(): void {
  const { open, draft } = useProject.getState();
  if (!request) {
    if (draft !== shownDraft || useResults.getState().revision !== open?.revision) return compute(draft);
    useResults.setState({ stale: false });
    useResultsWork.setState(IDLE);
  } else if (draft === null && request.draft !== null) refreshResults();
}
