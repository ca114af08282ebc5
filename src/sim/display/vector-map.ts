import { VectorTile } from "@mapbox/vector-tile";
import Pbf from "pbf";
import { clamp } from "../base/numbers.ts";
import { TILE_PIXELS, type Tile } from "../geo/tiles.ts";
import { createLabelSpace, shortened, type Box, type Pixel } from "./labels.ts";

// A vector map brings no style and may follow any schema, so its layers get a plain one by their names.

const PALETTES = {
  light: {
    land: "#eeede6",
    green: "#dbe6cd",
    water: "#b9d6e6",
    building: "#d5d0c6",
    road: "#ffffff",
    line: "#aaa69b",
    text: "#4a4d46",
  },
  dark: {
    land: "#222622",
    green: "#253225",
    water: "#1d3442",
    building: "#383c37",
    road: "#4d534b",
    line: "#5f665c",
    text: "#bcc2b8",
  },
};

/** What a layer holds, by the names that Protomaps, OpenMapTiles, Shortbread and Mapbox use. Lowest first. */
const KINDS = [
  ["land", /^earth$/],
  ["green", /^(?:land|natural|park|sites|aeroway)/],
  ["water", /^(?:water|ocean|physical_line)/],
  ["building", /^building/],
  ["road", /^(?:road|street|transportation|highway)/],
  ["place", /^place/],
  ["clutter", /^(?:poi|housen|address|mask|physical_point|public_transport|mountain)|label/],
  ["other", /./],
] as const;
type Kind = (typeof KINDS)[number][0];

const GREEN = /wood|forest|grass|park\b|farm|meadow|orchard|vineyard|scrub|garden/;
const MAJOR_ROAD = /\b(?:motorway|trunk|primary|secondary|major_road)\b/;
const MIN_ROAD_NAME_ZOOM = 15;
/** Shapes this far outside a tile can still reach into it with their stroke. */
const MARGIN_PX = 16;

/** One feature of a vector tile. Its points and its box run from 0 to 1 across the tile. */
export interface VectorShape {
  kind: Kind;
  geometry: "point" | "line" | "area";
  runs: Pixel[][];
  box: Box;
  name: string;
  isMajor: boolean;
}

/** The part of a 2D canvas context that is used, which the window's and the report's both have. */
export interface VectorPen {
  fillStyle: unknown;
  strokeStyle: unknown;
  lineWidth: number;
  lineCap: string;
  lineJoin: string;
  font: string;
  textAlign: string;
  textBaseline: string;
  save(): void;
  restore(): void;
  translate(x: number, y: number): void;
  rotate(angleRad: number): void;
  beginPath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  fill(): void;
  stroke(): void;
  measureText(text: string): { width: number };
  fillText(text: string, x: number, y: number): void;
  strokeText(text: string, x: number, y: number): void;
}

/** The stored tile that a tile on the screen is painted from. Vector tiles are made to be shown 512 pixels wide. */
export function dataTileFor({ zoom, x, y }: Tile, map: { minZoom: number; maxZoom: number }): Tile {
  const levels = Math.max(0, zoom - clamp(zoom - 1, map.minZoom, map.maxZoom));
  return { zoom: zoom - levels, x: x >> levels, y: y >> levels };
}

/** The shapes of a Mapbox vector tile that the style draws. Throws if the tile is damaged. */
export function decodeVectorTile(bytes: Uint8Array): VectorShape[] {
  const shapes: VectorShape[] = [];
  for (const [layerName, layer] of Object.entries(new VectorTile(new Pbf(bytes)).layers)) {
    const kind = KINDS.find(([, pattern]) => pattern.test(layerName.toLowerCase()))?.[0] ?? "other";
    for (let index = 0; index < layer.length && kind !== "clutter"; index++) {
      const feature = layer.feature(index);
      const geometry = ([undefined, "point", "line", "area"] as const)[feature.type];
      const tags = Object.values(feature.properties).join(" ");
      if (!geometry || (kind === "green" && !GREEN.test(tags))) continue;
      const [left, top, right, bottom] = feature.bbox().map((value) => value / layer.extent);
      shapes.push({
        kind,
        geometry,
        runs: feature
          .loadGeometry()
          .map((run) => run.map(({ x, y }) => ({ x: x / layer.extent, y: y / layer.extent }))),
        box: { left, top, right, bottom },
        name: String(feature.properties.name ?? ""),
        isMajor: MAJOR_ROAD.test(tags),
      });
    }
  }
  return shapes;
}

