// Laying out sensors on an estate of 200 fields, each cut by four soil zones, with three gateways.
import { layOut } from "../src/sim/design/sensors/lay-out.ts";
import { parsePlan } from "../src/sim/plan/plan.ts";
import { TEXTURES } from "../src/sim/plan/textures.ts";
import { cells, farm, roundField } from "./farms.ts";
import { report, timed } from "./measure.ts";

const plan = parsePlan({
  format: 1,
  soils: TEXTURES.map(({ name, sandPct, clayPct }) => ({ name, layers: [{ sandPct, clayPct }] })),
  fields: cells(20, 10, 500).map((centre, i) => roundField(`Field ${i}`, centre, 240)),
  zones: cells(21, 11, 500).map((centre, i) => ({
    ...roundField(`Zone ${i}`, centre, 250),
    soil: TEXTURES[i % TEXTURES.length].name,
  })),
  gateways: farm(20, 1, 500).gateways,
});

for (const [by, amount] of [
  ["zone", 2],
  ["field", 3],
  ["spacing", 100],
] as const) {
  const { result, wallMs } = await timed(() => layOut({ plan, terrain: [] }, { by, amount }));
  report(`200 fields by ${by}, ${result.nodes.length} nodes`, wallMs / 1000, "s", { atMost: 5 });
}
