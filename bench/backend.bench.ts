// The built command line and browser host, each in a process of its own. Memory is the resident size of the
// whole backend, workers included, as the system reports it.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { scratchFolder } from "../src/main/base/files.ts";
import { BIN, startHost } from "../test/support/cli.ts";
import { farm, makeProject } from "./farms.ts";
import { median, report, timed } from "./measure.ts";

const SYSTEM_NODE = "/usr/bin/node";
const LINK = "link --depth 0.3 --distance 200 --mast 6 --sand 30 --clay 20 --vwc 25".split(" ");

type Host = Awaited<ReturnType<typeof startHost>>;

async function reportLink(label: string, node: string): Promise<void> {
  const times = [];
  for (let i = 0; i < 9; i++) times.push((await timed(() => execFileSync(node, [BIN, ...LINK]))).wallMs);
  report(label, median(times), "ms", { atMost: 300 });
}

/** `VmRSS` is what the backend holds now, and `VmHWM` the most that it has held. */
function memoryMb({ child }: Host, key: "VmRSS" | "VmHWM"): number {
  const status = readFileSync(`/proc/${child.pid}/status`, "utf8");
  return Number(new RegExp(`${key}:\\s*(\\d+) kB`).exec(status)![1]) / 1024;
}

/** By thread. The resident size alone cannot tell a leak from garbage that V8 has not yet come to. */
async function heldBytes(host: Host): Promise<Map<string, number>> {
  const printed = host.stderr().length;
  host.child.kill("SIGUSR2");
  await setTimeout(1500);
  const lines = host
    .stderr()
    .slice(printed)
    .matchAll(/thread (\d+) holds (\d+)/g);
  return new Map([...lines].map(([, thread, bytes]) => [thread, Number(bytes)]));
}

/** Moves a node or, each fifth time, a gateway, and asks for what the window then shows. Gives the edit's time. */
async function editAndFollow(host: Host, { nodes, gateways }: ReturnType<typeof farm>, step: number) {
  const [list, items] = step % 5 === 0 ? ["gateways", gateways] : ["nodes", nodes];
  const { name, lat } = items[step % items.length];
  const changes = [{ kind: "update", list, names: [name], values: { lat: lat + 1e-7 * (step + 1) } }];
  const { wallMs } = await timed(() => host.call("edit", { label: "Move", changes }));
  await Promise.all([host.call("evaluate"), list === "gateways" && host.call("coverage")]);
  return wallMs;
}

async function withHost(
  plan: object,
  env: NodeJS.ProcessEnv,
  work: (host: Host) => Promise<void>,
): Promise<void> {
  using home = scratchFolder();
  const host = await startHost(home.path, makeProject(home.path, "farm", plan), env);
  try {
    await host.call("state");
    await work(host);
  } finally {
    await host.stop();
  }
}

await reportLink("loamlink link", process.execPath);
if (existsSync(SYSTEM_NODE)) {
  const version = execFileSync(SYSTEM_NODE, ["--version"], { encoding: "utf8" }).trim();
  await reportLink(`  started by the system's Node, ${version}`, SYSTEM_NODE);
}

if (process.platform === "linux") {
  const large = farm(100, 100, 20);
  await withHost(large, {}, async (host) => {
    const times = [];
    for (let step = 0; step < 20; step++) times.push(await editAndFollow(host, large, step));
    report("10,000 nodes: storing an edit", median(times), "ms");
    report("  most memory in 20 edits, with results and coverage", memoryMb(host, "VmHWM"), "MB", {
      atMost: 500,
    });
  });

  const small = farm(8, 5, 60);
  const probed = { NODE_OPTIONS: `--expose-gc --import ${new URL("held-memory.ts", import.meta.url)}` };
  await withHost(small, probed, async (host) => {
    // The undo history is full after 500 edits.
    for (let step = 0; step < 500; step++) await editAndFollow(host, small, step);
    const [early, earlyMb] = [await heldBytes(host), memoryMb(host, "VmRSS")];
    for (let step = 500; step < 1500; step++) await editAndFollow(host, small, step);
    const [late, lateMb] = [await heldBytes(host), memoryMb(host, "VmRSS")];
    const lasting = [...late.keys()].filter((thread) => early.has(thread));
    const [before, after] = [early, late].map((held) => lasting.reduce((sum, id) => sum + held.get(id)!, 0));
    report("40 nodes: memory after 500 edits, with results and coverage", earlyMb, "MB");
    report("  after a thousand more", lateMb, "MB");
    report("  growth of what its threads still hold", (100 * (after - before)) / before, "%", { atMost: 10 });
  });
} else console.log("  Skipped: memory is measured only on Linux.");
