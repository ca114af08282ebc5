import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { WorkerPool } from "../../../src/main/jobs/worker-pool.ts";
import { Cancelled, InputError } from "../../../src/sim/base/errors.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

const MISBEHAVING_WORKER = `
import { parentPort, threadId } from "node:worker_threads";
parentPort.on("message", ({ name }) => {
  if (name === "exit") process.exit(3);
  if (name === "throw") throw new Error("out of memory");
  if (name === "hang") for (parentPort.postMessage({ type: "progress", fraction: 0 }); ; );
  parentPort.postMessage({ type: "done", output: threadId });
});`;

function pool(threads, source) {
  const script = source && join(scratchDir(), "worker.mjs");
  if (script) writeFileSync(script, source);
  const made = new WorkerPool(threads, script);
  onTestFinished(() => made.close());
  return made;
}

it("fails only the job of a worker that crashes", async () => {
  const workers = pool(1, MISBEHAVING_WORKER);
  await expect(workers.run("exit")).rejects.toThrow(/calculation stopped .*code 3/);
  await expect(workers.run("throw")).rejects.toThrow(/calculation stopped .*out of memory/);
  await expect(workers.run("answer")).resolves.toBeGreaterThan(0);
});

it("runs other tasks beside one that hangs, and ends it when cancelled", async () => {
  const workers = pool(1, MISBEHAVING_WORKER);
  const first = new AbortController();
  const hanging = workers.run("hang", null, { signal: first.signal });
  await expect(workers.run("answer")).resolves.toBeGreaterThan(0);
  // The second can start, and so cancel itself, only once the first one's worker is gone.
  const second = new AbortController();
  const queued = workers.run("hang", null, { signal: second.signal, progress: () => second.abort() });
  first.abort();
  await expect(hanging).rejects.toThrow(Cancelled);
  await expect(queued).rejects.toThrow(Cancelled);
});

it("sends the same affinity to the same worker", async () => {
  const workers = pool(2, MISBEHAVING_WORKER);
  const run = (affinity) => workers.run("answer", null, { affinity });
  const [left, right] = await Promise.all([run("left"), run("right")]);
  expect(left).not.toBe(right);
  expect([await run("right"), await run("left")]).toEqual([right, left]);
});

it("keeps bad input apart from faults across threads", async () => {
  const workers = pool(1);
  const request = { extension: "doc", site: { plan: farm(), terrain: [] } };
  await expect(workers.run("export", request)).rejects.toThrow(InputError);
  await expect(workers.run("absent")).rejects.toMatchObject({
    name: "Error",
    message: expect.stringContaining("no task named"),
  });
});
