import type { Boundary, Bounds } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { DifferenceGroup } from "../../sim/plan/differences.ts";
import type { AskedChoice } from "../formats/choices.ts";
import type { Note, ReadOptions } from "../formats/reader.ts";
import type { Choice, Findings, PartOptions } from "./importer.ts";

/** What the user said about an import. What stands at the top holds for all of its files. */
export interface ImportOptions extends ReadOptions, PartOptions {
  /** Whether items whose names the plan already has are updated or added again. */
  update?: boolean;
  /** By a file's name. */
  files?: Record<string, ReadOptions & { skip?: boolean; choices?: Record<string, string> }>;
  /** By a part's `id`. */
  parts?: Record<string, PartOptions>;
}

/** What became of one part of a file, or of a file that could not be read. */
export interface PartReport extends Omit<Findings, "columns"> {
  id: string;
  file: string;
  layer?: string;
  /** What the file gave. Null if it could not be read. */
  content: "table" | "features" | "other" | null;
  /** What it was taken for. Null if it was skipped or not understood. */
  kind: string | null;
  /** What it could be taken for. */
  kinds: { kind: string; label: string }[];
  summary: string;
  areaM2?: number;
  /** Why the import cannot go ahead. */
  error?: string;
  notes: Note[];
  encoding?: string;
  headings: string[];
  /** The first rows, as text. */
  sample: string[][];
  /** All that a column could be taken for, with the heading of the one that was. */
  columns: {
    key: string;
    label: string;
    heading?: string;
    unit?: string;
    beside?: string[];
    units: string[];
  }[];
  choices: Choice[];
  /** What its reader and its importer asked. The answers go in its file's or its own `choices`. */
  questions: (AskedChoice & { about: "file" | "part" })[];
  /** The stored values that it changes. */
  differences: DifferenceGroup[];
  /** What to draw. */
  places: (LatLon | Boundary)[];
  bounds: Bounds | null;
}

export const partName = ({ file, layer }: Pick<PartReport, "file" | "layer">) =>
  layer ? `${file} (${layer})` : file;

/** For the undo list. */
export function importLabel(files: { name: string }[]): string {
  return `Import ${files.length === 1 ? files[0].name.slice(0, 200) : `${files.length} files`}`;
}
