import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import {
  formatDelivery,
  formatOutage,
  formatTime,
  summariseVerdicts,
  VERDICT_LOOKS,
} from "../../../sim/display/health.ts";
import { assessHealth } from "../../../sim/survey/health/health.ts";
import { mergeSeason } from "../../../sim/survey/health/readings.ts";
import type { Health } from "../../../sim/survey/health/result.ts";
import { addExampleLogs } from "../../project/example-logs.ts";
import { numberIn, scenarioOption, setOption, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openProject } from "../plan-source.ts";

interface Options extends PlanOptions {
  from?: string;
  to?: string;
  minDelivery?: number;
  silentAfter?: number;
  applySeason?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("judge the installed network by the server's logs that the project holds")
    .argument("<project>", "a .loamlink project with imported logs")
    .option("--from <date>", "the period's first day, in UTC (default: the first uplink)")
    .option("--to <date>", "its last day (default: the last uplink)")
    .option(
      "--min-delivery <share>",
      "a node is lossy under this share of its frames (default: 0.8)",
      numberIn(0, 1),
    )
    .option(
      "--silent-after <hours>",
      "a node is silent after this long unheard (default: 24)",
      numberIn(0.1, 1e5),
    )
    .option("--apply-season", "store the nodes' moisture readings as the season, as one undo step")
    .option("--json", "print the result as JSON")
    .addOption(setOption())
    .addOption(scenarioOption())
    .action(run);
}

async function run(path: string, options: Options): Promise<void> {
  using source = await openProject(path, options);
  const site = await addExampleLogs(source.site);
  const { measurements } = source.project;
  const health = await withProgress("Reading the logs", (progress) =>
    assessHealth(site, { ...options, silentAfterH: options.silentAfter, measurements }, progress),
  );
  const days = new Set(health.season.map(({ date }) => date)).size;
  if (options.applySeason) {
    if (days === 0)
      throw new InputError(
        "The logs hold no dated soil moisture. Import them again with --choose moisture-field=….",
      );
    const value = mergeSeason(site.plan, health.season);
    source.edit("Take the season from the logs", [{ kind: "set", part: "season", value }]);
  }

  if (options.json) printJson(health);
  else printHealth(health);
  for (const note of health.notes) warn(`Note: ${note}`);
  if (options.applySeason) warn(`Stored ${counted(days, "day")} of water content in ${path}.`);
  else if (days > 0 && !options.json)
    warn(
      `The nodes reported water content on ${counted(days, "day")}. Add --apply-season to make that the season.`,
    );
}

function printHealth(health: Health): void {
  const period = health.from ? `, ${formatTime(health.from)} to ${formatTime(health.to)} UTC` : "";
  print(`${listed(health.logs)}${period}\n${summariseVerdicts(health)}\n`);
  printTable(
    [
      "Node",
      "Verdict",
      "Received",
      "Missed",
      "Resets",
      "Delivery",
      "Headroom dB",
      "Predicted dB",
      "Last heard",
    ],
    health.nodes.map((node) => [
      node.name,
      VERDICT_LOOKS[node.verdict].label,
      ...[node.received, node.missed, node.resets].map((count) => formatNumber(count)),
      formatDelivery(node.delivery),
      formatMargin(node.headroomDb),
      formatMargin(node.predictedHeadroomDb),
      formatTime(node.lastHeard),
    ]),
  );
  const outages = health.gateways.flatMap(({ name, outages: own }) =>
    own.map((each) => `${name} was out from ${formatOutage(each)}.`),
  );
  const findings = health.nodes.flatMap(({ name, cause, warnings }) =>
    [...(cause ? [`${cause.text} ${cause.remedy}`] : []), ...warnings.map(({ message }) => message)].map(
      (text) => ({ name, text }),
    ),
  );
  const lines = [...Map.groupBy(findings, ({ text }) => text)].map(
    ([text, same]) =>
      `${listed(
        same.map(({ name }) => name),
        8,
      )}: ${text}`,
  );
  for (const block of [outages, lines]) if (block.length > 0) print(`\n${block.join("\n")}`);
}
