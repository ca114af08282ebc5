import { createStore } from "zustand";
import type { routes } from "../../../main/api/routes/coverage.ts";
import { messageOf } from "../../../sim/base/errors.ts";
import type { Coverage } from "../../../sim/coverage/coverage.ts";
import { DRAFT_CELLS } from "../../../sim/coverage/grid.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { client } from "../../state/api.ts";

const api = client<typeof routes>();

export interface Question {
  input: Parameters<typeof api.coverage>[0];
  /** The plan that it is asked of, for the legend. */
  plan: Plan;
}

export interface Followed {
  shown: { question: Question; coverage: Coverage; fine: boolean } | null;
  /** Null unless the full map has been some time in coming. */
  progress: number | null;
  /** Why the work stopped short. */
  stopped: string | null;
}

/** A drag that rests this long gets the full map. */
const REST_MS = 150;
const SLOW_MS = 500;

/**
 * Keeps a map in step with the latest question: coarse first, in a drag or when nothing is shown yet, then
 * fine. A drag asks faster than maps can come, so a coarse one may finish, and the newest question goes next.
 */
export function createFollower() {
  const store = createStore<Followed>(() => ({ shown: null, progress: null, stopped: null }));
  let wanted: Question | null = null;
  let running: { controller: AbortController; fine: boolean } | null = null;
  let rest: ReturnType<typeof setTimeout> | undefined;

  function stop(stopped: string | null = null) {
    clearTimeout(rest);
    running?.controller.abort();
    running = null;
    store.setState({ progress: null, stopped });
  }

  function start() {
    stop();
    if (wanted) void fetchMap(wanted, !wanted.input.changes && store.getState().shown !== null);
    else store.setState({ shown: null });
  }

  async function fetchMap(question: Question, fine: boolean) {
    const controller = new AbortController();
    const { signal } = controller;
    const slowAtMs = performance.now() + SLOW_MS;
    const onProgress = (progress: number) =>
      !signal.aborted && performance.now() > slowAtMs && store.setState({ progress });
    running = { controller, fine };
    try {
      const input = fine ? question.input : { ...question.input, maxCells: DRAFT_CELLS, draft: true };
      const urgent = !fine && input.changes !== undefined;
      const coverage = await api.coverage(input, { signal, onProgress, urgent });
      if (signal.aborted) return;
      store.setState({ shown: { question, coverage, fine }, progress: null });
    } catch (error) {
      if (signal.aborted) return;
      // A drag may pass through shapes that are not allowed. That is an error only once it is dropped there.
      if (wanted === question) return stop(question.input.changes ? null : messageOf(error));
    }
    running = null;
    if (wanted !== question) start();
    else if (!fine) rest = setTimeout(() => fetchMap(question, true), question.input.changes ? REST_MS : 0);
  }

  return {
    store,
    retry: start,
    cancel: () => stop("Stopped."),
    ask(question: Question | null) {
      wanted = question;
      if (!question || !running || running.fine) start();
    },
  };
}
