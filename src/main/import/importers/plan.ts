import { dirname, resolve } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import {
  LIST_NAMES,
  PART_NAMES,
  parsePlan,
  type ListName,
  type Plan,
  type PlanInput,
} from "../../../sim/plan/plan.ts";
import { followRename } from "../../../sim/plan/references.ts";
import { upgradePlan } from "../../../sim/plan/upgrade.ts";
import { readFiles } from "../../formats/read-file.ts";
import type { Dataset } from "../../formats/reader.ts";
import { addAsset } from "../assets.ts";
import type { Converted, ImportContext, Importer } from "../importer.ts";
import { distinctNames, merge, type Incoming } from "../merge.ts";

/** Lists that other items refer to, and that lie nowhere. */
const PRESETS: ListName[] = ["soils", "devices", "batteries"];

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export const importer: Importer = {
  kind: "plan",
  label: "Plan",
  order: 0,
  claims: (part) => (part.type === "plan" ? 2 : 0),

  async convert(part, context) {
    const stated = upgradePlan((part as Dataset<"plan">).json) as PlanInput;
    const plan = resolveClashes(parsePlan(stated), context);
    const lists = LIST_NAMES.flatMap((list) => {
      const present = new Set(
        PRESETS.includes(list) ? context.plan[list].map((item) => JSON.stringify(item)) : [],
      );
      const items = plan[list]
        .filter((item) => present.size === 0 || !present.has(JSON.stringify(item)))
        .map(({ name, ...values }) => ({ where: `"${name}"`, name, values }));
      return items.length > 0 ? [merge(list, items as Incoming<ListName>[], "", context)] : [];
    });
    const all: Converted[] = [...lists, ...(await terrainOf(plan, context))];
    return {
      summary:
        all.length > 0
          ? `a plan with ${listed(
              all.map(({ summary }) => summary),
              12,
            )}`
          : "a plan",
      changes: [...partChanges(stated, plan, context), ...all.flatMap(({ changes }) => changes)],
      staged: all.flatMap(({ staged }) => staged ?? []),
    };
  },
};

/** Keeps the incoming plan's meaning beside what the project has: its fields and nodes keep their own soils. */
function resolveClashes(plan: Plan, context: ImportContext): Plan {
  const [first] = plan.soils;
  if (first && context.plan.soils.length > 0 && !same(context.plan.soils[0], first))
    plan = { ...plan, fields: plan.fields.map((field) => ({ ...field, soil: field.soil ?? first.name })) };
  for (const list of context.update ? [] : PRESETS) {
    const present = new Map(context.plan[list].map((item) => [item.name, item]));
    const distinct = distinctNames([...present.keys(), ...plan[list].map(({ name }) => name)]);
    for (const item of plan[list].filter(
      (each) => present.has(each.name) && !same(present.get(each.name), each),
    )) {
      const name = distinct(item.name);
      context.findings.existing++;
      context.note("", `The project has another "${item.name}", so the plan's is named "${name}".`);
      const items = plan[list].map((each) => (each.name === item.name ? { ...each, name } : each));
      plan = followRename({ ...plan, [list]: items }, list, item.name, name);
    }
  }
  return plan;
}

/** What the file states replaces the project's. A project that holds anything keeps its name and its scatters. */
function partChanges(stated: PlanInput, plan: Plan, context: ImportContext): PlanChange[] {
  const present = context.plan;
  const isEmpty = LIST_NAMES.every((list) => PRESETS.includes(list) || present[list].length === 0);
  return PART_NAMES.filter((part) => stated[part] !== undefined).flatMap((part): PlanChange[] => {
    if (part === "name" && !isEmpty) return [];
    if (part === "settings") {
      const keys = Object.keys(stated.settings!) as (keyof Plan["settings"])[];
      const changed = keys.filter((key) => !same(plan.settings[key], present.settings[key]));
      if (changed.length > 0) context.note("", `Its settings replace the project's: ${listed(changed, 12)}.`);
      return [
        { kind: "settings", values: Object.fromEntries(changed.map((key) => [key, plan.settings[key]])) },
      ];
    }
    const kept = context.update
      ? []
      : present.scatter.filter((old) => !plan.scatter.some((each) => same(each, old)));
    if (part === "season" && plan.season.length === 0) return [];
    return [
      {
        kind: "set",
        part,
        value: part === "scatter" ? [...kept, ...plan.scatter] : plan[part],
      } as PlanChange,
    ];
  });
}

async function terrainOf(plan: Plan, context: ImportContext): Promise<Converted[]> {
  const names = [plan.terrain ?? []].flat();
  if (names.length === 0) return [];
  if (!context.file.local) {
    context.note("", `The terrain that it names (${listed(names)}) was not read. Import that as well.`);
    return [];
  }
  const files = names.map((name) => ({ name, path: resolve(dirname(context.file.path), name) }));
  const { scratchDir, progress, options } = context;
  const siteBounds = boundsOf([...plan.fields, ...plan.nodes, ...plan.gateways]) ?? context.siteBounds;
  const read = await readFiles(files, { ...options, kind: "terrain", scratchDir, progress, siteBounds });
  return read.flatMap(({ file, datasets }) =>
    datasets.map((dataset) => {
      if (dataset.type !== "asset" || dataset.staged.asset.kind !== "terrain")
        throw new InputError(`It names ${file.name} as its terrain, but that file holds no elevations.`);
      for (const { text } of dataset.notes) context.note(file.name, text);
      return addAsset(dataset.staged, context);
    }),
  );
}
