import { z } from "zod";
import { latOfTileY, lonOfTileX, MAX_TILE_ZOOM } from "../../../sim/geo/tiles.ts";
import { route } from "../route.ts";

/** Intervals along a tile's side. Samples lie on its edges too, so that neighbours join without a seam. */
const TILE_INTERVALS = 128;

export const routes = {
  /** The project's terrain, finest first. */
  terrainFacts: route(z.object({}), async (_input, { session }) => {
    const [{ Terrain }, { typicalSlope }] = await Promise.all([
      import("../../../sim/link/path/terrain.ts"),
      import("../../../sim/display/relief.ts"),
    ]);
    return new Terrain(session.file.terrain()).rasters.map((raster) => ({
      id: raster.grid.id,
      cellM: raster.cellM,
      slope: typicalSlope(raster),
    }));
  }),

  reliefTile: route(
    z.object({ zoom: z.int().min(0).max(MAX_TILE_ZOOM), x: z.int(), y: z.int() }),
    async ({ zoom, x, y }, { session }) => {
      const { reliefOf } = await import("../../../sim/display/relief.ts");
      return reliefOf(session.file.terrain(), {
        width: TILE_INTERVALS + 1,
        height: TILE_INTERVALS + 1,
        positionAt: (column, row) => ({
          lon: lonOfTileX(x + column / TILE_INTERVALS, zoom),
          lat: latOfTileY(y + row / TILE_INTERVALS, zoom),
        }),
      });
    },
  ),
};
