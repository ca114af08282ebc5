import type { Feature, Geometry } from "geojson";
import type { Progress } from "../../sim/base/errors.ts";
import type { Bounds } from "../../sim/geo/boundary.ts";
import type { Questions } from "./choices.ts";
import type { StagedAsset } from "./staged-asset.ts";
import type { UplinkDataset } from "./uplinks/uplink.ts";

/** A file on disk. `name` is what the user knows it by, such as "farm.zip/fields.shp"; `path` may be anything. */
export interface InputFile {
  name: string;
  path: string;
}

/** Something that was assumed or skipped: `{ where: "row 9", text: "It has no position." }` */
export interface Note {
  where: string;
  text: string;
  /** Why the row or feature that was skipped is wrong, not just empty. An import then stops unless told to go on. */
  fault?: string;
}

/** What the user said about a file, to override what would be detected. */
export interface ReadOptions {
  /** "EPSG:26911", WKT or a proj4 definition. */
  crs?: string;
  encoding?: string;
  /** Of terrain that does not say. */
  heightUnit?: "m" | "ft";
}

export interface ReadContext extends ReadOptions {
  /** The files that came with this one, such as a shapefile's other parts. */
  siblings: InputFile[];
  /** The kind of import that the user asked for, such as "terrain". It settles what a file leaves open. */
  kind?: string;
  /** A folder for temporary files, removed when the import ends. */
  scratchDir: string;
  /** Around what the plan already holds; null for an empty plan. */
  siteBounds: Bounds | null;
  progress: Progress;
  /** For `ask`. */
  questions?: Questions;
}

export interface DatasetBase {
  /** The sheet or layer, when a file has several. */
  layer?: string;
  notes: Note[];
  /** What was used, in words, for the preview. */
  crs?: string;
  encoding?: string;
}

/** Every kind of content that a reader can return, by `type`. A reader with a new kind adds to this. */
export interface Datasets {
  /**
   * Two-dimensional, in degrees on WGS 84. A name that the format itself gives is the property `name`.
   * A polygon that was made from a closed line keeps that as `line`.
   */
  features: { features: (Feature<Geometry, Record<string, unknown>> & { line?: Geometry })[] };
  /** Cells as they stand in the file: `rows[0]` is row 1, titles and empty rows included. */
  table: { rows: (string | number | boolean | Date | null)[][] };
  /** A plan's JSON, unchecked. */
  plan: { json: unknown };
  /** A network server's log. */
  uplinks: UplinkDataset;
  /** Terrain or a base map, ready to be stored. With `eitherKind`, the file is read as the other if that is asked for. */
  asset: { staged: StagedAsset; eitherKind?: boolean };
}

export type Dataset<Type extends keyof Datasets = keyof Datasets> = {
  [Each in Type]: { type: Each } & DatasetBase & Datasets[Each];
}[Type];

/** Each file in `formats/readers/` exports one of these as `reader`. */
export interface Reader {
  formatName: string;
  /**
   * How sure it is, from the name and the first 64 kB: 0 not mine, 1 as a last resort (any text may be a
   * table), 2 mine, 3 a special case of another reader's (a GeoPackage among SQLite files). `kind` is the
   * kind of import that the user asked for.
   */
  recognises(fileName: string, head: Uint8Array, kind?: string): 0 | 1 | 2 | 3;
  /** Whether a zip with these entries is one thing in this format. It is then not unpacked, and goes to `read`. */
  claimsArchive?(entryNames: string[]): boolean;
  /** Throws an `InputError` with the cause and the cure. The caller puts the file's name before it. */
  read(file: InputFile, context: ReadContext): Promise<Dataset[]>;
}
