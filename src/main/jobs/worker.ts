import { parentPort, workerData } from "node:worker_threads";
import { Cancelled } from "../../sim/base/errors.ts";
import { shareMarchCache } from "../../sim/link/march/cache.ts";
import { runTask } from "./inline-runner.ts";
import type { TaskReply, TaskRequest, WorkerData } from "./messages.ts";
import { TASKS } from "./task-list.ts";

const PROGRESS_EVERY_MS = 80;
const { cancelled, marchCache, preload = [] } = workerData as WorkerData;
shareMarchCache(marchCache);
for (const name of preload) void TASKS[name]();
const reply = (message: TaskReply) => parentPort!.postMessage(message);

parentPort!.on("message", async ({ name, input }: TaskRequest) => {
  let reportedAtMs = performance.now();
  let reportedText: string | undefined;
  try {
    const output = await runTask(name, input, (fraction, text) => {
      if (Atomics.load(cancelled, 0)) throw new Cancelled();
      const firstText = text !== undefined && reportedText === undefined;
      if (!firstText && performance.now() - reportedAtMs < PROGRESS_EVERY_MS) return;
      [reportedAtMs, reportedText] = [performance.now(), text ?? reportedText];
      reply({ type: "progress", fraction, text });
    });
    reply({ type: "done", output });
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    reply({ type: "failed", name: error.name, message: error.message, stack: error.stack });
  }
});
