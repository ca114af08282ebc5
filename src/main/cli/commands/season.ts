import { Option, type Command } from "commander";
import { formatDate, formatRange } from "../../../sim/base/dates.ts";
import type { Progress } from "../../../sim/base/errors.ts";
import { formatDer } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import type { Site } from "../../../sim/plan/site.ts";
import {
  dayResults,
  nodeSeasons,
  seasonSummary,
  spellsOf,
  worstFirst,
  type Season,
} from "../../../sim/season/result.ts";
import { simulateSeason } from "../../../sim/season/season.ts";
import { SEASON_TABLES, seasonTable, type SeasonTable } from "../../../sim/season/tables.ts";
import { seasonUplinks } from "../../../sim/season/water.ts";
import { writeWhole } from "../../base/files.ts";
import { csvText } from "../../formats/csv-text.ts";
import { seasonOnThreads } from "../../jobs/season.ts";
import { fileEndingIn, takesPlan, threadsOption, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan, openProject } from "../plan-source.ts";
import { UPLINKS_WORTH_THREADS } from "../uplinks.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions {
  output?: string;
  by: SeasonTable;
  threads?: number;
  clear?: boolean;
  json?: boolean;
}

const MAX_NODES_LISTED = 40;

export function define(command: Command): void {
  takesPlan(command)
    .description(
      "give the DER on each day of the imported season, and the days on which each node is failing",
    )
    .option("-o, --output <file.csv>", "write a table to this file", fileEndingIn([".csv"]))
    .option("--by <row>", "what a row of that table is: day or node", wordIn(SEASON_TABLES), "day")
    .addOption(threadsOption())
    .option("--json", "print every day and every node as JSON")
    .addOption(new Option("--clear", "remove the season from the project").conflicts(["output", "json"]))
    .action((path: string, options: Options) => (options.clear ? clear(path, options) : run(path, options)));
}

async function clear(path: string, options: Options): Promise<void> {
  using source = await openProject(path, options);
  source.edit("Remove the season", [{ kind: "set", part: "season", value: [] }]);
  print(`"${source.project.current}" has no season now.`);
}

async function run(path: string, options: Options): Promise<void> {
  using source = await openPlan(path, options);
  const season = await withProgress("Simulating the season", (progress) =>
    compute(source.site, options.threads, progress),
  );
  if (options.output) writeWhole(options.output, await csvText(seasonTable(season, options.by)));
  if (options.json) printSeasonJson(season);
  else printSeason(season);
  if (options.output && !options.json) print(`\nWrote ${options.output}.`);
  for (const { message } of season.problems) warn(`Warning: ${message}`);
}

async function compute(site: Site, threads: number | undefined, progress: Progress): Promise<Season> {
  if (threads === undefined ? seasonUplinks(site.plan) < UPLINKS_WORTH_THREADS : threads === 1)
    return simulateSeason(site, progress);
  return withWorkers(threads, (runner) => seasonOnThreads(runner, site, { progress }));
}

function printSeasonJson(season: Season): void {
  const { soils, problems } = season;
  printJson({
    ...seasonSummary(season),
    soils,
    days: dayResults(season),
    nodes: nodeSeasons(season),
    problems,
  });
}

function printSeason(season: Season): void {
  const summary = seasonSummary(season);
  const { knownDays, unknownDays, worstDay } = summary;
  print(`${formatRange(summary)}: ${counted(knownDays, "day")} known, ${formatNumber(unknownDays)} unknown.`);
  if (worstDay)
    print(
      `DER ${formatDer(summary.meanDer)} on average, ${formatDer(worstDay.der)} at its lowest on ${formatDate(worstDay.date)}, and under ${DER_THRESHOLD} on ${counted(summary.daysUnderThreshold, "day")}.`,
    );
  const failing = nodeSeasons(season)
    .filter(({ days }) => days.silent > 0)
    .sort(worstFirst);
  if (summary.knownNodes === 0) return;
  if (failing.length === 0) return print("No node is failing on a day that has data for it.");
  print(
    `${formatNumber(failing.length)} of ${counted(summary.knownNodes, "node")} with data would be failing (DER under ${DER_THRESHOLD}) on some days:\n`,
  );
  printTable(
    ["Node", "Failing days", "In a row", "When"],
    failing
      .slice(0, MAX_NODES_LISTED)
      .map((node) => [
        node.name,
        formatNumber(node.days.silent),
        formatNumber(node.longestSilenceDays),
        `on ${listed(spellsOf(node, "silent").map(formatRange), 3)}`,
      ]),
  );
  if (failing.length > MAX_NODES_LISTED) print("-o FILE.csv --by node lists them all.");
}
