import type { z } from "zod";
import type { Progress } from "../../sim/base/errors.ts";
import type { Runner } from "../jobs/runner.ts";
import type { Host } from "./host.ts";
import type { Library } from "./library.ts";
import type { Session } from "./session.ts";
import type { StoredValue } from "./stored-value.ts";
import type { Transfers } from "./transfers.ts";

export interface Services {
  host: Host;
  session: Session;
  runner: Runner;
  transfers: Transfers;
  library: Library;
  /** The user's own choices, which no project can set. */
  preferences: StoredValue<Record<string, unknown>>;
}

/** It fits `RunOptions`, so `runner.run(name, input, context)` passes progress and cancelling along. */
export interface RouteContext extends Services {
  signal: AbortSignal;
  progress: Progress;
}

/** `POST /api/<name>`. A file in `api/routes/` exports them by name as `routes`. */
export interface Route<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  input: Schema;
  streams: boolean;
  handle(input: z.output<Schema>, context: RouteContext): Result | Promise<Result>;
}

/** A quick call. It answers `{ result }`, or `{ error }` with status 400 for bad input. */
export function route<Schema extends z.ZodType, Result>(
  input: Schema,
  handle: Route<Schema, Result>["handle"],
): Route<Schema, Result> {
  return { input, handle, streams: false };
}

/** A call that may take long. It streams `{ progress }` lines before its answer, and stops when dropped. */
export function job<Schema extends z.ZodType, Result>(
  input: Schema,
  handle: Route<Schema, Result>["handle"],
): Route<Schema, Result> {
  return { input, handle, streams: true };
}
