import { counted } from "../../sim/base/words.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan, Soil } from "../../sim/plan/plan.ts";
import { textureSoil } from "../../sim/plan/textures.ts";
import type { Columns } from "./columns.ts";
import type { ImportContext } from "./importer.ts";
import type { Made } from "./items.ts";
import { findTexture } from "./soil-columns.ts";

type Link = { name: string; soil?: string; awaitedSoil?: string | null };

/** The soils' names by what a row may call them, in small letters. Profile 3 is stored as "Soil 3". */
function byWantedName(soils: readonly Soil[]): Map<string, string> {
  return new Map([
    ...soils.map(({ name }) => [name.toLowerCase().replace(/^soil (?=\d+$)/, ""), name] as const),
    ...soils.map(({ name }) => [name.toLowerCase(), name] as const),
  ]);
}

/** Gives the soils that a step of an import brings to the fields and nodes that named them earlier. */
export function linkAwaitedSoils(plan: Plan, context: ImportContext): PlanChange[] {
  if (plan.soils === context.plan.soils) return [];
  const known = byWantedName(plan.soils);
  return (["fields", "nodes"] as const).flatMap((list): PlanChange[] => {
    const items = plan[list].flatMap(({ name, awaitedSoil }) => {
      const soil = awaitedSoil && known.get(awaitedSoil.toLowerCase());
      return soil ? [{ name, soil, awaitedSoil: null }] : [];
    });
    if (items.length === 0) return [];
    context.note("", `Gave ${counted(items.length, list.slice(0, -1))} the soil that an earlier file named.`);
    return [{ kind: "updateEach", list, items }];
  });
}

/** Gives items the soils that their rows name. An unknown soil is made if its name holds a USDA texture. */
export function linkNamedSoils(
  list: "fields" | "nodes",
  made: Pick<Made, "rows" | "names">,
  columns: Columns,
  plan: Plan,
  context: ImportContext,
): PlanChange[] {
  const known = byWantedName(plan.soils);
  const waiting = new Set(plan[list].flatMap(({ name, awaitedSoil }) => (awaitedSoil ? name : [])));
  const changes: PlanChange[] = [];
  const items = made.rows.flatMap((row, index): Link[] => {
    const wanted =
      columns.cell(row, "soil") === undefined ? undefined : columns.text(row, "soil")!.slice(0, 200).trim();
    if (!wanted) return [];
    const texture = !known.has(wanted.toLowerCase()) && findTexture(wanted);
    if (texture) {
      changes.push({
        kind: "add",
        list: "soils",
        items: [
          {
            name: wanted,
            layers: [
              { ...textureSoil(texture.name), estimated: ["sandPct", "clayPct", "bulkDensity", "vwcPct"] },
            ],
          },
        ],
      });
      known.set(wanted.toLowerCase(), wanted);
      context.note("", `Made the soil "${wanted}" with the usual values of ${texture.name}.`);
    }
    const soil = known.get(wanted.toLowerCase());
    const name = made.names[index];
    if (soil) return [{ name, soil, ...(waiting.has(name) && { awaitedSoil: null }) }];
    context.note(
      row.where,
      `The plan has no soil named "${wanted}", so none was set. It will be, once you import that soil.`,
    );
    return [{ name, awaitedSoil: wanted }];
  });
  return items.length > 0 ? [...changes, { kind: "updateEach", list, items }] : [];
}
