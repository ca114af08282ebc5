import { listed } from "../../sim/base/words.ts";
import { unitsIn } from "./headings.ts";
import type { ColumnSpec, ImportContext } from "./importer.ts";
import { UNITS, type Unit } from "./quantities.ts";
import { PartError } from "./rows.ts";

export const symbols = (units: Unit[]) =>
  listed(
    units.map(({ symbol }) => symbol),
    10,
    "or",
  );

/** The unit of a column's bare numbers, from its heading or else the `largest` of them. In doubt, the user is asked. */
export function evidentUnit(
  { spec, heading, unit: stated }: { spec: ColumnSpec; heading: string; unit?: Unit },
  largest: number,
  context: ImportContext,
): Unit {
  const all = UNITS[spec.quantity!];
  const ask = (doubt: string, units: Unit[]) => {
    context.findings.columns[spec.key].unit = undefined;
    return new PartError(
      `"${heading}" ${doubt}: its values, up to ${largest}, could be in ${symbols(units)}. Choose the unit (--unit ${spec.key}=${units[0].symbol}).`,
    );
  };
  const named = spec.quantity === "length" ? unitsIn(heading, spec) : [];
  if (named.length > 1) throw ask("names two units", named);
  // A spreadsheet shows 21% for the number 0.21, so a heading that says % can stand over fractions.
  if (stated?.symbol === "%" && largest > 0 && largest < 1)
    throw ask("says percent, but holds nothing over 1", [all[1], all[0]]);
  if (stated || !spec.unstated) return stated ?? all[0];

  const [min, max] = spec.unstated.largest;
  const usual = spec.unstated.units.map((symbol) => all.find((unit) => unit.symbol === symbol)!);
  const possible = usual.filter(({ factor }) => largest * factor <= max);
  const likely = possible.filter(({ factor }) => largest * factor >= min);
  if (likely.length > 1) throw ask("gives no unit", likely);
  if (possible.length === 0 && usual.length > 1 && spec.quantity !== "percent")
    throw ask("gives no unit", usual);
  const unit = likely[0] ?? possible[0] ?? usual[0];
  context.note("", `"${heading}" gives no unit; read as ${unit.symbol} (--unit ${spec.key}=…).`);
  return unit;
}
