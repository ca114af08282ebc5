import type { Progress } from "../../../sim/base/errors.ts";
import { M_PER_FT } from "../../../sim/base/units.ts";
import type { CellWindow } from "../raster/placement.ts";
import type { ElevationSource } from "../raster/terrain.ts";
import { readBands } from "./bands.ts";
import { heightUnitFromKeys } from "./crs-from-keys.ts";
import type { Georeference } from "./georeference.ts";
import { bandMetadata, nodataOf, TAG, type TiffImage } from "./tiff.ts";

const PHOTOMETRIC_PALETTE = 3;
const SUBFILE_MASK = 4;

const UNIT_NAMES: [RegExp, number][] = [
  [/^(?:m|met(?:re|er)s?)(?:[ _]?(?:a\.?m?\.?s\.?l\.?|above\b.*))?$/i, 1],
  [/^(?:us[ _-]?(?:survey)?[ _-]?(?:ft|foot|feet)|(?:ft|foot)[ _-]?us)$/i, 1200 / 3937],
  [/^(?:ft|(?:international )?f(?:oo|ee)t)$/i, M_PER_FT],
  [/^(?:dm|decimet(?:re|er)s?)$/i, 0.1],
  [/^(?:cm|centimet(?:re|er)s?)$/i, 0.01],
  [/^(?:mm|millimet(?:re|er)s?)$/i, 0.001],
];

export const hasColours = (image: TiffImage) =>
  image.number(TAG.samplesPerPixel, 1) >= 3 || image.number(TAG.photometric) === PHOTOMETRIC_PALETTE;

/** Up to 256 shades with nothing to turn them into heights: a picture, unless the user says that it is terrain. */
export function isPlainGrey(image: TiffImage): boolean {
  const measured = (["SCALE", "OFFSET", "UNITTYPE"] as const).some((name) => bandMetadata(image, name));
  return !hasColours(image) && image.number(TAG.bitsPerSample, 1) <= 8 && !measured;
}

/** The band that says which cells hold data: an alpha band, or a mask image of the same size. */
export function transparencyOf([image, ...others]: TiffImage[]):
  { image: TiffImage; band: number } | undefined {
  const extras = Array.from(image.numbers(TAG.extraSamples));
  const alpha = extras.findIndex((kind) => kind === 1 || kind === 2);
  const band = image.number(TAG.samplesPerPixel, 1) - extras.length + alpha;
  if (alpha >= 0 && band > 0) return { image, band };
  const mask = others.find(
    (other) =>
      other.number(TAG.subfileType) === SUBFILE_MASK &&
      [TAG.width, TAG.height].every((tag) => other.number(tag) === image.number(tag)),
  );
  return mask && { image: mask, band: 0 };
}

export function elevationSource(
  images: TiffImage[],
  { placement, crs, notes, keys, ours }: Georeference,
  progress: Progress,
): ElevationSource {
  const [image] = images;
  const unitName = bandMetadata(image, "UNITTYPE") ?? "";
  const namedUnit = UNIT_NAMES.find(([pattern]) => pattern.test(unitName))?.[1];
  const doubts = [];
  if (isPlainGrey(image))
    doubts.push(
      "Its cells are 8-bit numbers, taken as heights as they stand. Check that it is not a hillshade or a grey photograph.",
    );
  return {
    placement,
    crs,
    coding: {
      nodata: nodataOf(image),
      scale: Number(bandMetadata(image, "SCALE")) || 1,
      offsetM: Number(bandMetadata(image, "OFFSET")) || 0,
      zerosAreHeights: ours,
    },
    metresPerHeightUnit: namedUnit ?? heightUnitFromKeys(keys),
    otherUnit:
      namedUnit || /^(?:unknown|none|unspecified|1)?$/i.test(unitName) ? undefined : unitName.slice(0, 30),
    description: bandMetadata(image, "DESCRIPTION"),
    attribution: image.text(TAG.copyright).slice(0, 500),
    notes: [...notes, ...doubts.map((text) => ({ where: "", text }))],
    async readCells(window: CellWindow) {
      const cells = new Float32Array(window.width * window.height).fill(NaN);
      await readBands(image, window, [{ band: 0, cells }], progress);
      const transparency = transparencyOf(images);
      if (!transparency) return cells;
      const shown = new Uint8Array(cells.length);
      const target = { band: transparency.band, cells: shown, convert: (value: number) => Number(value > 0) };
      await readBands(transparency.image, window, [target], progress);
      for (let at = 0; at < cells.length; at++) if (!shown[at]) cells[at] = NaN;
      return cells;
    },
  };
}
