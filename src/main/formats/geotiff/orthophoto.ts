import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { baseName } from "../companions.ts";
import { boundsOfRaster, placementOfWindow, type CellWindow } from "../raster/placement.ts";
import { missNotes } from "../raster/terrain.ts";
import { chooseWindow, type Allowance } from "../raster/window.ts";
import type { Dataset, ReadContext } from "../reader.ts";
import { AssetStager } from "../staged-asset.ts";
import { cutIntoTiles } from "../tiles/pyramid.ts";
import { plainText } from "../tiles/tile-set.ts";
import { readBands, type BandTarget } from "./bands.ts";
import { isPlainGrey, transparencyOf } from "./elevations.ts";
import type { Georeference } from "./georeference.ts";
import { nodataOf, TAG, type TiffImage } from "./tiff.ts";

const PHOTO_ALLOWANCE: Allowance = { maxCells: 64_000_000, minMarginM: 50 };
const PHOTOMETRIC = { whiteIsZero: 0, grey: 1, rgb: 2, palette: 3, yCbCr: 6 };
const JPEG = 7;

/** A photograph or scanned map, cut into the map's own tiles. */
export async function readOrthophoto(
  fileName: string,
  images: TiffImage[],
  { placement: whole, crs, notes }: Georeference,
  context: ReadContext,
): Promise<Dataset<"asset">> {
  boundsOfRaster(whole, crs);
  const kept = chooseWindow(whole, crs, context.siteBounds, PHOTO_ALLOWANCE);
  const placement = placementOfWindow(whole, kept.window);
  const bounds = boundsOfRaster(placement, crs);
  const rgba = await readColours(images, kept.window, (done, text) => context.progress(0.3 * done, text));
  using stager = new AssetStager(context.scratchDir);
  const zooms = await cutIntoTiles({ placement, crs, bounds, rgba }, stager, (done) =>
    context.progress(0.3 + 0.7 * done, "Cutting the picture into map tiles"),
  );
  const staged = stager.finish({
    kind: "basemap",
    id: stager.id,
    name: baseName(fileName),
    bounds,
    attribution: plainText(images[0].text(TAG.copyright)),
    tileType: "webp",
    ...zooms,
  });
  const text = isPlainGrey(images[0])
    ? "It is 8-bit grey, like a photograph or a hillshade, so it becomes a base map. If its values are heights, say so (--as terrain)."
    : "It is a photograph or a drawn map, not heights, so it becomes a base map.";
  return {
    type: "asset",
    staged,
    crs: crs.name,
    notes: [
      { where: "", text },
      ...notes,
      ...crs.notes,
      ...kept.notes,
      ...missNotes(bounds, context.siteBounds),
    ],
  };
}

async function readColours(images: TiffImage[], window: CellWindow, progress: Progress) {
  const [image] = images;
  const rgba = new Uint8ClampedArray(4 * window.width * window.height);
  const channels = await channelsOf(image, window, progress);
  const targets: BandTarget[] = channels.map((channel, first) => ({
    ...channel,
    cells: rgba,
    first,
    step: 4,
  }));
  const alpha = { cells: rgba, first: 3, step: 4 };
  const transparency = transparencyOf(images);
  const nodata = nodataOf(image);
  if (transparency) {
    const target = { ...alpha, band: transparency.band, convert: (value: number) => (value > 0 ? 255 : 0) };
    if (transparency.image === image) targets.push(target);
    else await readBands(transparency.image, window, [target], progress);
  } else {
    const convert = (value: number) => (value === nodata || Number.isNaN(value) ? 0 : 255);
    targets.push({ ...alpha, band: 0, convert });
  }
  await readBands(image, window, targets, progress);
  // A pixel is a gap only if all of its colours are: pure blue has no red.
  if (!transparency && nodata !== undefined) {
    const [, green, blue] = channels.map(
      ({ convert }) => Uint8ClampedArray.of(convert?.(nodata) ?? nodata)[0],
    );
    for (let at = 0; at < rgba.length; at += 4)
      if (rgba[at + 1] !== green || rgba[at + 2] !== blue) rgba[at + 3] = 255;
  }
  return rgba;
}

/** Where red, green and blue come from. */
async function channelsOf(image: TiffImage, window: CellWindow, progress: Progress) {
  type Channel = Pick<BandTarget, "band" | "convert">;
  const photometric = image.number(TAG.photometric, PHOTOMETRIC.grey);
  if (photometric === PHOTOMETRIC.palette) {
    const colours = image.numbers(TAG.colourMap);
    const count = colours.length / 3;
    return [0, 1, 2].map((at): Channel => ({
      band: 0,
      convert: (index) => colours[at * count + index] >> 8,
    }));
  }
  const decodedAsRgb = photometric === PHOTOMETRIC.yCbCr && image.number(TAG.compression) === JPEG;
  if (photometric > PHOTOMETRIC.rgb && !decodedAsRgb)
    throw new InputError("Its colours are stored in a form made for printing. Export it again as RGB.");
  const bands = image.number(TAG.samplesPerPixel, 1) >= 3 ? [0, 1, 2] : [0, 0, 0];
  const bits = image.number(TAG.bitsPerSample, 1);
  let [black, white] = bits <= 8 ? [0, 2 ** bits - 1] : await usualRange(image, window, progress);
  if (photometric === PHOTOMETRIC.whiteIsZero) [black, white] = [white, black];
  const convert =
    black === 0 && white === 255 ? undefined : (value: number) => (255 * (value - black)) / (white - black);
  return bands.map((band): Channel => ({ band, convert }));
}

/** Cameras with more than 8 bits use only part of their range, so the middle 98% of values is stretched. */
async function usualRange(image: TiffImage, window: CellWindow, progress: Progress): Promise<number[]> {
  const skip = Math.ceil(Math.max(window.width, window.height) / 200);
  const [width, height] = [Math.ceil(window.width / skip), Math.ceil(window.height / skip)];
  const bands = image.number(TAG.samplesPerPixel, 1) >= 3 ? [0, 1, 2] : [0];
  const cells = new Float32Array(bands.length * width * height).fill(NaN);
  const targets = bands.map((band) => ({ band, cells, first: band, step: bands.length }));
  await readBands(image, { ...window, width, height, stride: window.stride * skip }, targets, progress);
  const nodata = Math.fround(nodataOf(image) ?? 0);
  const values = cells.filter((value) => Number.isFinite(value) && value !== nodata).sort();
  const [black, white] = [0.01, 0.99].map((share) => values[Math.floor(share * values.length)] ?? 0);
  return white > black ? [black, white] : [0, white || 1];
}
