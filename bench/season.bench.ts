// Whole runs of `loamlink season` and `loamlink compare` on the example farm, with its terrain.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { dateOfDay, dayNumber } from "../src/sim/base/dates.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { report, timed } from "./measure.ts";

const EXAMPLE = resolve(import.meta.dirname, "../resources/example");
const example = JSON.parse(readFileSync(join(EXAMPLE, "plan.json"), "utf8"));
const season = Array.from({ length: 365 }, (_, day) => ({
  date: dateOfDay(dayNumber("2025-01-01") + day),
  vwcPct: Math.round(260 + 120 * Math.cos((2 * Math.PI * day) / 365) + 20 * Math.sin(day)) / 10,
}));
const { lat, lon } = example.gateways[0];

using scratch = scratchFolder();
const path = join(scratch.path, "plan.json");
for (const count of [example.nodes.length, 1000]) {
  const scatter = [{ count: count - example.nodes.length, lat, lon, radiusM: 400 }];
  writeFileSync(
    path,
    JSON.stringify({ ...example, terrain: join(EXAMPLE, example.terrain), season, scatter }),
  );
  const year = await timed(() => loamlinkOk(["season", path]));
  report(`A year of daily water content, ${count} nodes`, year.wallMs / 1000, "s");
  const pair = await timed(() => loamlinkOk(["compare", path, path]));
  report(`Two plans compared, ${count} nodes`, pair.wallMs / 1000, "s");
}
