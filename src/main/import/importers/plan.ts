import { dirname, resolve } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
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
import { defaultSoilOf, keepDefaultSoil } from "../../../sim/soil/default-soil.ts";
import { baseName } from "../../formats/companions.ts";
import { readFiles } from "../../formats/read-file.ts";
import type { Dataset } from "../../formats/reader.ts";
import { addAsset } from "../assets.ts";
import type { Converted, ImportContext, Importer } from "../importer.ts";
import { matchByName } from "../match.ts";
import { distinctNames, merge, toMatch, type Incoming } from "../merge.ts";

/** Lists that other items refer to, and that lie nowhere. */
const PRESETS: ListName[] = ["soils", "devices", "gatewayModels", "batteries"];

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
      const given = items as Incoming<ListName>[];
      // A plan's items refer to one another by their exact names.
      const matches = matchByName(...toMatch(list, given, context.plan));
      return items.length > 0 ? [merge(list, given, "", context, matches)] : [];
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
  if (plan.soils.length > 0 && plan.defaultSoil === "first" && !takesDefaultSoil(context.plan))
    plan = same(defaultSoilOf(context.plan), plan.soils[0]) ? plan : spellOutDefaultSoil(plan);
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

const isEmpty = (plan: Plan) => LIST_NAMES.every((list) => PRESETS.includes(list) || plan[list].length === 0);

/** Whether no place of the project stands on its default soil yet, so that the incoming plan's can be it. */
const takesDefaultSoil = (project: Plan) =>
  project.soils.length === 0 && isEmpty(project) && project.scatter.length === 0;

/** Names the first soil wherever the plan only implies it. */
function spellOutDefaultSoil(plan: Plan): Plan {
  const { name: soil } = plan.soils[0];
  const fields = plan.fields.map((field) => ({ ...field, soil: field.soil ?? soil }));
  const soils = new SiteSoils({ ...plan, fields });
  const nodes = plan.nodes.map((node) => (soils.nameAt(node) === null ? { ...node, soil } : node));
  return { ...plan, fields, nodes };
}

/** What the file states replaces the project's. A project that holds anything keeps its name and its scatters. */
function partChanges(stated: PlanInput, plan: Plan, context: ImportContext): PlanChange[] {
  const present = context.plan;
  const defaultSoil: PlanChange[] =
    plan.soils.length === 0
      ? []
      : takesDefaultSoil(present)
        ? [{ kind: "set", part: "defaultSoil", value: plan.defaultSoil }]
        : keepDefaultSoil(present);
  return PART_NAMES.flatMap((part): PlanChange[] => {
    if (part === "defaultSoil") return defaultSoil;
    if (stated[part] === undefined || (part === "name" && !isEmpty(present))) return [];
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
  // Terrain that came along is read as any other file is.
  const given = new Set(context.fileNames.flatMap((name) => name.toLowerCase().split(/[\\/]/)));
  const names = [plan.terrain ?? []].flat().filter((name) => !given.has(baseName(name).toLowerCase()));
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
