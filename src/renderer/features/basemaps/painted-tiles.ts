import { useEffect, useState } from "react";
import { TILE_PIXELS, tileRange, type Tile, type TileRange } from "../../../sim/geo/tiles.ts";
import type { Surface } from "../../map/canvas/use-canvas.ts";
import { toLatLon, viewOf, type Pixel, type View } from "../../map/canvas/view.ts";
import { useLeafletMap } from "../../map/map-feature.ts";
import { attempt } from "../../ui/index.ts";
import { TileLoader, type LoadTile } from "./tile-loader.ts";

/** Loaded beyond each edge of the map, so that a pan finds it ready. */
const AHEAD_PX = 64;

export type Pen = OffscreenCanvasRenderingContext2D;

export interface PaintedTile<Notes = void> {
  tile: Tile;
  picture: OffscreenCanvas;
  notes: Notes;
}

/** A base map, or a layer that is drawn from the terrain. A new object paints every tile again. */
export interface TileLayer<Notes = void> {
  id: string;
  /** The zoom of the tiles to show at a zoom of the map, or null for none. The same, if left out. */
  zoomAt?(mapZoom: number): number | null;
  /** Its server's terms forbid loading ahead. */
  inViewOnly?: boolean;
  /** Fetches a tile, and gives what paints it 256 units wide, or null. What that returns is kept as `notes`. */
  load(tile: Tile): Promise<((pen: Pen) => Notes) | null>;
  /** Takes the place of the usual message about a tile that failed. */
  onError?(error: unknown): void;
}

function rangeOf(layer: TileLayer<unknown>, view: View): TileRange | null {
  const zoom = layer.zoomAt ? layer.zoomAt(Math.round(view.zoom)) : Math.round(view.zoom);
  if (zoom === null) return null;
  const aheadPx = layer.inViewOnly ? 0 : AHEAD_PX;
  const first = toLatLon(view, { x: -aheadPx, y: -aheadPx });
  const last = toLatLon(view, { x: view.width + aheadPx, y: view.height + aheadPx });
  return tileRange({ west: first.lon, north: first.lat, east: last.lon, south: last.lat }, zoom);
}

function paintWith<Notes>(layer: TileLayer<Notes>): LoadTile<PaintedTile<Notes>> {
  return async (tile) => {
    try {
      const paint = await layer.load(tile);
      if (!paint) return null;
      const side = Math.round(TILE_PIXELS * Math.min(2, devicePixelRatio));
      const picture = new OffscreenCanvas(side, side);
      const pen = picture.getContext("2d")!;
      pen.scale(side / TILE_PIXELS, side / TILE_PIXELS);
      return { tile, picture, notes: paint(pen) };
    } catch (error) {
      if (layer.onError) layer.onError(error);
      else void attempt(() => Promise.reject(error), layer.id);
      return null;
    }
  };
}

/** The painted tiles in view of all the layers, lowest first. `layers` must keep its identity between renders. */
export function usePaintedTiles<Notes>(layers: TileLayer<Notes>[]): PaintedTile<Notes>[] {
  const map = useLeafletMap();
  const [loaders] = useState(() => new Map<string, TileLoader<PaintedTile<Notes>>>());
  const [shown, setShown] = useState<PaintedTile<Notes>[]>([]);

  useEffect(() => {
    const show = () => {
      const next = [...loaders.values()].flatMap(({ contents }) => contents);
      setShown((last) =>
        last.length === next.length && last.every((each, i) => each === next[i]) ? last : next,
      );
    };
    const own = layers.map(({ id }) => loaders.get(id) ?? new TileLoader<PaintedTile<Notes>>(show));
    loaders.clear();
    for (const [index, { id }] of layers.entries()) loaders.set(id, own[index]);
    const painters = layers.map(paintWith);
    let shownRanges = "";
    const follow = () => {
      const ranges = layers.map((layer) => rangeOf(layer, viewOf(map)));
      if (JSON.stringify(ranges) === shownRanges) return;
      shownRanges = JSON.stringify(ranges);
      for (const [index, loader] of own.entries()) loader.show(ranges[index], painters[index]);
    };
    follow();
    show();
    map.on("move moveend", follow);
    return () => {
      map.off("move moveend", follow);
      for (const loader of own) loader.pause();
    };
  }, [map, loaders, layers]);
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
 * With `replace`, a tile erases the outdated ones beneath it, which would show through.
 */
export function drawTiles(
  { context, view }: Surface,
  painted: PaintedTile<unknown>[],
  replace = false,
): void {
  const whole = (px: number) => Math.round(px * devicePixelRatio) / devicePixelRatio;
  for (const { tile, picture } of painted) {
    const [from, to] = [0, TILE_PIXELS].map((at) => pixelOfTile(view, tile, { x: at, y: at }));
    const [left, top] = [whole(from.x), whole(from.y)];
    const place = [left, top, whole(to.x) - left, whole(to.y) - top] as const;
    if (replace) context.clearRect(...place);
    context.drawImage(picture, ...place);
  }
}
