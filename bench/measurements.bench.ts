// Whole runs of `loamlink import` and `loamlink calibrate`, from the start of the process to its end.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { loamlinkJson, loamlinkOk } from "../test/support/cli.ts";
import {
  BARN,
  chirpStackUplink,
  jsonLines,
  logDistanceDbm,
  logDistancePlan,
  normalStream,
  spiral,
  thingsStackUplink,
  type Frame,
} from "../test/support/surveys.ts";
import { report, timed } from "./measure.ts";

const UPLINKS = 100_000;
const OFFSET_DB = 6;
/** Brings a message to the size of a real one, with its identifiers, tokens and decoded payload. */
const BALLAST = Object.fromEntries(
  Array.from({ length: 20 }, (_, i) => [`correlation_${i}`, "01E0CY8V864TP36Q130RSQQJBY"]),
);

const places = spiral(500, 50, 1500);
const gateways = [BARN, { ...BARN, name: "Silo", eui: "A84041FFFF000002" }];
const normal = normalStream(1);
const frames = Array.from({ length: UPLINKS }, (_, i): Frame => {
  const { node, distanceM } = places[i % places.length];
  const rssiDbm = () => Math.round(logDistanceDbm(distanceM) - OFFSET_DB + 3 * normal());
  const heardBy: Frame["heardBy"] = gateways.map(({ name, eui }) => [name.toLowerCase(), eui, rssiDbm(), 9]);
  return { id: node.name.toLowerCase(), count: Math.floor(i / places.length), heardBy };
});

const files = [
  [
    "The Things Stack",
    "log.ndjson",
    () => jsonLines(frames.map((frame) => ({ result: { ...thingsStackUplink(frame), ...BALLAST } }))),
  ],
  [
    "ChirpStack, indented",
    "log.json",
    () =>
      JSON.stringify(
        frames.map((frame) => ({ ...chirpStackUplink(frame), ...BALLAST })),
        null,
        2,
      ),
  ],
  [
    "CSV",
    "log.csv",
    () =>
      `node,gateway,rssi,snr\n${frames.flatMap(({ id, heardBy }) => heardBy.map(([name, , rssi, snr]) => `${id},${name},${rssi},${snr}\n`)).join("")}`,
  ],
] as const;

using scratch = scratchFolder();
const dir = scratch.path;
const [planned, project] = [join(dir, "planned.loamlink"), join(dir, "farm.loamlink")];
writeFileSync(join(dir, "plan.json"), JSON.stringify({ ...logDistancePlan(places), gateways }));
loamlinkOk(["new", planned]);
loamlinkOk(["import", planned, join(dir, "plan.json")]);
for (const [format, name, make] of files) {
  const text = make();
  writeFileSync(join(dir, name), text);
  copyFileSync(planned, project);
  const { result, wallMs } = await timed(() => loamlinkOk(["import", project, join(dir, name)]));
  if (!result.includes("1,000 links, from 200,000 packets")) throw new Error(`${name} gave ${result}`);
  report(
    `100,000 uplinks at 2 gateways: ${format}, ${Math.round(text.length / 1e6)} MB`,
    wallMs / 1000,
    "s",
    { atMost: 10 },
  );
}
const { result, wallMs } = await timed(() => loamlinkJson(["calibrate", project]));
report("Calibrating from 1,000 links", wallMs / 1000, "s");
report("Its error on a known offset", Math.abs(result.extraLossDb - OFFSET_DB), "dB", { atMost: 1 });
