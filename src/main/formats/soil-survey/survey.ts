import type { Boundary, Bounds } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Crs } from "../crs.ts";
import type { Placement } from "../raster/placement.ts";

/** What a soil survey may give for a depth. Texture is % by weight, density g/cm³, and water % by volume. */
export interface SurveyValues {
  sandPct?: number;
  siltPct?: number;
  clayPct?: number;
  bulkDensity?: number;
  wiltingPct?: number;
  capacityPct?: number;
  saturationPct?: number;
}

export interface Horizon extends SurveyValues {
  /** Such as "Ap", or "R" for bedrock. */
  name?: string;
  topCm: number;
  bottomCm: number;
}

/** Ground that a survey describes as one. It has no horizons if it is water, a pit or the like. */
export interface MapUnit {
  name: string;
  /** The credit for the report. */
  source: string;
  horizons: Horizon[];
  /** How much of it the described soil makes up. */
  sharePct?: number;
}

export interface MappedArea {
  unit: MapUnit;
  boundary: Boundary;
}

declare module "../reader.ts" {
  interface Datasets {
    /** A survey of polygons. A county is large, so only those near given boxes are read. */
    soilMap: { bounds: Bounds; areasNear(boxes: Bounds[]): Promise<MappedArea[]> };
    /** One property at one depth, around the site. NaN is a gap. */
    soilRaster: {
      property: keyof SurveyValues;
      topCm: number;
      bottomCm: number;
      /** What it was taken for, in words. */
      summary: string;
      source: string;
      placement: Placement;
      system: Crs;
      values: Float32Array;
    };
    /** A raster that came with a soil survey, of a property or a statistic that is not used. */
    unusedSoilRaster: object;
    /** A survey's answer for one place. */
    soilPoint: { position: LatLon; horizons: Horizon[]; source: string };
  }
}
