import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { compare, type Comparison, type NodeState } from "../../../sim/compare/compare.ts";
import { cautionsOf, differenceInWords, figureRows } from "../../../sim/compare/words.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Project } from "../../../sim/plan/project.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { evaluate } from "../../../sim/results/evaluate.ts";
import { takesPlan, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";

interface Options extends PlanOptions {
  json?: boolean;
}

const MAX_NODES_LISTED = 40;

export function define(command: Command): void {
  takesPlan(command)
    .description("compare two scenarios, or two plans: reliable nodes, headroom, DER, battery life and cost")
    .argument("[scenario]", "the scenario, or the plan's file, to set against the current one")
    .argument("[second]", "with two names, those two are compared")
    .option("--json", "print the comparison as JSON")
    .action(async (path: string, one: string | undefined, two: string | undefined, options: Options) => {
      const sides = await openSides(path, [one ?? [], two ?? []].flat(), options);
      const [first, second] = await withProgress("Simulating", (progress) =>
        sides.map(({ name, site, measurements }, side) => ({
          name,
          plan: site.plan,
          ...evaluate(site, { measurements, progress: (fraction) => progress((side + fraction) / 2) }),
        })),
      );
      const comparison = compare(first, second);
      if (options.json) printJson(comparison);
      else printComparison(comparison);
      for (const caution of cautionsOf(comparison)) warn(`Warning: ${caution}`);
      for (const { name, problems } of [first, second])
        for (const { severity, message } of problems)
          if (severity === "warning") warn(`In "${name}": ${message}`);
    });
}

async function openSides(
  path: string,
  names: string[],
  options: Options,
): Promise<{ name: string; site: Site; measurements: Measurement[] }[]> {
  if (names.length === 2 && options.scenario !== undefined)
    throw new InputError("Two scenarios are named already, so leave out --scenario.");
  using first = await openPlan(path, {
    ...options,
    scenario: names.length === 2 ? names[0] : options.scenario,
  });
  const { project } = first;
  const other = names.at(-1) ?? onlyOther(project);
  const isFile = /\.(?:json|loamlink)$/i.test(other) && !project.scenarios.some(({ name }) => name === other);
  using second = await openPlan(isFile ? other : path, { ...options, scenario: isFile ? undefined : other });
  return [
    { name: isFile ? path : project.current, site: first.site, measurements: project.measurements },
    { name: other, site: second.site, measurements: second.project.measurements },
  ];
}

function onlyOther({ scenarios, current }: Project): string {
  const others = scenarios.map(({ name }) => name).filter((name) => name !== current);
  if (others.length === 1) return others[0];
  const quoted = others.map((name) => `"${name}"`);
  throw new InputError(
    others.length === 0
      ? 'There is only one scenario. Make another with "loamlink scenario copy", or name a second plan\'s file.'
      : `Name the scenario to set against "${current}": ${listed(quoted, 10, "or")}.`,
  );
}

const stateInWords = (state: NodeState | null) =>
  state
    ? `${state.status} (DER ${formatDer(state.der)}, ${formatMargin(state.marginAtHighestSfDb)} dB)`
    : "absent";

function printComparison(comparison: Comparison): void {
  const { first, second, differences, changedNodes } = comparison;
  printTable(
    ["", first.name, second.name, "Change", ""],
    figureRows(comparison).map((row) => [row.label, row.first, row.second, row.change, row.verdict ?? ""]),
  );
  print(differences.length > 0 ? `\nWhat differs in "${second.name}":` : "\nThe two plans are the same.");
  for (const { subject, change } of differences.map((each) => differenceInWords(each)))
    print(`  ${subject}: ${change}`);
  if (first.der === null || second.der === null) return;
  if (changedNodes.length === 0) return print("\nNo node changes its status.");
  print(
    `\n${counted(changedNodes.length, "node changes its", "nodes change their")} status (with their headroom):`,
  );
  printTable(
    ["Node", first.name, second.name],
    changedNodes
      .slice(0, MAX_NODES_LISTED)
      .map((node) => [node.name, stateInWords(node.first), stateInWords(node.second)]),
  );
  if (changedNodes.length > MAX_NODES_LISTED) print("--json lists them all.");
}
