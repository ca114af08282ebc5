import { useEffect, useMemo, useState } from "react";
import type { Relief } from "../../../sim/display/relief-picture.ts";
import { TILE_PIXELS, tileRange, tilesIn, type Tile, type TileRange } from "../../../sim/geo/tiles.ts";
import type { Surface } from "../../map/canvas/use-canvas.ts";
import { toLatLon, viewOf, type Pixel, type View } from "../../map/canvas/view.ts";
import { useLeafletMap } from "../../map/map-feature.ts";
import { attempt } from "../../ui/index.ts";
import { TILES_AT_ONCE } from "../basemaps/canvas-tiles.ts";
import type { Pen } from "./paint.ts";
import { tileKey, type ReliefTiles } from "./relief-tiles.ts";

/** Fetched beyond each edge of the map, so that a pan finds it ready. */
const AHEAD_PX = 64;

export interface PaintedTile<Notes> {
  tile: Tile;
  picture: OffscreenCanvas;
  notes: Notes;
}

/** Draws one tile, 256 units wide. What it returns is kept with the picture. */
export type PaintRelief<Notes> = (pen: Pen, relief: Relief | null, tile: Tile) => Notes;

function rangeAround(view: View): TileRange {
  const first = toLatLon(view, { x: -AHEAD_PX, y: -AHEAD_PX });
  const last = toLatLon(view, { x: view.width + AHEAD_PX, y: view.height + AHEAD_PX });
  return tileRange(
    { west: first.lon, north: first.lat, east: last.lon, south: last.lat },
    Math.round(view.zoom),
  );
}

function useRangeInView(): TileRange {
  const map = useLeafletMap();
  const [range, setRange] = useState(() => rangeAround(viewOf(map)));
  useEffect(() => {
    const follow = () => {
      const next = rangeAround(viewOf(map));
      setRange((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
    };
    follow();
    map.on("move moveend", follow);
    return () => void map.off("move moveend", follow);
  }, [map]);
  return range;
}

/** The tiles in view, each painted once. Those of the last view stay until all of the next are ready. */
export function usePaintedTiles<Notes>(tiles: ReliefTiles, paint: PaintRelief<Notes>): PaintedTile<Notes>[] {
  const range = useRangeInView();
  const [shown, setShown] = useState<PaintedTile<Notes>[]>([]);
  const painter = useMemo(
    () => ({ tiles, paint, kept: new Map<string, PaintedTile<Notes>>() }),
    [tiles, paint],
  );

  useEffect(() => {
    const { kept } = painter;
    const wanted = new Map([...tilesIn(range)].map((tile) => [tileKey(tile), tile]));
    for (const key of kept.keys()) if (!wanted.has(key)) kept.delete(key);
    const waiting = [...wanted].filter(([key]) => !kept.has(key));
    let current = true;
    async function work() {
      for (let next; (next = waiting.pop());) {
        const [key, tile] = next;
        const relief = await painter.tiles.get(tile);
        if (!current) return;
        const side = Math.round(TILE_PIXELS * Math.min(2, devicePixelRatio));
        const picture = new OffscreenCanvas(side, side);
        const pen = picture.getContext("2d")!;
        pen.scale(side / TILE_PIXELS, side / TILE_PIXELS);
        kept.set(key, { tile, picture, notes: painter.paint(pen, relief, tile) });
      }
    }
    void attempt(async () => {
      await Promise.all(Array.from({ length: TILES_AT_ONCE }, work));
      if (current) setShown([...kept.values()]);
    }, "terrain");
    return () => void (current = false);
  }, [painter, range]);
  return shown;
}

/** Where a point of a tile, in its 256 units, lies in a view. */
export function pixelOfTile(view: View, { zoom, x, y }: Tile, point: Pixel): Pixel {
  const sidePx = view.worldPx / 2 ** zoom;
  return {
    x: (x + point.x / TILE_PIXELS) * sidePx - view.left,
    y: (y + point.y / TILE_PIXELS) * sidePx - view.top,
  };
}

/**
 * Joins the tiles on one canvas, with their edges on whole pixels so that no seam shows. As tiles of their own
 * they would each need blending in every frame, which without a graphics card slows a drag to a crawl.
 */
export function drawTiles({ context, view }: Surface, painted: PaintedTile<unknown>[]): void {
  const whole = (px: number) => Math.round(px * devicePixelRatio) / devicePixelRatio;
  for (const { tile, picture } of painted) {
    const [from, to] = [0, TILE_PIXELS].map((at) => pixelOfTile(view, tile, { x: at, y: at }));
    const [left, top] = [whole(from.x), whole(from.y)];
    context.drawImage(picture, left, top, whole(to.x) - left, whole(to.y) - top);
  }
}
