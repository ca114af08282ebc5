import type { Command } from "commander";
import { basename, dirname, extname } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import type { UnitSystem } from "../../../sim/base/units.ts";
import { INSTALLER } from "../../../sim/plan/installer.ts";
import type { HealthOptions } from "../../../sim/survey/health/result.ts";
import { writeOutput } from "../../base/files.ts";
import { exportExtensions } from "../../export/formats.ts";
import { run } from "../../jobs/tasks/export.ts";
import { readUserValue } from "../../project/user-values.ts";
import { DOCUMENTS, PAPER_SIZES, type DocumentKind, type ExportRequest } from "../../report/context.ts";
import { takesHandOver, writeHandOver, type HandOverFlags } from "../hand-over.ts";
import { numberIn, takesPlan, wordIn, type PlanOptions } from "../options.ts";
import { print, warn, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";

interface Options extends PlanOptions, HandOverFlags {
  output: string;
  units: UnitSystem;
  paper: ExportRequest["paper"];
  document?: DocumentKind;
  from?: string;
  to?: string;
  minDelivery?: number;
  silentAfter?: number;
}

function healthOptions({ document, from, to, minDelivery, silentAfter }: Options): HealthOptions {
  const health = { from, to, minDelivery, silentAfterH: silentAfter };
  if (document !== "acceptance" && Object.values(health).some((value) => value !== undefined))
    throw new InputError("--from, --to, --min-delivery and --silent-after need --document acceptance.");
  return health;
}

export function define(command: Command): void {
  takesPlan(command)
    .description("write the plan, its results or its report to a file")
    .requiredOption("-o, --output <file>", `its ending picks the format: .${exportExtensions().join(" .")}`)
    .option("--units <units>", "for the report and the map: metric or us", wordIn(["metric", "us"]), "metric")
    .option("--paper <size>", "for the report: A4 or Letter", wordIn(PAPER_SIZES), "A4")
    .option(
      "--document <name>",
      `for .pdf and .html: ${DOCUMENTS.join(", ")} (default: the whole report)`,
      wordIn(DOCUMENTS),
    )
    .option("--from <date>", "for acceptance: the period's first day, in UTC")
    .option("--to <date>", "for acceptance: its last day")
    .option("--min-delivery <share>", "for acceptance: as for health", numberIn(0, 1))
    .option("--silent-after <hours>", "for acceptance: as for health", numberIn(0.1, 1e5));
  takesHandOver(command).action(async (path: string, options: Options) => {
    const { output, units, paper, document } = options;
    const health = healthOptions(options);
    using source = await openPlan(path, options);
    const { site, project, projectPath } = source;
    if (await writeHandOver(site.plan, output, options)) return;
    const extension = extname(output).slice(1).toLowerCase();
    const installer = document && readUserValue(INSTALLER);
    const layout = { units, paper, document, installer, health };
    const request = { site, project, projectPath, extension, fileName: basename(output), ...layout };
    const { files, warnings } = await withProgress("Exporting", (progress) => run(request, progress));
    writeOutput(dirname(output), files);
    for (const warning of warnings) warn(warning);
    print(`Wrote ${[output, ...files.slice(1).map(({ name }) => name)].join(" and ")}.`);
  });
}
