import type { Progress } from "../../sim/base/errors.ts";
import type { TaskInput, TaskName, TaskOutput } from "./task-list.ts";

export interface RunOptions {
  /** Aborting rejects with `Cancelled` at once. */
  signal?: AbortSignal;
  progress?: Progress;
  /** Calls with the same task and affinity go to the same worker when it is free, so its caches are warm. */
  affinity?: string | number;
}

export interface Runner {
  /** How many calls of one task run at once. Split work into at least this many. */
  readonly threads: number;
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options?: RunOptions,
  ): Promise<TaskOutput<Name>>;
  close(): Promise<void>;
}
