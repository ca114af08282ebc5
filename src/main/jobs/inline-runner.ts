import { Cancelled, type Progress } from "../../sim/base/errors.ts";
import type { Runner } from "./runner.ts";
import { TASKS, type TaskName } from "./task-list.ts";

export async function runTask(name: TaskName, input: unknown, progress: Progress): Promise<unknown> {
  const load = TASKS[name];
  if (!load) throw new Error(`There is no task named "${name}".`);
  return (await load()).run(input as never, progress);
}

/** Runs tasks on the calling thread, for a command whose one job is not worth a worker's start. */
export const inlineRunner: Runner = {
  threads: 1,
  run: (name, input, { signal, progress } = {}) =>
    runTask(name, input, (fraction, text) => {
      if (signal?.aborted) throw new Cancelled();
      progress?.(fraction, text);
    }) as Promise<never>,
  close: async () => {},
};
