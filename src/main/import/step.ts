import { boundsOf, type Boundary } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { DifferenceGroup } from "../../sim/plan/differences.ts";
import type { Change } from "../../sim/plan/project-changes.ts";
import type { AskedChoice } from "../formats/choices.ts";
import type { FoundFile } from "../formats/read-file.ts";
import type { Note } from "../formats/reader.ts";
import { cellText } from "./cells.ts";
import type { Converted, Findings, ImportContext, Importer, Part } from "./importer.ts";
import { mergeNotes } from "./notes.ts";
import { UNITS } from "./quantities.ts";
import type { PartReport } from "./report.ts";

const SAMPLE_ROWS = 4;
/** The preview draws no more than this many of a part's points or outlines. */
const MAX_PLACES = 10_000;

/** One part on its way through an import. It has no `part` if its file was skipped or could not be read. */
export interface Step {
  id: string;
  file: FoundFile;
  part?: Part;
  /** Those that could take it, the likeliest first. */
  candidates: Importer[];
  importer?: Importer;
  context?: ImportContext;
  converted?: Converted;
  differences: DifferenceGroup[];
  error?: string;
  notes: Note[];
  findings: Findings;
  /** What the file's reader asked, kept with the file's first part, and what the importer asked. */
  asked: Record<"file" | "part", Map<string, AskedChoice>>;
}

export function newStep(file: FoundFile, id: string, part?: Part): Step {
  const findings = { columns: {}, existing: 0, repeated: false, badRows: 0 };
  const asked = { file: new Map(), part: new Map() };
  return {
    id,
    file,
    part,
    candidates: [],
    differences: [],
    notes: [...(part?.notes ?? [])],
    findings,
    asked,
  };
}

export function reportOf({
  id,
  file,
  part,
  candidates,
  importer,
  converted,
  error,
  notes,
  findings,
  asked,
  differences,
}: Step): PartReport {
  const records = part?.type === "records" ? part : part?.type === "pointCloud" ? part.sample : undefined;
  const places = converted ? (converted.places ?? converted.changes.flatMap(placesOf)) : [];
  const step = Math.ceil(places.length / MAX_PLACES);
  return {
    ...findings,
    id,
    file: file.name,
    layer: part?.layer,
    content: !part ? null : !records ? "other" : records.shape ? "features" : "table",
    kind: importer?.kind ?? null,
    kinds: candidates.map(({ kind, label }) => ({ kind, label })),
    summary: error ? "cannot be imported" : (converted?.summary ?? "skipped"),
    areaM2: converted?.areaM2,
    error,
    notes: mergeNotes(notes),
    crs: findings.crs ?? part?.crs,
    encoding: part?.encoding,
    headings: records?.headings ?? [],
    sample:
      records?.rows
        .slice(0, SAMPLE_ROWS)
        .map(({ cells }) => cells.map((cell) => cellText(cell).slice(0, 60))) ?? [],
    columns: (importer?.columns ?? []).map(({ key, label, quantity }) => ({
      key,
      label,
      ...findings.columns[key],
      units: quantity ? UNITS[quantity].map(({ symbol }) => symbol) : [],
    })),
    choices: importer?.choices ?? [],
    questions: (["file", "part"] as const).flatMap((about) =>
      [...asked[about].values()].map((choice) => ({ ...choice, about })),
    ),
    differences,
    places: places.filter((_, index) => index % step === 0),
    bounds: boundsOf(places.map((place) => ("lat" in place ? place : { boundary: place }))),
  };
}

function placesOf(change: Change): (LatLon | Boundary)[] {
  if (change.kind === "addAsset") {
    const { west, south, east, north } = change.asset.bounds;
    const corners = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    return [{ type: "Polygon", coordinates: [corners] }];
  }
  if (change.kind !== "add" && change.kind !== "updateEach") return [];
  return (change.items as (Partial<LatLon> & { boundary?: Boundary })[]).flatMap(
    ({ lat, lon, boundary }): (LatLon | Boundary)[] =>
      boundary ? [boundary] : lat === undefined ? [] : [{ lat, lon: lon! }],
  );
}
