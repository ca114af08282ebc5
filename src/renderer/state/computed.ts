import { useEffect, useEffectEvent, useState } from "react";
import { messageOf } from "../../sim/base/errors.ts";
import { afterPaint } from "./after-paint.ts";
import type { CallOptions } from "./api.ts";
import { useProject } from "./project.ts";

export interface Computed<Value> {
  /** The latest value, which stays while the next is computed. */
  value: Value | null;
  /** `value` belongs to an earlier revision, or to earlier `deps`. */
  stale: boolean;
  running: boolean;
  /** From 0 to 1, once the work has reported any. */
  progress: number | null;
  progressText: string | null;
  error: string | null;
  cancel(): void;
  retry(): void;
}

const sameKeys = (a: readonly unknown[], b: readonly unknown[]) =>
  a.length === b.length && a.every((key, i) => Object.is(key, b[i]));

type Work = Pick<Computed<unknown>, "running" | "progress" | "progressText" | "error">;
const STARTED: Work = { running: true, progress: null, progressText: null, error: null };

/**
 * Runs `compute` once the frame is drawn, and again whenever the project's revision or one of `deps`
 * changes, aborting the run before. With nothing to compute, pass null or return null, and change a dep when
 * that changes.
 */
export function useComputed<Value>(
  compute: ((options: Required<Omit<CallOptions, "urgent">>) => Promise<Value> | null) | null,
  deps: readonly unknown[] = [],
): Computed<Value> {
  const revision = useProject((state) => state.open?.revision);
  const keys = [revision, compute === null, ...deps];
  // Each change of the keys makes a new run. Progress and values count only for the run that produced them.
  const [run, setRun] = useState({ keys, cancelled: false });
  if (!sameKeys(run.keys, keys)) setRun({ keys, cancelled: false });
  const [answer, setAnswer] = useState<{ keys: unknown[]; value: Value | null } | null>(null);
  const [reported, report] = useState<{ run: object; work: Work } | null>(null);

  const start = useEffectEvent(async (signal: AbortSignal) => {
    const update = (work: Partial<Work>) => !signal.aborted && report({ run, work: { ...STARTED, ...work } });
    try {
      const onProgress = (progress: number, text?: string) =>
        update({ progress, progressText: text ?? null });
      const value = (await compute?.({ signal, onProgress })) ?? null;
      if (!signal.aborted) setAnswer({ keys: run.keys, value });
      update({ running: false });
    } catch (error) {
      update({ running: false, error: messageOf(error) });
    }
  });
  useEffect(() => {
    if (run.cancelled) return;
    const controller = new AbortController();
    void afterPaint().then(() => (controller.signal.aborted ? undefined : start(controller.signal)));
    return () => controller.abort();
  }, [run]);

  const value = compute && (answer?.value ?? null);
  return {
    ...(reported?.run === run ? reported.work : { ...STARTED, running: compute !== null && !run.cancelled }),
    value,
    stale: value !== null && !sameKeys(answer!.keys, keys),
    cancel: () => setRun({ keys, cancelled: true }),
    retry: () => setRun({ keys, cancelled: false }),
  };
}
