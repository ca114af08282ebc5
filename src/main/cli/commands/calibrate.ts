import type { Command } from "commander";
import { localTime } from "../../../sim/base/local-time.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { CALIBRATE_LABEL, calibrationChanges } from "../../../sim/survey/calibration/apply.ts";
import { calibrate } from "../../../sim/survey/calibration/calibrate.ts";
import type { CalibrationResult, FitError } from "../../../sim/survey/calibration/result.ts";
import { scenarioOption, setOption, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, warnOfProblems, withProgress } from "../output.ts";
import { openProject } from "../plan-source.ts";

interface Options extends PlanOptions {
  apply?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("fit the site's extra loss and uncertainty to the project's measurements")
    .argument("<project>", "a .loamlink project with measurements")
    .option("--apply", "store the fit in the project, as one undo step")
    .option("--json", "print the result as JSON")
    .addOption(setOption())
    .addOption(scenarioOption())
    .action(async (path: string, options: Options) => {
      using source = await openProject(path, options);
      const { site, project } = source;
      const result = await withProgress("Calibrating", (progress) =>
        calibrate(site, project.measurements, progress),
      );
      if (options.apply)
        source.edit(
          CALIBRATE_LABEL,
          calibrationChanges(site.plan, result, localTime(new Date()).slice(0, 10)),
        );

      if (options.json) printJson(result);
      else printResult(result);
      warnOfProblems(result.warnings);
      if (options.apply) warn(`Applied to ${path}.`);
      else if (!options.json) warn("Nothing was changed. Add --apply to store the fit.");
    });
}

const inDb = (db: number) => `${formatNumber(db, 1, true)} dB`;

function printResult({
  links,
  packets,
  surveys,
  extraLossDb,
  siteDb,
  placeDb,
  fadingDb,
  soils,
  before,
  after,
}: CalibrationResult) {
  print(`${counted(links, "link")} and ${counted(packets, "packet")}, from ${listed(surveys)}`);
  print(`Extra loss ${inDb(extraLossDb)}, give or take ${inDb(siteDb)}`);
  for (const soil of soils)
    print(
      `  ${soil.name}: ${soil.extraLossDb > 0 ? "+" : ""}${inDb(soil.extraLossDb)}, from ${counted(soil.links, "link")}`,
    );
  print(`Scatter between places ${inDb(placeDb)}, fading between packets ${inDb(fadingDb)}`);
  const row = (label: string, { biasDb, rmseDb }: FitError) => [label, inDb(biasDb), inDb(rmseDb)];
  print("");
  printTable(["Error", "Bias", "RMS"], [row("Before", before), row("After, on links left out", after)]);
}
