import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatChance, formatDer, formatMargin } from "../../../sim/base/figures.ts";
import type { UnitSystem } from "../../../sim/base/units.ts";
import { groundProblems } from "../../../sim/checks/ground.ts";
import { advise } from "../../../sim/design/advice/advise.ts";
import type { NodeAdvice } from "../../../sim/design/advice/types.ts";
import {
  deepestInWords,
  effectInWords,
  gainInWords,
  limitInWords,
} from "../../../sim/design/advice/words.ts";
import { collect, numberIn, takesPlan, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, warn, warnOfProblems, withProgress } from "../output.ts";
import { openPlan, warnOfUnstored } from "../plan-source.ts";

interface Options extends PlanOptions {
  node?: string[];
  all?: boolean;
  confirm?: boolean;
  apply?: number;
  units: UnitSystem;
  json?: boolean;
}

export function define(command: Command): void {
  takesPlan(command)
    .description("say what would make each node reliable, and how deep it can go")
    .option("--node <name>", "only this node, with each piece of advice simulated; may be repeated", collect)
    .option("--all", "reliable nodes too")
    .option("--confirm", "simulate each piece of advice, which is slow for many nodes")
    .option(
      "--apply <n>",
      "apply the advice with this number to the one --node",
      numberIn(1, 20, { whole: true }),
    )
    .option("--units <units>", "metric or us", wordIn(["metric", "us"]), "metric")
    .option("--json", "print the result as JSON")
    .action(async (path: string, options: Options) => {
      const { node, all, apply, units } = options;
      if (apply && node?.length !== 1) throw new InputError("--apply needs exactly one --node.");
      using source = await openPlan(path, options);
      const { site } = source;
      if (site.plan.nodes.length === 0) throw new InputError("The plan has no named nodes to advise on.");
      if (site.plan.gateways.length === 0)
        throw new InputError('The plan has no gateway yet. Add one, or let "loamlink optimize" place them.');
      const names = node ?? (all ? site.plan.nodes.map(({ name }) => name) : undefined);
      const confirm = options.confirm || node !== undefined;
      const nodes = await withProgress("Advising", (progress) =>
        advise(site, { names, confirm, units, progress, measurements: source.project.measurements }),
      );

      if (apply) {
        const chosen = nodes[0].advice[apply - 1];
        if (!chosen) throw new InputError(`There is no advice number ${apply} for ${nodes[0].name}.`);
        await source.editPlan(`${nodes[0].name}: ${chosen.label}`, chosen.changes);
        warn(`Applied to ${path}: ${chosen.label}.`);
        warnOfUnstored(options);
      }
      warnOfProblems(groundProblems(site));
      if (options.json) printJson({ nodes });
      else print(nodes.map((each) => inWords(each, units)).join("\n\n") || "Every named node is reliable.");
    });
}

function inWords(node: NodeAdvice, units: UnitSystem): string {
  const { name, status, headroomDb, chance, der, advice } = node;
  return [
    `${name}: ${status}, headroom ${formatMargin(headroomDb)} dB, chance ${formatChance(chance)}, DER ${formatDer(der)}`,
    `${limitInWords(node)} ${deepestInWords(node, units)}`.trim(),
    ...advice.map(
      (piece, i) =>
        `${i + 1}. ${piece.label} (${gainInWords(piece, node)}). ${effectInWords(piece)}. ${piece.detail}`,
    ),
  ]
    .filter(Boolean)
    .join("\n  ");
}