/** Paints `tile`, 256 units wide, from the shapes of `source`, which covers it. The caller clips to the tile. */
export function paintVectorTile(
  pen: VectorPen,
  shapes: readonly VectorShape[],
  source: Tile,
  tile: Tile,
  { theme, fontFamily }: { theme: keyof typeof PALETTES; fontFamily: string },
): void {
  const palette = PALETTES[theme];
  const parts = 2 ** (tile.zoom - source.zoom);
  const toPixel = ({ x, y }: Pixel) => ({
    x: (x * parts - (tile.x % parts)) * TILE_PIXELS,
    y: (y * parts - (tile.y % parts)) * TILE_PIXELS,
  });
  const near = shapes.filter(({ box }) => {
    const [from, to] = [toPixel({ x: box.left, y: box.top }), toPixel({ x: box.right, y: box.bottom })];
    return Math.min(to.x, to.y) > -MARGIN_PX && Math.max(from.x, from.y) < TILE_PIXELS + MARGIN_PX;
  });
  const pick = (kind: Kind, geometry: VectorShape["geometry"]) =>
    near.filter((shape) => shape.kind === kind && shape.geometry === geometry);
  const trace = ({ runs }: VectorShape) => {
    pen.beginPath();
    for (const run of runs)
      for (const [index, { x, y }] of run.map(toPixel).entries()) {
        if (index === 0) pen.moveTo(x, y);
        // A lone point is a line of no length, which the round cap makes a dot.
        pen.lineTo(x + (run.length === 1 ? 0.01 : 0), y);
      }
  };
  const stroke = (picked: VectorShape[], colour: string, widthPx: (shape: VectorShape) => number) => {
    pen.strokeStyle = colour;
    for (const shape of picked) {
      trace(shape);
      pen.lineWidth = widthPx(shape);
      pen.stroke();
    }
  };

  pen.save();
  pen.lineCap = pen.lineJoin = "round";
  for (const kind of ["land", "green", "water", "building"] as const) {
    pen.fillStyle = palette[kind];
    for (const shape of pick(kind, "area")) {
      trace(shape);
      pen.fill();
    }
  }
  const roads = pick("road", "line");
  const roadPx = ({ isMajor }: VectorShape) => Math.min(10, 1.5 ** (tile.zoom - 14)) * (isMajor ? 2.6 : 1.2);
  stroke(pick("water", "line"), palette.water, () => 1.5);
  stroke(roads, palette.building, (road) => roadPx(road) + 1);
  stroke(roads, palette.road, roadPx);
  stroke([...pick("other", "area"), ...pick("other", "line")], palette.line, () => 1);
  stroke(pick("other", "point"), palette.line, () => 4);

  Object.assign(pen, { fillStyle: palette.text, strokeStyle: palette.land, lineWidth: 3 });
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  const write = createWriter(pen);
  pen.font = `600 12px ${fontFamily}`;
  for (const { name, runs } of pick("place", "point")) write(name, toPixel(runs[0][0]));
  pen.font = `11px ${fontFamily}`;
  for (const { name, runs } of tile.zoom >= MIN_ROAD_NAME_ZOOM ? roads : [])
    for (const run of runs.map((each) => each.map(toPixel)))
      for (let at = 1; at < run.length; at++) {
        const [from, to] = [run[at - 1], run[at]];
        const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
        write(
          name,
          middle,
          Math.atan((to.y - from.y) / (to.x - from.x)),
          Math.hypot(to.x - from.x, to.y - from.y),
        );
      }
  pen.restore();
}

/** Writes each name once in a tile, where it fits whole and covers no other. */
function createWriter(pen: VectorPen) {
  const space = createLabelSpace({ width: TILE_PIXELS, height: TILE_PIXELS });
  const written = new Set([""]);
  return (name: string, at: Pixel, angleRad = 0, roomPx = Infinity) => {
    if (written.has(name) || Math.min(at.x, at.y) < 0 || Math.max(at.x, at.y) > TILE_PIXELS) return;
    const text = shortened(name);
    const [widthPx, heightPx] = [pen.measureText(text).width, 12];
    const [cos, sin] = [Math.abs(Math.cos(angleRad)), Math.abs(Math.sin(angleRad))];
    const [acrossPx, downPx] = [widthPx * cos + heightPx * sin, widthPx * sin + heightPx * cos];
    // A name near the edge moves inward, since the next tile does not paint the rest of it.
    const centre =
      roomPx < Infinity
        ? at
        : {
            x: clamp(at.x, acrossPx / 2 + 1, TILE_PIXELS - acrossPx / 2 - 1),
            y: clamp(at.y, downPx / 2 + 1, TILE_PIXELS - downPx / 2 - 1),
          };
    if (widthPx > roomPx || !space.place(centre, acrossPx, downPx, { exact: true, whole: true })) return;
    written.add(name);
    pen.save();
    pen.translate(centre.x, centre.y);
    pen.rotate(angleRad);
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  };
}
