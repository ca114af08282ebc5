import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { textureSoil } from "../../sim/plan/textures.ts";
import type { Columns } from "./columns.ts";
import type { ImportContext } from "./importer.ts";
import type { Made } from "./items.ts";
import { findTexture } from "./soil-columns.ts";

/** Gives items the soils that their rows name. An unknown soil is made if its name holds a USDA texture. */
export function linkNamedSoils(
  list: "fields" | "nodes",
  made: Pick<Made, "rows" | "names">,
  columns: Columns,
  plan: Plan,
  context: ImportContext,
): PlanChange[] {
  const known = new Map(plan.soils.map(({ name }) => [name.toLowerCase(), name]));
  const changes: PlanChange[] = [];
  const items = made.rows.flatMap((row, index) => {
    const wanted =
      columns.cell(row, "soil") === undefined ? undefined : columns.text(row, "soil")!.slice(0, 200).trim();
    if (!wanted) return [];
    const texture = !known.has(wanted.toLowerCase()) && findTexture(wanted);
    if (texture) {
      changes.push({
        kind: "add",
        list: "soils",
        items: [{ name: wanted, layers: [textureSoil(texture.name)] }],
      });
      known.set(wanted.toLowerCase(), wanted);
      context.note("", `Made the soil "${wanted}" with the usual values of ${texture.name}.`);
    }
    const soil = known.get(wanted.toLowerCase());
    if (!soil) context.note(row.where, `The plan has no soil named "${wanted}", so none was set.`);
    return soil ? [{ name: made.names[index], soil }] : [];
  });
  return items.length > 0 ? [...changes, { kind: "updateEach", list, items }] : [];
}
