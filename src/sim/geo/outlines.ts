import Flatbush from "flatbush";
import { boundsOf, contains, polygonsOf, type Boundary, type Bounds } from "./boundary.ts";
import type { LatLon } from "./geodesy.ts";

/** The part of a path that lies inside an item's boundary, as shares of the way along it. */
export interface Stretch<Item> {
  item: Item;
  start: number;
  end: number;
}

interface Box {
  lon: number;
  lat: number;
  halfLon: number;
  halfLat: number;
}

/** A run of a ring's edges and the box around it, so that a path can pass by many edges with one test. */
interface Run extends Box {
  /** Longitude and latitude in turn. */
  points: Float64Array;
}

const EDGES_PER_RUN = 12;
/** Up to this many items, trying each is quicker than asking the index. */
const FEW_ITEMS = 16;

const boxOf = ({ west, south, east, north }: Bounds): Box => ({
  lon: (west + east) / 2,
  lat: (south + north) / 2,
  halfLon: (east - west) / 2 + 1e-9,
  halfLat: (north - south) / 2 + 1e-9,
});

function runsOf(boundary: Boundary): Run[] {
  const runs: Run[] = [];
  for (const ring of polygonsOf(boundary).flat())
    for (let first = 0; first < ring.length - 1; first += EDGES_PER_RUN) {
      const corners = ring.slice(first, first + EDGES_PER_RUN + 1);
      const { lon, lat, halfLon, halfLat } = boxOf(boundsOf(corners.map(([x, y]) => ({ lon: x, lat: y })))!);
      runs.push({ lon, lat, halfLon, halfLat, points: Float64Array.from(corners.flat()) });
    }
  return runs;
}

/** Puts a number into its place in a rising list. For a handful, this is far quicker than sorting. */
export function insertInOrder(list: number[], value: number): void {
  let at = list.length;
  for (; at > 0 && list[at - 1] > value; at--) list[at] = list[at - 1];
  list[at] = value;
}

/** Whether the endless line through `from` misses a box. */
const misses = ({ lon, lat, halfLon, halfLat }: Box, from: LatLon, dLon: number, dLat: number) =>
  Math.abs((lon - from.lon) * dLat - (lat - from.lat) * dLon) >
  halfLon * Math.abs(dLat) + halfLat * Math.abs(dLon);

/** Where the endless line through two positions crosses the runs' edges, as shares of the way, in order. */
function crossings(runs: readonly Run[], from: LatLon, dLon: number, dLat: number): number[] {
  const shares: number[] = [];
  const { lon, lat } = from;
  const length2 = dLon * dLon + dLat * dLat;
  for (const run of runs) {
    if (misses(run, from, dLon, dLat)) continue;
    const { points } = run;
    let side = (points[0] - lon) * dLat - (points[1] - lat) * dLon;
    for (let i = 2; i < points.length; i += 2) {
      const next = (points[i] - lon) * dLat - (points[i + 1] - lat) * dLon;
      if (side > 0 !== next > 0) {
        const along = side / (side - next);
        const x = points[i - 2] + (points[i] - points[i - 2]) * along - lon;
        const y = points[i - 1] + (points[i + 1] - points[i - 1]) * along - lat;
        insertInOrder(shares, (x * dLon + y * dLat) / length2);
      }
      side = next;
    }
  }
  return shares;
}

function indexOf(boxes: readonly Bounds[]): Flatbush {
  const index = new Flatbush(boxes.length);
  for (const { west, south, east, north } of boxes) index.add(west, south, east, north);
  index.finish();
  return index;
}

/** A spatial index of things with boundaries. */
export class Outlines<Item extends { boundary: Boundary }> {
  readonly items: readonly Item[];
  private readonly index: Flatbush | null = null;
  private readonly runs: Run[][] = [];
  private readonly boxes: Box[] = [];
  private readonly everyIndex: number[];
  /** Each polygon by itself, since a soil survey's zone is strewn over a county. */
  private readonly pieces: { itemAt: number; boundary: Boundary }[];
  private readonly pieceIndex: Flatbush | null = null;

  constructor(items: readonly Item[]) {
    this.items = items;
    this.everyIndex = [...items.keys()];
    this.pieces = items.flatMap(({ boundary }, itemAt) =>
      polygonsOf(boundary).map((coordinates) => ({ itemAt, boundary: { type: "Polygon", coordinates } })),
    );
    if (items.length === 0) return;
    const bounds = items.map((item) => boundsOf([item])!);
    this.boxes = bounds.map(boxOf);
    this.index = indexOf(bounds);
    this.pieceIndex =
      this.pieces.length === items.length
        ? this.index
        : indexOf(this.pieces.map((each) => boundsOf([each])!));
  }

  /** The first item that holds a position. */
  at(position: LatLon): Item | undefined {
    const { lat, lon } = position;
    const found = this.pieceIndex?.search(lon, lat, lon, lat, (i) =>
      contains(this.pieces[i].boundary, position),
    );
    return found?.length ? this.items[this.pieces[Math.min(...found)].itemAt] : undefined;
  }

  /** The items whose boxes meet a box, in order. */
  touching({ west, south, east, north }: Bounds): Item[] {
    const found = this.index ? this.near({ lon: west, lat: south }, { lon: east, lat: north }) : [];
    return found.map((i) => this.items[i]);
  }

  /** The stretches of a straight path that lie inside items. Those of earlier items come first. */
  along(from: LatLon, to: LatLon): Stretch<Item>[] {
    if (Math.abs(to.lon - from.lon) <= 180) return this.alongLine(from, to);
    // The short way crosses the 180th meridian, so the items on each side of it are met apart.
    const turn = 360 * Math.sign(to.lon - from.lon);
    return [
      ...this.alongLine(from, { lat: to.lat, lon: to.lon - turn }),
      ...this.alongLine({ lat: from.lat, lon: from.lon + turn }, to),
    ];
  }

  private alongLine(from: LatLon, to: LatLon): Stretch<Item>[] {
    const stretches: Stretch<Item>[] = [];
    const dLon = to.lon - from.lon;
    const dLat = to.lat - from.lat;
    const tried = this.items.length <= FEW_ITEMS ? this.everyIndex : this.near(from, to);
    for (const i of tried) {
      const box = this.boxes[i];
      const apart =
        Math.abs(box.lon - from.lon - dLon / 2) > box.halfLon + Math.abs(dLon) / 2 ||
        Math.abs(box.lat - from.lat - dLat / 2) > box.halfLat + Math.abs(dLat) / 2;
      if (apart || misses(box, from, dLon, dLat)) continue;
      const item = this.items[i];
      const shares = crossings((this.runs[i] ??= runsOf(item.boundary)), from, dLon, dLat);
      for (let pair = 0; pair + 1 < shares.length; pair += 2) {
        const start = Math.max(0, shares[pair]);
        const end = Math.min(1, shares[pair + 1]);
        if (start < end) stretches.push({ item, start, end });
      }
    }
    return stretches;
  }

  /** The items whose boxes meet the box around a path, in order. */
  private near(from: LatLon, to: LatLon): number[] {
    return this.index!.search(
      Math.min(from.lon, to.lon),
      Math.min(from.lat, to.lat),
      Math.max(from.lon, to.lon),
      Math.max(from.lat, to.lat),
    ).sort((a, b) => a - b);
  }
}
