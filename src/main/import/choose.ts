import { InputError } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import { nearest } from "../../sim/plan/schema/values.ts";
import type { Importer, Part } from "./importer.ts";
import { ALL_CHOICES, ALL_COLUMNS, IMPORTERS } from "./kinds.ts";
import type { ImportOptions } from "./report.ts";
import type { Step } from "./step.ts";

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
export function chooseImporters(steps: Step[], options: ImportOptions, hasOtherFiles: boolean): void {
  for (const [file, own] of Map.groupBy(steps, (step) => step.file)) {
    const parts = own.filter((step) => step.part);
    const statedKinds = new Set(parts.map(({ part }) => statedKindOf(part!)));
    const unwanted: [Step, string][] = [];
    for (const step of parts) {
      const part = step.part!;
      const isEmpty = part.type === "records" && part.rows.length === 0;
      const scores = new Map(IMPORTERS.map((each) => [each, isEmpty ? 0 : each.claims(part, file.name)]));
      step.candidates = IMPORTERS.filter((each) => scores.get(each)! > 0).sort(
        (a, b) => scores.get(b)! - scores.get(a)!,
      );
      const picked = options.parts?.[step.id]?.kind;
      if (picked === "skip") continue;

      // Asking for nodes from a file that says which of its rows are nodes gets only those.
      const stated = statedKindOf(part);
      const asked = picked ?? options.kind;
      const otherwiseStated = !picked && asked && stated && stated !== asked && statedKinds.has(asked);
      const best = step.candidates.find((each) => each.kind === (asked ?? stated));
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
      if (spare) step.notes.push({ where: "", text: reason });
      else step.error = reason;
  }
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
