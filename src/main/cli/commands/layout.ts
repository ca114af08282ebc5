import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { layOut } from "../../../sim/design/sensors/lay-out.ts";
import { MAX_PER_AREA } from "../../../sim/design/sensors/options.ts";
import { describeLayout, describeSkipped } from "../../../sim/design/sensors/words.ts";
import { DEFAULT_SETBACK_M } from "../../../sim/design/setback.ts";
import { numberIn, takesPlan, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan, warnOfUnstored } from "../plan-source.ts";

interface Options extends PlanOptions {
  perZone?: number;
  perField?: number;
  spacing?: number;
  setback: number;
  apply?: boolean;
  json?: boolean;
}

const nodeCount = numberIn(1, MAX_PER_AREA, { whole: true });

export function define(command: Command): void {
  takesPlan(command)
    .description("lay out sensors: so many a soil zone, so many a field, or at a spacing")
    .option("--per-zone <n>", "nodes for each soil within each field", nodeCount)
    .option("--per-field <n>", "nodes for each field", nodeCount)
    .option("--spacing <m>", "a square grid of nodes this far apart", numberIn(1, 10_000))
    .option(
      "--setback <m>",
      "from boundaries, obstacles and zone edges",
      numberIn(0, 1000),
      DEFAULT_SETBACK_M,
    )
    .option("--apply", "add the nodes to the plan; in a project, as one undo step")
    .option("--json", "print the result as JSON")
    .action(async (path: string, options: Options) => {
      const asked = (
        [
          ["zone", options.perZone],
          ["field", options.perField],
          ["spacing", options.spacing],
        ] as const
      ).flatMap(([by, amount]) => (amount === undefined ? [] : [{ by, amount, setbackM: options.setback }]));
      if (asked.length !== 1) throw new InputError("Give one of --per-zone, --per-field and --spacing.");
      using source = await openPlan(path, options);
      const layout = await withProgress("Laying out", (progress) => layOut(source.site, asked[0], progress));
      const { changes, ...answer } = layout;
      const applied = options.apply && changes.length > 0;
      if (applied) await source.editPlan("Lay out sensors", changes);

      if (options.json) printJson(answer);
      else {
        const rows = layout.nodes.map(({ name, lat, lon, field, soil }) => [
          name,
          lat.toFixed(7),
          lon.toFixed(7),
          field,
          soil,
        ]);
        if (rows.length > 0) printTable(["Node", "Latitude", "Longitude", "Field", "Soil"], rows);
        for (const skipped of layout.skipped) print(`Left out: ${describeSkipped(skipped)}`);
        print(describeLayout(layout));
      }
      if (applied) warn(`Added ${counted(layout.nodes.length, "node")} to ${path}.`);
      if (applied) warnOfUnstored(options);
    });
}
