import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { Cancelled, InputError, messageOf } from "../../sim/base/errors.ts";
import { MARCH_CACHE_BYTES } from "../../sim/link/march/cache.ts";
import { PACKAGE_ROOT } from "../base/package.ts";
import type { TaskReply, TaskRequest, WorkerData } from "./messages.ts";
import type { Runner, RunOptions } from "./runner.ts";
import type { TaskInput, TaskName, TaskOutput } from "./task-list.ts";

/** How long a cancelled task has to stop by itself, which keeps its worker and caches, before it is ended. */
const CANCEL_GRACE_MS = 400;
/** Workers beyond one for each core end after this long without work, to give their memory back. */
const SPARE_IDLE_MS = 20_000;

/**
 * Left to itself, V8 lets a busy worker hold 128 MB of its newest objects, and with a limit of 2 GB or more,
 * lets the rest grow fourfold between collections. Typed arrays, which hold the large data, do not count.
 */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 2000 };
/** One for results, and up to three for the map. Even an idle worker takes memory. */
const MAX_WARMED = 4;

interface Job extends TaskRequest, RunOptions {
  resolve(output: never): void;
  reject(error: unknown): void;
}

interface Slot extends Pick<WorkerData, "cancelled"> {
  worker: Worker;
  job?: Job;
  /** The tasks that it has run, and so holds code, memory and caches for, each with its last affinity. */
  ran: Map<string, RunOptions["affinity"]>;
  timer?: NodeJS.Timeout;
}

/**
 * Runs tasks in worker threads. The limit is on each task and not on all together, so a long study never
 * makes the map wait. A worker that crashes fails its job and is replaced.
 */
export class WorkerPool implements Runner {
  readonly threads: number;
  readonly #script: string;
  readonly #marchCache = new SharedArrayBuffer(MARCH_CACHE_BYTES);
  #slots: Slot[] = [];
  #queue: Job[] = [];

  constructor(
    threads = Math.min(availableParallelism(), 8),
    script = join(PACKAGE_ROOT, "out/main/worker.js"),
  ) {
    this.threads = threads;
    this.#script = script;
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: RunOptions = {}) {
    const { promise, resolve, reject } = Promise.withResolvers<TaskOutput<Name>>();
    const { signal, progress, affinity } = options;
    const job: Job = { name, input, progress, affinity, resolve, reject };
    const cancel = () => this.#cancel(job, new Cancelled());
    if (signal?.aborted) return Promise.reject(new Cancelled());
    signal?.addEventListener("abort", cancel);
    this.#queue.push(job);
    this.#dispatch();
    return promise.finally(() => signal?.removeEventListener("abort", cancel));
  }

  /** Starts workers ahead of need, so that the first results do not wait for them. */
  warmUp(): void {
    this.#spawn(["evaluate"]);
    while (this.#slots.length < Math.min(this.threads + 1, MAX_WARMED))
      this.#spawn(["coverage-trace", "coverage-layer"]);
  }

  async close(): Promise<void> {
    for (const job of this.#queue.splice(0)) job.reject(new Cancelled());
    await Promise.all(this.#slots.map((slot) => this.#retire(slot, new Cancelled())));
  }

  #dispatch(): void {
    const running = new Map<string, number>();
    for (const { job } of this.#slots) if (job) running.set(job.name, (running.get(job.name) ?? 0) + 1);
    this.#queue = this.#queue.filter((job) => {
      const count = running.get(job.name) ?? 0;
      if (count >= this.threads) return true;
      running.set(job.name, count + 1);
      this.#start(job);
      return false;
    });
  }

  #start(job: Job): void {
    const idle = this.#slots.filter((slot) => !slot.job);
    const warm = idle.filter(({ ran }) => ran.has(job.name));
    const slot =
      warm.find(({ ran }) => ran.get(job.name) === job.affinity) ??
      warm[0] ??
      idle.toSorted((a, b) => a.ran.size - b.ran.size)[0] ??
      this.#spawn();
    clearTimeout(slot.timer);
    Atomics.store(slot.cancelled, 0, 0);
    try {
      slot.worker.postMessage({ name: job.name, input: job.input } satisfies TaskRequest);
    } catch (error) {
      return job.reject(error);
    }
    slot.job = job;
    slot.ran.set(job.name, job.affinity);
    slot.worker.ref();
  }

  #spawn(preload: TaskName[] = []): Slot {
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(this.#script, {
      workerData: { preload, cancelled, marchCache: this.#marchCache } satisfies WorkerData,
      resourceLimits: HEAP_LIMITS,
    });
    const slot: Slot = { worker, cancelled, ran: new Map(preload.map((name) => [name, undefined])) };
    const crash = (cause: string) =>
      void this.#retire(slot, new Error(`The calculation stopped (${cause}).`));
    worker.on("message", (reply: TaskReply) => this.#receive(slot, reply));
    worker.on("error", (error) => crash(messageOf(error)));
    worker.on("exit", (code) => crash(`its worker ended with code ${code}`));
    worker.unref();
    this.#slots.push(slot);
    return slot;
  }

  #receive(slot: Slot, reply: TaskReply): void {
    const { job } = slot;
    if (!job) return;
    if (reply.type === "progress") {
      try {
        job.progress?.(reply.fraction, reply.text);
      } catch (error) {
        this.#cancel(job, error);
      }
      return;
    }
    if (reply.type === "done") job.resolve(reply.output as never);
    else if (reply.name === "InputError") job.reject(new InputError(reply.message));
    else job.reject(Object.assign(new Error(reply.message), { stack: reply.stack }));
    slot.job = undefined;
    slot.worker.unref();
    clearTimeout(slot.timer);
    slot.timer = setTimeout(
      () => this.#slots.length > this.threads && this.#retire(slot),
      SPARE_IDLE_MS,
    ).unref();
    this.#dispatch();
  }

  #cancel(job: Job, reason: unknown): void {
    job.reject(reason);
    job.progress = undefined;
    this.#queue = this.#queue.filter((other) => other !== job);
    const slot = this.#slots.find((other) => other.job === job);
    if (!slot) return;
    Atomics.store(slot.cancelled, 0, 1);
    clearTimeout(slot.timer);
    slot.timer = setTimeout(() => this.#retire(slot), CANCEL_GRACE_MS).unref();
  }

  async #retire(slot: Slot, reason?: unknown): Promise<void> {
    clearTimeout(slot.timer);
    slot.job?.reject(reason);
    slot.job = undefined;
    this.#slots = this.#slots.filter((other) => other !== slot);
    this.#dispatch();
    await slot.worker.terminate();
  }
}
