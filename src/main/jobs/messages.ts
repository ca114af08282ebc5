import type { TaskName } from "./task-list.ts";

export interface TaskRequest {
  name: TaskName;
  input: unknown;
}

export type TaskReply =
  | { type: "progress"; fraction: number; text?: string }
  | { type: "done"; output: unknown }
  | { type: "failed"; name: string; message: string; stack?: string };

export interface WorkerData {
  /** Tasks whose code the worker loads before it is asked for them. */
  preload?: TaskName[];
  /** The pool sets its one element to 1 to cancel the running task, which cannot read messages while it works. */
  cancelled: Int32Array;
  /** All threads share it, so that a link marched by one task is known to every other. */
  marchCache: SharedArrayBuffer;
}
