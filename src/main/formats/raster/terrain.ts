import { createHash } from "node:crypto";
import { clamp } from "../../../sim/base/numbers.ts";
import { formatLength, formatNumber, M_PER_FT } from "../../../sim/base/units.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { overlap } from "../../../sim/geo/tiles.ts";
import type { ElevationGrid } from "../../../sim/plan/site.ts";
import { baseName } from "../companions.ts";
import type { Dataset, Note, ReadContext } from "../reader.ts";
import { AssetStager, ELEVATIONS_KEY, type StagedAsset } from "../staged-asset.ts";
import { askHeightUnit, decodeHeights, METRES_ASSUMED, type HeightCoding } from "./heights.ts";
import { northUp, type RasterCrs } from "./north-up.ts";
import {
  boundsOfRaster,
  cellSizeM,
  placementOfWindow,
  type CellWindow,
  type Placement,
} from "./placement.ts";
import { doubtSlopes, doubtSubject } from "./subject.ts";
import { chooseWindow, type Allowance } from "./window.ts";

const TERRAIN_ALLOWANCE: Allowance = { maxCells: 16_000_000, minMarginM: 500 };

/** An elevation file that has been opened. Each format provides this, and the rest is the same for all. */
export interface ElevationSource {
  placement: Placement;
  crs: RasterCrs;
  coding: HeightCoding;
  /** Metres in one unit of height, if the file says. */
  metresPerHeightUnit?: number;
  /** The unit that the file states, if it is not one of height. */
  otherUnit?: string;
  /** What the file calls its values. */
  description?: string;
  attribution?: string;
  notes: Note[];
  /** The file's own numbers, row by row. */
  readCells(window: CellWindow): Promise<Float32Array>;
}

export type RasterContext = Omit<ReadContext, "scratchDir">;

export interface Terrain {
  grid: ElevationGrid;
  bounds: Bounds;
  attribution: string;
  crsName: string;
  notes: Note[];
}

export async function readTerrain(
  fileName: string,
  source: ElevationSource,
  context: RasterContext,
): Promise<Terrain> {
  const { crs, coding } = source;
  boundsOfRaster(source.placement, crs);
  const kept = chooseWindow(source.placement, crs, context.siteBounds, TERRAIN_ALLOWANCE);
  const placement = placementOfWindow(source.placement, kept.window);
  const bounds = boundsOfRaster(placement, crs);
  const doubts = doubtSubject(fileName, source, context);
  const unit = heightUnit(source, context);
  const heightsM = await source.readCells(kept.window);
  const heightNotes = decodeHeights(heightsM, placement.width, {
    ...coding,
    scale: coding.scale * unit.metres,
    offsetM: coding.offsetM * unit.metres,
  });
  doubts.push(...doubtSlopes(heightsM, placement.width, cellSizeM(placement, crs), context));
  const { elevationsM, ...shape } = northUp(placement, crs, heightsM, TERRAIN_ALLOWANCE.maxCells);
  const id = createHash("sha1").update(JSON.stringify(shape)).update(elevationsM).digest("hex");
  return {
    grid: { id, name: baseName(fileName), ...shape, elevationsM },
    bounds,
    attribution: source.attribution ?? "",
    crsName: crs.name,
    notes: [
      ...doubts,
      ...source.notes,
      ...crs.notes,
      ...kept.notes,
      ...unit.notes,
      ...heightNotes,
      ...(crs.turn ? [{ where: "", text: "Its cells are rotated, and were resampled with north up." }] : []),
      ...gapNotes(heightsM),
      ...missNotes(bounds, context.siteBounds),
    ],
  };
}

export function stageTerrain(terrain: Omit<Terrain, "notes" | "crsName">, scratchDir: string): StagedAsset {
  const { id: _id, name, elevationsM, ...grid } = terrain.grid;
  using stager = new AssetStager(scratchDir);
  stager.put(ELEVATIONS_KEY, elevationsM);
  const { bounds, attribution } = terrain;
  return stager.finish({ kind: "terrain", id: stager.id, name, bounds, attribution, grid });
}

export function terrainDataset(terrain: Terrain, scratchDir: string): Dataset<"asset"> {
  const { notes, crsName } = terrain;
  return { type: "asset", staged: stageTerrain(terrain, scratchDir), notes, crs: crsName };
}

/** Says so when a raster lies beside the site. */
export function missNotes(bounds: Bounds, site: Bounds | null): Note[] {
  if (!site || overlap(bounds, site)) return [];
  const centre = { lat: (site.south + site.north) / 2, lon: (site.west + site.east) / 2 };
  const nearest = {
    lat: clamp(centre.lat, bounds.south, bounds.north),
    lon: clamp(centre.lon, bounds.west, bounds.east),
  };
  const away = formatLength(course(centre, nearest).distanceM, "distance");
  const text = `It misses the fields: its nearest edge is ${away} from the middle of the site. Check that it is the right file, and its coordinate system.`;
  return [{ where: "", text }];
}

function gapNotes(elevationsM: Float32Array): Note[] {
  let gaps = 0;
  for (let at = 0; at < elevationsM.length; at++) if (Number.isNaN(elevationsM[at])) gaps++;
  if (gaps === 0) return [];
  const sharePct = (100 * gaps) / elevationsM.length;
  const share = sharePct < 0.1 ? "Under 0.1" : formatNumber(sharePct, 1);
  const text = `${share}% of its cells are gaps. The map hatches any that lie in a field, and a link across one is flagged.`;
  return [{ where: "", text }];
}

function heightUnit(source: ElevationSource, context: RasterContext): { metres: number; notes: Note[] } {
  const { metresPerHeightUnit: stated, crs } = source;
  const withNote = (metres: number, text: string) => ({ metres, notes: [{ where: "", text }] });
  if (stated && !context.heightUnit)
    return stated === 1
      ? { metres: 1, notes: [] }
      : withNote(stated, "Its heights are not in metres, and were converted.");
  // Grids in feet come with heights in either unit, and a wrong guess makes hills 3.3 times too high or too low.
  const isGridInFeet = !crs.geographic && Math.abs(crs.metresPerUnit - M_PER_FT) < 1e-3;
  // A plan's own terrain file has nobody to ask.
  if (isGridInFeet && !context.questions && !context.heightUnit)
    return withNote(
      crs.metresPerUnit,
      "It does not give the unit of its heights; assumed feet, like its coordinates. If they are metres, the hills are three times too low: import it into a project with --height-unit m.",
    );
  const why = "Its grid is in feet, and it does not give the unit of its heights.";
  const metres = askHeightUnit(context, isGridInFeet ? why : undefined);
  return context.heightUnit ? { metres, notes: [] } : withNote(metres, METRES_ASSUMED);
}
