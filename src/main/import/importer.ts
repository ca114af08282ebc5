import type { Geometry } from "geojson";
import type { Progress } from "../../sim/base/errors.ts";
import type { Boundary, Bounds } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import type { Project } from "../../sim/plan/project.ts";
import type { Change } from "../../sim/plan/project-changes.ts";
import type { UplinkLog } from "../../sim/plan/uplink-log.ts";
import type { Choice as FileChoice, Questions } from "../formats/choices.ts";
import type { Dataset, DatasetBase, Datasets, InputFile, ReadOptions } from "../formats/reader.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";

export type Cell = Datasets["table"]["rows"][number][number];

export interface Row {
  /** How the user would find it: "row 14", "feature 3". */
  where: string;
  /** One for each heading. Text is trimmed, and an empty cell is null. */
  cells: Cell[];
  geometry?: Geometry;
  /** The closed line that a polygon was made from. */
  line?: Geometry;
}

/** The rows of a table below its header, or features with their properties as columns. */
export interface Records extends DatasetBase {
  type: "records";
  headings: string[];
  rows: Row[];
  /** What the rows' geometries are. Null for a table without any. */
  shape: "points" | "lines" | "areas" | null;
  /** What the rows' own `kind` column says they are, as an importer's `kind`. */
  statedKind?: string;
  /** The table has no header, so its headings are "Column A" and so on. */
  headless?: boolean;
  /** Why a maker's layout leaves this sheet out. It then has no rows. */
  skipReason?: string;
}

/** A piece of a file that holds one kind of thing. Tables and features arrive as records, all else as it was read. */
export type Part = Records | Dataset<Exclude<keyof Datasets, "table" | "features">>;

/** What a column's numbers measure. Cells come back in metres, percent, g/cm³, seconds and dS/m. */
export type Quantity = "length" | "percent" | "density" | "duration" | "conductivity";

/** Describes one value that a column can hold, and how to recognise its heading. */
export interface ColumnSpec {
  /** As in `--column depth=Tiefe`. */
  key: string;
  label: string;
  /** Usual headings, best first, without units. Case, accents, spaces and punctuation do not matter. */
  names: string[];
  /** Tried on the heading's lower-case words, joined by spaces, when no name matches. */
  pattern?: RegExp;
  quantity?: Quantity;
  /**
   * For a column that states no unit: the units that it may be in, and the range of the largest value in
   * such a column, in the base unit. One unit that fits is taken with a note; of several, the user is asked.
   */
  unstated?: { units: string[]; largest: [min: number, max: number] };
  /** The unit that some headings have by convention. `heading` is tried as `pattern` is. */
  impliedUnit?: { heading: RegExp; symbol: string };
  /**
   * Where the middle value of such a column lies, in the base unit. A heading of a few letters can mean many
   * things, so it is believed only if its values fit.
   */
  usual?: [min: number, max: number];
  /** A depth. Some programs count those as negative heights. */
  downward?: boolean;
  /** The key of a column whose unit it shares, unless it states its own. */
  unitOf?: string;
  /** Its bare numbers are refused under such a heading, unless the user chose their unit. */
  otherMeasures?: OtherMeasure[];
}

/** Something that goes by a column's name and is not what the column holds, such as power in milliwatts. */
export interface OtherMeasure {
  /** Tried on the heading as written, with spaces for underscores. */
  heading: RegExp;
  /** Follows the heading in a message: what it is, and how to convert it. */
  fault: string;
}

/** A choice that holds for every part of a kind, with the flag `--<key>` on the command line. See also `ask`. */
export type Choice = Required<Pick<FileChoice, "key" | "label" | "options">>;

/** What the user said about one part, to override what would be detected. */
export interface PartOptions {
  /** An importer's `kind`, or "skip". */
  kind?: string;
  /** From a column's key to its heading. An empty heading means that no column holds it. */
  columns?: Record<string, string>;
  /** From a column's key to the unit of its bare numbers. */
  units?: Record<string, string>;
  /** From a choice's key to its answer. "FILE:KEY" answers for one file. */
  choices?: Record<string, string>;
  /** Whether a row with a fault is left out with a note, and does not refuse the import. */
  skipBadRows?: boolean;
}

export interface ImportContext {
  /** With what the earlier parts of this import have added. */
  project: Project;
  plan: Plan;
  /** The uplinks behind the project's logs. An importer that stages another adds it here, for the later parts. */
  logs: UplinkLog[];
  /** Around the plan's fields, nodes and gateways. */
  siteBounds: Bounds | null;
  /** `path` is where the user keeps it only if `local`; otherwise its neighbours are none of our business. */
  file: InputFile & { local: boolean };
  options: PartOptions & ReadOptions;
  /** Whether items whose names the plan already has are updated or added again. Undefined until asked. */
  update: boolean | undefined;
  scratchDir: string;
  progress: Progress;
  /** For `ask`. */
  questions: Questions;
  /** The names of all files of this import. */
  fileNames: string[];
  /** All parts of this import that go to the same importer, this one among them, in order. */
  peers: { part: Part; fileName: string }[];
  /** Filled in as the work goes on, so that the preview can show it even if the work then fails. */
  findings: Findings;
  /** Says what was assumed or skipped. `where` is a row's, or "" for the whole part. Equal texts are merged. */
  note(where: string, text: string): void;
}

export interface Findings {
  /** The columns that were taken for something, by key, with those `beside` that were read as part of it. */
  columns: Record<string, { heading: string; unit?: string; beside?: string[] }>;
  /** The coordinate system of a table's positions, in words. */
  crs?: string;
  /** How many of the part's names the plan already has. */
  existing: number;
  /** Whether some of those lie where they lay before, as when a file is imported again. */
  repeated: boolean;
  badRows: number;
}

export interface Converted {
  /** What the part was taken for: "42 nodes". */
  summary: string;
  /** Of the fields among them, for the user to check. */
  areaM2?: number;
  changes: Change[];
  /** The bytes behind each `addAsset` change. */
  staged?: StagedAsset[];
  /** What the preview draws, if not the positions and boundaries in `changes`. */
  places?: (LatLon | Boundary)[];
  /** Changes that wait for all parts, such as a field's link to a soil that a later file may bring. */
  finish?(plan: Plan): Change[];
}

/** Each file in `import/importers/` exports one of these as `importer`. */
export interface Importer {
  /** As in `--as nodes`. */
  kind: string;
  /** Another kind that asks for this one too, as `--as soil` does for a soil survey. */
  broaderKind?: string;
  label: string;
  /** Parts are converted in rising order, so that soils find their fields: plan 0, fields 10, nodes 20, soil 30. */
  order: number;
  columns?: ColumnSpec[];
  choices?: Choice[];
  /** Only such an importer is offered lines. */
  takesLines?: boolean;
  /** The list whose items a table with names and no places can update. */
  updates?: "nodes" | "gateways" | "sites" | "fields";
  /**
   * How well the part fits: 0 it cannot be this, 1 only if the user says so, 2 the usual meaning of such
   * content (points are nodes), 3 and up for columns or names that mark it as this kind. The highest wins.
   */
  claims(part: Part, fileName: string): number;
  /** Throws an `InputError` with the row, the cause and the cure. The caller puts the file's name before it. */
  convert(part: Part, context: ImportContext): Converted | Promise<Converted>;
}
