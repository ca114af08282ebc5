import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatChance, formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import {
  explainPilot,
  MAX_PILOT_NODES,
  PILOT_LABEL,
  pilotChanges,
  proposePilot,
  USUAL_PILOT_NODES,
} from "../../../sim/design/pilot.ts";
import { evaluate } from "../../../sim/results/evaluate.ts";
import { takesPlan, numberIn, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";

interface Options extends PlanOptions {
  count: number;
  apply?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  takesPlan(command)
    .description("propose the few nodes to bury and test first")
    .option("--count <nodes>", "how many", numberIn(1, MAX_PILOT_NODES, { whole: true }), USUAL_PILOT_NODES)
    .option("--apply", "mark them as the pilot")
    .option("--json", "print the result as JSON")
    .action(async (path: string, options: Options) => {
      using source = await openPlan(path, options);
      const { site, project } = source;
      const { result, problems } = await withProgress("Simulating", (progress) =>
        evaluate(site, { progress, measurements: project.measurements }),
      );
      if (!result) throw new InputError(problems[0].message);
      if (site.plan.gateways.length === 0)
        throw new InputError("Place a gateway first: a pilot needs one to hear it.");
      const pilot = proposePilot(site.plan, result, options.count);
      if (options.apply)
        await source.editPlan(
          PILOT_LABEL,
          pilotChanges(
            site.plan,
            pilot.nodes.map(({ name }) => name),
          ),
        );

      if (options.json) printJson(pilot);
      else {
        const rows = pilot.nodes.map(({ name, soil, gateway, distanceM, headroomDb, chance }) => [
          name,
          soil,
          gateway!,
          `${formatNumber(distanceM)} m`,
          `${formatMargin(headroomDb)} dB`,
          formatChance(chance),
        ]);
        if (rows.length > 0) printTable(["Node", "Soil", "Gateway", "Distance", "Headroom", "Chance"], rows);
        print(explainPilot(pilot));
      }
      if (options.apply) warn(`Applied to ${path}.`);
    });
}
