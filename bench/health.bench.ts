// Whole runs of `loamlink import` and `loamlink health`, from the start of the process to its end.
import { spawnSync } from "node:child_process";
import { appendFileSync, copyFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { BARN, jsonLines, normalStream, spiral, thingsStackUplink } from "../test/support/surveys.ts";
import { report } from "./measure.ts";

const NODES = 500;
const LAUNCHER = join(import.meta.dirname, "../bin/loamlink.js");
const PRINT_USAGE = `data:text/javascript,process.on("exit",()=>console.error("\\n"+JSON.stringify(process.resourceUsage())))`;

const gateways = [BARN, { ...BARN, name: "Silo", eui: "A84041FFFF000002" }];
const nodes = spiral(NODES, 50, 500).map(({ node }, i) => ({ ...node, devEui: `70B3D57ED000${1000 + i}` }));
const normal = normalStream(1);

/** One uplink from each node, heard by both gateways, with a decoded payload. */
function roundOf(count: number) {
  return nodes.map(({ name, devEui }) => {
    const heardBy = gateways.map(({ name: id, eui }): [string, string, number, number] => [
      id,
      eui,
      Math.round(-100 + 3 * normal()),
      7,
    ]);
    const uplink = thingsStackUplink({ id: name, eui: devEui, count, heardBy });
    const decoded_payload = {
      BatV: 3.4,
      temp_SOIL: "18.20",
      water_SOIL: (25 + 8 * Math.sin(count / 300)).toFixed(2),
    };
    return { ...uplink, uplink_message: { ...uplink.uplink_message, decoded_payload } };
  });
}

const FORMATS = {
  ndjson: (count: number) => jsonLines(roundOf(count)),
  csv: (count: number) =>
    (count === 0 ? "time,dev_eui,fcnt,sf,gateway,rssi,snr\n" : "") +
    roundOf(count)
      .map(
        ({ received_at, end_device_ids, uplink_message }) =>
          `${received_at},${end_device_ids.dev_eui},${count},9,Barn,${uplink_message.rx_metadata[0].rssi},7\n`,
      )
      .join(""),
};

function run(args: string[]) {
  const startedAtMs = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", PRINT_USAGE, LAUNCHER, ...args],
    { encoding: "utf8", maxBuffer: 1e8 },
  );
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1)!);
  return {
    stdout,
    seconds: (performance.now() - startedAtMs) / 1000,
    cpuS: (userCPUTime + systemCPUTime) / 1e6,
    peakMb: maxRSS / 1024,
  };
}

using scratch = scratchFolder();
const [planned, project] = ["planned", "farm"].map((name) => join(scratch.path, `${name}.loamlink`));
writeFileSync(join(scratch.path, "plan.json"), JSON.stringify({ format: 1, gateways, nodes }));
loamlinkOk(["new", planned]);
loamlinkOk(["import", planned, join(scratch.path, "plan.json")]);

for (const [format, uplinks] of [
  ["ndjson", 250_000],
  ["ndjson", 1_000_000],
  ["csv", 1_000_000],
] as const) {
  const log = join(scratch.path, `log.${format}`);
  for (let count = 0; count < uplinks / NODES; count++) appendFileSync(log, FORMATS[format](count));
  copyFileSync(planned, project);
  const label = `${uplinks.toLocaleString("en-US")} uplinks, ${Math.round(statSync(log).size / 1e6)} MB of ${format}`;
  const imported = run(["import", project, log]);
  const judged = run(["health", project, "--json"]);
  rmSync(log);
  const received = JSON.parse(judged.stdout).nodes.map((node: { received: number }) => node.received);
  if (received.some((count: number) => count !== uplinks / NODES)) throw new Error(`${label}: miscounted`);
  report(`${label}: import`, imported.seconds, "s", { atMost: 30 });
  report("  CPU time", imported.cpuS, "s");
  report("  peak memory", imported.peakMb, "MB", { atMost: 1000 });
  report("  judged", judged.seconds, "s", { atMost: 5 });
  report("  CPU time", judged.cpuS, "s");
}
