import { InputError } from "../../../sim/base/errors.ts";
import { TILE_PIXELS } from "../../../sim/geo/tiles.ts";
import { stagedParts, type StagedAsset } from "../staged-asset.ts";

const SEARCHED_TILES = 200;
const MIN_COLOURS = 50;

const codedHeights = () =>
  new InputError("Its tiles hold heights coded as colours, not a map. Import terrain as a GeoTIFF.");

/** Refuses terrain tiles by their metadata's `encoding`. */
export function checkEncoding(encoding: unknown): void {
  if (/^(?:terrarium|mapbox|terrain-?rgb)$/i.test(String(encoding))) throw codedHeights();
}

/**
 * Refuses terrain tiles that do not say what they are. Terrarium and Terrain-RGB keep a height's largest digit in
 * the red, which therefore stays in a narrow range, and changes only where the green wraps round.
 */
export async function checkIsPicture(staged: StagedAsset): Promise<void> {
  if (staged.asset.kind !== "basemap" || !["png", "webp"].includes(staged.asset.tileType)) return;
  const closest = `${staged.asset.maxZoom}/`;
  let [data, seen]: [Buffer, number] = [Buffer.alloc(0), 0];
  for (const tile of stagedParts(staged)) {
    if (!tile.key.startsWith(closest)) continue;
    if (tile.data.length > data.length) data = tile.data;
    if (++seen === SEARCHED_TILES) break;
  }
  const { decodePicture } = await import("../raster/picture.ts");
  const decode = (side: number) => decodePicture(data, side, side);
  const rgba = await decode(TILE_PIXELS)
    .catch(() => decode(2 * TILE_PIXELS))
    .catch(() => []);
  const colours = new Set<number>();
  let [carries, otherChanges] = [0, 0];
  for (let at = 4; at < rgba.length; at += 4) {
    const [red, green, blue, alpha] = rgba.slice(at, at + 4);
    if (alpha < 255) continue;
    if (!(red === 1 || red === 2 || (red >= 100 && red <= 163))) return;
    colours.add((green << 8) | blue);
    if (red === rgba[at - 4] || rgba[at - 1] < 255) continue;
    if ((red - rgba[at - 4]) * (rgba[at - 3] - green) > 100) carries++;
    else otherChanges++;
  }
  // The step from one row's end to the next one's start may be anything.
  if (colours.size > MIN_COLOURS && otherChanges <= carries + 2 * TILE_PIXELS) throw codedHeights();
}
