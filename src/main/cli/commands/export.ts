import type { Command } from "commander";
import { basename, dirname, extname } from "node:path";
import type { UnitSystem } from "../../../sim/base/units.ts";
import { writeOutput } from "../../base/files.ts";
import { exportExtensions } from "../../export/formats.ts";
import { run } from "../../jobs/tasks/export.ts";
import { PAPER_SIZES, type ExportRequest } from "../../report/context.ts";
import { takesHandOver, writeHandOver, type HandOverFlags } from "../hand-over.ts";
import { takesPlan, wordIn, type PlanOptions } from "../options.ts";
import { print, warn, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";

interface Options extends PlanOptions, HandOverFlags {
  output: string;
  units: UnitSystem;
  paper: ExportRequest["paper"];
}

export function define(command: Command): void {
  takesPlan(command)
    .description("write the plan, its results or its report to a file")
    .requiredOption("-o, --output <file>", `its ending picks the format: .${exportExtensions().join(" .")}`)
    .option("--units <units>", "for the report and the map: metric or us", wordIn(["metric", "us"]), "metric")
    .option("--paper <size>", "for the report: A4 or Letter", wordIn(PAPER_SIZES), "A4");
  takesHandOver(command).action(async (path: string, { output, units, paper, ...options }: Options) => {
    using source = await openPlan(path, options);
    const { site, project, projectPath } = source;
    if (await writeHandOver(site.plan, output, options)) return;
    const extension = extname(output).slice(1).toLowerCase();
    const request = { site, project, projectPath, extension, fileName: basename(output), units, paper };
    const { files, warnings } = await withProgress("Exporting", (progress) => run(request, progress));
    writeOutput(dirname(output), files);
    for (const warning of warnings) warn(warning);
    print(`Wrote ${[output, ...files.slice(1).map(({ name }) => name)].join(" and ")}.`);
  });
}
