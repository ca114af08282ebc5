import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../sim/base/errors.ts";
import { rotateCrs, type Affine, type RasterCrs } from "../raster/north-up.ts";
import { checkPlacement, type Placement } from "../raster/placement.ts";
import { rasterCrs, sideFileText } from "../raster/side-files.ts";
import type { RasterContext } from "../raster/terrain.ts";
import type { InputFile, Note } from "../reader.ts";
import { crsFromKeys } from "./crs-from-keys.ts";
import { KEY, keyNumber, PIXEL_IS, readGeoKeys, type GeoKeys } from "./geo-keys.ts";
import { TAG, type TiffImage } from "./tiff.ts";

export interface Georeference {
  placement: Placement;
  crs: RasterCrs;
  notes: Note[];
  keys: GeoKeys;
  /** Our own writer made the file. */
  ours: boolean;
}

export async function georeference(
  file: InputFile,
  image: TiffImage,
  context: RasterContext,
): Promise<Georeference> {
  const keys = readGeoKeys(image);
  const affine = affineOfTags(image, keys) ?? (await affineOfWorldFile(file, context));
  if (!affine)
    throw new InputError(
      "It is a plain picture that does not say where on Earth it lies. Export it as a GeoTIFF, or import it with its .tfw and .prj files.",
    );
  const [stepX, skewX, originX, skewY, stepY, originY] = affine;
  const [width, height] = [image.number(TAG.width), image.number(TAG.height)];
  const stated = async () => image.auxiliary?.crs ?? crsFromKeys(keys);
  if (Math.abs(skewX * height) > Math.abs(stepX) / 10 || Math.abs(skewY * width) > Math.abs(stepY) / 10)
    return { ...(await placeRotated(file, affine, { width, height }, stated, context)), keys, ours: false };
  const placement = { originX, originY, stepX, stepY, width, height };
  checkPlacement(placement);

  const exact =
    context.crs || image.auxiliary?.crs ? undefined : await exactPlacement(image, keys, placement);
  const { crs, notes } = await rasterCrs(file, placement, context, async () => exact?.crs ?? stated());
  if (exact)
    return {
      placement: { ...placement, originX: exact.originX, originY: exact.originY },
      crs: { ...crs, definition: exact.crs, notes: [] },
      notes,
      keys,
      ours: true,
    };
  // Some global grids count longitude from 0 to 360.
  if (crs.geographic && originX > 180) placement.originX -= 360;
  return { placement, crs, notes, keys, ours: false };
}

async function placeRotated(
  file: InputFile,
  affine: Affine,
  { width, height }: { width: number; height: number },
  stated: () => Promise<string | number | undefined>,
  context: RasterContext,
) {
  const [a, b, c, d, e, f] = affine;
  // An upright raster with the same centre and the same area of a cell stands in for it to find the system.
  const side = Math.sqrt(Math.abs(a * e - b * d));
  const [column, row] = [(width - 1) / 2, (height - 1) / 2];
  const [originX, originY] = [(a - side) * column + b * row + c, d * column + (e - side) * row + f];
  const upright = { originX, originY, stepX: side, stepY: side, width, height };
  checkPlacement(upright);
  const { crs, notes } = await rasterCrs(file, upright, context, stated);
  const placement = { originX: 0, originY: 0, stepX: 1, stepY: 1, width, height };
  return { placement, crs: rotateCrs(crs, affine), notes };
}

/** From column and row, with whole numbers at cell centres. */
function affineOfTags(image: TiffImage, keys: GeoKeys): Affine | undefined {
  const [matrix, scale, tie] = [TAG.transformation, TAG.pixelScale, TAG.tiepoint].map(image.numbers);
  const side = image.auxiliary?.geoTransform;
  let corner: Affine;
  if (side) corner = [side[1], side[2], side[0], side[4], side[5], side[3]];
  else if (scale.length >= 2 && tie.length >= 6)
    corner = [
      scale[0],
      0,
      tie[3] - tie[0] * scale[0],
      0,
      -Math.abs(scale[1]),
      tie[4] + tie[1] * Math.abs(scale[1]),
    ];
  else if (matrix.length === 16) corner = [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]];
  else if (tie.length > 6)
    throw new InputError(
      "Its cells are tied to scattered points. Export it again with north up (in QGIS: Raster, Projections, Warp).",
    );
  else return undefined;
  const [a, b, c, d, e, f] = corner;
  return !side && keyNumber(keys, KEY.rasterType) === PIXEL_IS.point
    ? corner
    : [a, b, c + (a + b) / 2, d, e, f + (d + e) / 2];
}

async function affineOfWorldFile(file: InputFile, context: RasterContext): Promise<Affine | undefined> {
  const text = await sideFileText(file, context.siblings, ["tfw", "tifw", "tiffw", "wld"]);
  if (text === undefined) return undefined;
  const [a, d, b, e, c, f] = text.trim().replaceAll(",", ".").split(/\s+/, 6).map(Number);
  if (!Number.isFinite(a + b + c + d + e + f))
    throw new InputError("Its world file (.tfw) does not hold six numbers. Export both again.");
  return [a, b, c, d, e, f];
}

/** The exact placement that our writer stores in a private tag. Ignored once the standard tags disagree with it. */
async function exactPlacement(image: TiffImage, keys: GeoKeys, placement: Placement) {
  const text = image.text(TAG.exactPlacement);
  if (!text) return undefined;
  const { keysFromCrs } = await import("./keys-from-crs.ts");
  try {
    const exact: { crs: string; originX: number; originY: number } = JSON.parse(text);
    const shiftCells = Math.hypot(
      (exact.originX - placement.originX) / placement.stepX,
      (exact.originY - placement.originY) / placement.stepY,
    );
    const intact =
      typeof exact.originX === "number" && typeof exact.originY === "number" && shiftCells < 1e-6;
    return intact && isDeepStrictEqual(keysFromCrs(exact.crs), keys) ? exact : undefined;
  } catch {
    // The tag's number is private, so another program may use it for something else.
    return undefined;
  }
}
