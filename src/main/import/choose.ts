import { InputError } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { nearest } from "../../sim/plan/schema/values.ts";
import { cellText } from "./cells.ts";
import { findHeading } from "./columns.ts";
import { recogniseColumns } from "./headings.ts";
import type { Importer, Part } from "./importer.ts";
import { ALL_CHOICES, ALL_COLUMNS, IMPORTERS } from "./kinds.ts";
import { nameKey } from "./match.ts";
import { hasPositions } from "./positions.ts";
import type { ImportOptions } from "./report.ts";
import type { Step } from "./step.ts";

const SAMPLE_ROWS = 1000;

/** Refuses a kind, a column key or a choice that does not exist. */
export function checkOptions(options: ImportOptions): void {
  const check = (word: string, known: string[], what: string) => {
    if (!known.includes(word))
      throw new InputError(`"${word}" is not ${what}. Did you mean "${nearest(word, known)}"?`);
  };
  const kinds = IMPORTERS.map(({ kind }) => kind);
  const keys = ALL_COLUMNS.map(({ key }) => key);
  for (const { kind, columns, units, choices } of [options, ...Object.values(options.parts ?? {})]) {
    if (kind && kind !== "skip") check(kind, kinds, `a kind of import (${listed(kinds, 20, "or")})`);
    for (const key of Object.keys({ ...columns, ...units }))
      check(key, keys, "something that a column can hold");
    for (const { key, options: allowed } of ALL_CHOICES)
      if (choices?.[key])
        check(
          choices[key],
          allowed.map(({ value }) => value),
          `a choice for ${key}`,
        );
  }
}

/** Settles what each part is taken for. One that fits nothing is an error, unless its file brings something else. */
export function chooseImporters(
  steps: Step[],
  options: ImportOptions,
  hasOtherFiles: boolean,
  plan: Plan,
): void {
  for (const [file, own] of Map.groupBy(steps, (step) => step.file)) {
    const parts = own.filter((step) => step.part);
    const statedKinds = new Set(parts.map(({ part }) => statedKindOf(part!)));
    const unwanted: [Step, string][] = [];
    for (const step of parts) {
      const part = step.part!;
      const isEmpty = part.type === "records" && part.rows.length === 0;
      const isLines = part.type === "records" && part.shape === "lines";
      const scores = new Map(
        IMPORTERS.map((each) => [
          each,
          isEmpty || (isLines && !each.takesLines) ? 0 : each.claims(part, file.name),
        ]),
      );
      const updated = isEmpty
        ? undefined
        : findUpdated(part, plan, options.columns?.name ?? options.parts?.[step.id]?.columns?.name);
      if (updated) scores.set(updated, Math.max(scores.get(updated)!, 2));
      step.candidates = IMPORTERS.filter((each) => scores.get(each)! > 0).sort(
        (a, b) => scores.get(b)! - scores.get(a)!,
      );
      const picked = options.parts?.[step.id]?.kind;
      if (picked === "skip") continue;

      // Asking for nodes from a file that says which of its rows are nodes gets only those.
      const stated = statedKindOf(part);
      const asked = picked ?? options.kind;
      const otherwiseStated = !picked && asked && stated && stated !== asked && statedKinds.has(asked);
      const best = step.candidates.find((each) =>
        [each.kind, each.broaderKind ?? each.kind].includes((asked ?? stated)!),
      );
      const likeliest = scores.get(step.candidates[0])! > 1 ? step.candidates[0] : undefined;
      step.importer = otherwiseStated
        ? undefined
        : asked
          ? best
          : (best ?? likeliest ?? columnsGiven(step, options));
      if (!step.importer) unwanted.push([step, explainMisfit(part, asked, step.candidates)]);
    }
    const spare = (file.packed && hasOtherFiles) || parts.length > unwanted.length;
    for (const [step, reason] of unwanted)
      if (spare) step.notes.push(...placesOf(step.part!).map((where) => ({ where, text: reason })));
      else step.error = reason.replace(/^Skipped: a/, "A");
  }
}

/** Lines that are left out are named, since one of them may have been meant as a boundary. */
const placesOf = (part: Part) =>
  part.type === "records" && part.shape === "lines" ? part.rows.map(({ where }) => where) : [""];

/** For a table with no positions, the importer of the plan's items that most of its rows name. */
function findUpdated(part: Part, plan: Plan, nameHeading?: string): Importer | undefined {
  if (part.type !== "records" || part.shape || hasPositions(part)) return undefined;
  const counts = IMPORTERS.filter(({ updates }) => updates && plan[updates].length > 0).map((importer) => {
    const at = nameHeading
      ? findHeading(part.headings, nameHeading)
      : (recogniseColumns(part.headings, importer.columns!).get("name")?.index ?? 0);
    const names = new Set(plan[importer.updates!].map(({ name }) => nameKey(name)));
    const stated = new Set(
      part.rows.slice(0, SAMPLE_ROWS).map(({ cells }) => nameKey(cellText(cells[at] ?? null))),
    );
    const columns = recogniseColumns(part.headings, importer.columns!).size;
    return { importer, columns, count: [...stated].filter((name) => names.has(name)).length };
  });
  const [best] = counts.sort((a, b) => b.count - a.count || b.columns - a.columns);
  return best?.count >= Math.min(part.rows.length, SAMPLE_ROWS) / 2 ? best.importer : undefined;
}

const statedKindOf = (part: Part) => (part.type === "records" ? part.statedKind : undefined);

/** A table whose position columns the user has named holds nodes, like any other table of points. */
function columnsGiven(step: Step, options: ImportOptions): Importer | undefined {
  const columns = { ...options.columns, ...options.parts?.[step.id]?.columns };
  const placed = columns.lat ?? columns.easting ?? columns.position;
  return placed ? step.candidates.find(({ kind }) => kind === "nodes") : undefined;
}

function explainMisfit(part: Part, asked: string | undefined, candidates: Importer[]): string {
  if (part.type === "records" && part.skipReason) return part.skipReason;
  if (part.type === "records" && part.rows.length === 0)
    return part.headings.length > 0 && !part.headless && !part.crs
      ? "It has a header but no rows."
      : `It holds nothing that can be used. ${part.notes.at(-1)?.text ?? ""}`.trim();
  if (part.type === "records" && part.shape === "lines")
    return "Skipped: a line that does not come back to its start is not a boundary. It can be a belt of trees, as an obstacle (--as obstacles).";
  if (asked) return `It holds ${contentOf(part, candidates)}, which cannot be taken for ${asked} here.`;
  if (part.type !== "records") return "It holds nothing that a plan can use.";
  const headings = listed(
    part.headings.map((heading) => `"${heading.slice(0, 40)}"`),
    8,
  );
  return `It has no columns for a position (latitude and longitude, or easting and northing), a soil (sand and clay) or a season (date and water content), only ${headings}. Say what it holds (--as) and in which columns (--column lat=… --column lon=…).`;
}

function contentOf(part: Part, candidates: Importer[]): string {
  if (part.type === "asset")
    return part.staged.asset.kind === "terrain" ? "elevations" : "a photograph or map";
  if (part.type !== "records") return `a ${candidates[0]?.label.toLowerCase() ?? part.type}`;
  return part.statedKind ?? (part.shape === "areas" ? "polygons" : (part.shape ?? "a table"));
}
