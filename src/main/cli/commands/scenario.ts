import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { billOfMaterials, formatCost } from "../../../sim/design/cost.ts";
import type { Project } from "../../../sim/plan/project.ts";
import type { Change } from "../../../sim/plan/project-changes.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { scenarioOption } from "../options.ts";
import { print, printJson, printTable } from "../output.ts";

interface Options {
  scenario?: string;
  switch?: boolean;
  json?: boolean;
}

type Edit = { label: string; changes: Change[]; done: string };

export function define(command: Command): void {
  command.description("list, copy, rename, switch or remove a project's scenarios");
  const verb = (name: string, description: string) =>
    command
      .command(name, { isDefault: name === "list" })
      .description(description)
      .argument("<project>", "a .loamlink project")
      .option("--json", "print the scenarios as JSON");

  verb("list", "list the scenarios").action((path: string, options: Options) => run(path, options));

  verb("copy", "copy the current scenario")
    .argument("<name>", "the copy's name")
    .addOption(scenarioOption())
    .option("--switch", "make the copy the current scenario")
    .action((path: string, name: string, options: Options) =>
      run(path, options, ({ current }) => {
        const from = options.scenario ?? current;
        const changes: Change[] = [
          { kind: "switchScenario", name: from },
          { kind: "addScenario", name },
          { kind: "switchScenario", name: options.switch ? name.trim() : current },
        ];
        return { label: `Duplicate ${from}`, changes, done: `Copied "${from}" to "${name.trim()}".` };
      }),
    );

  verb("rename", "give a scenario another name")
    .argument("<name>", "its name now")
    .argument("<new-name>", "its new name")
    .action((path: string, from: string, to: string, options: Options) =>
      run(path, options, () => ({
        label: `Rename ${from}`,
        changes: [{ kind: "renameScenario", from, to }],
        done: `Renamed "${from}" to "${to.trim()}".`,
      })),
    );

  verb("switch", "choose the scenario that the window shows and commands use")
    .argument("<name>", "the scenario")
    .action((path: string, name: string, options: Options) =>
      run(path, options, () => ({
        label: `Switch to ${name}`,
        changes: [{ kind: "switchScenario", name }],
        done: "",
      })),
    );

  verb("remove", "remove a scenario; Undo in the window brings it back")
    .argument("<name>", "the scenario")
    .action((path: string, name: string, options: Options) =>
      run(path, options, () => ({
        label: `Delete ${name}`,
        changes: [{ kind: "removeScenario", name }],
        done: `Removed "${name}".`,
      })),
    );
}

async function run(path: string, { json }: Options, editOf?: (project: Project) => Edit): Promise<void> {
  if (/\.json$/i.test(path)) throw new InputError(`${path} is one plan; only a project has scenarios.`);
  const { ProjectFile } = await import("../../project/project-file.ts");
  using file = new ProjectFile(path);
  const edit = editOf?.(file.project);
  if (edit) file.edit(edit.label, edit.changes);

  const { current } = file.project;
  const scenarios = file.project.scenarios.map(({ name, plan }) => {
    const { total: cost, currency } = billOfMaterials(plan);
    return { name, gateways: plan.gateways.length, nodes: nodeCount(plan), cost, currency };
  });
  if (json) printJson({ current, scenarios });
  else if (edit) print(`${edit.done} The current scenario is "${current}".`.trim());
  else
    printTable(
      ["Scenario", "Gateways", "Nodes", "Cost"],
      scenarios.map(({ name, gateways, nodes, cost, currency }) => [
        name === current ? `${name} (current)` : name,
        formatNumber(gateways),
        formatNumber(nodes),
        formatCost(cost, currency),
      ]),
    );
}
