import { InputError } from "../../../sim/base/errors.ts";
import { toDigits } from "../../../sim/base/numbers.ts";
import { widened } from "../../../sim/geo/tiles.ts";
import { ask } from "../choices.ts";
import { baseName } from "../companions.ts";
import { elevationSource } from "../geotiff/elevations.ts";
import { readGeoKeys } from "../geotiff/geo-keys.ts";
import { georeference } from "../geotiff/georeference.ts";
import { bandMetadata, TAG, type TiffImage } from "../geotiff/tiff.ts";
import { cellSizeM, centreOf, placementOfWindow } from "../raster/placement.ts";
import { namesTerrain, otherSubjectIn, splitWords, wordsOfName } from "../raster/subject.ts";
import { windowOver } from "../raster/window.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { homolosineNear, isHomolosine } from "./homolosine.ts";
import {
  SOILGRIDS_CELL_M,
  SOILGRIDS_CREDIT,
  SOILGRIDS_DEPTHS_CM,
  SOILGRIDS_PROPERTIES,
  type SoilGridsProperty,
} from "./soilgrids.ts";

const MAX_CELLS = 4_000_000;
/** SoilGrids' layers of uncertainty, and those of its properties that say nothing about radio. */
const UNUSED = /\bq 0 (?:05|95)\b|\b(?:uncertainty|phh 2 o|soc|ocd|ocs|cec|cfvo|nitrogen|wv 0*10)\b/;
const OTHER_OPTIONS = [
  { value: "terrain", label: "Heights of the ground" },
  { value: "none", label: "Something else: leave it out" },
];
/** The 2017 edition gave values at points in depth, named sl1 to sl7. Each stands for the soil nearest to it. */
const DEPTHS_OF_2017 = ["0-2", "2-10", "10-22", "22-45", "45-80", "80-150", "150-200"];
const USUAL_DEPTHS = SOILGRIDS_DEPTHS_CM.slice(1).map(
  (bottomCm, at) => `${SOILGRIDS_DEPTHS_CM[at]}-${bottomCm}`,
);

const isSoilGridsCell = (cellM: number) => Math.abs(cellM / SOILGRIDS_CELL_M - 1) < 0.15;

/** Such as "15-30", in centimetres. */
function depthIn(words: string): string | undefined {
  const level = /\bsl ([1-7])\b/.exec(words);
  if (level) return DEPTHS_OF_2017[Number(level[1]) - 1];
  const pairs = Array.from(
    words.matchAll(/\b(\d{1,3}) (?=(?:cm )?(?:to )?(\d{1,3})\b( cm\b)?)/g),
    ([, top, bottom, unit]) => ({
      depth: `${Number(top)}-${Number(bottom)}`,
      isStated: Boolean(unit) && Number(top) < Number(bottom),
    }),
  );
  return pairs.find(({ depth, isStated }) => isStated || USUAL_DEPTHS.includes(depth))?.depth;
}

async function locate(file: InputFile, image: TiffImage, context: ReadContext) {
  const stated = context.crs ?? image.auxiliary?.crs ?? [...readGeoKeys(image).values()].join(" ");
  if (!isHomolosine(stated)) return georeference(file, image, context);
  const { placement } = await georeference(file, image, {
    ...context,
    crs: homolosineNear({ x: 0, y: 0 }).definition,
  });
  const site = context.siteBounds;
  const near = site
    ? { lat: (site.south + site.north) / 2, lon: (site.west + site.east) / 2 }
    : centreOf(placement);
  const { definition, falseEastingM } = homolosineNear(near);
  const place = await georeference(file, image, { ...context, crs: definition });
  place.placement.originX -= falseEastingM;
  return { ...place, crs: { ...place.crs, name: "Goode's Homolosine", notes: [] } };
}

/**
 * A GeoTIFF of one soil property, or undefined for any other. Nothing in such a file gives its property, depth or
 * scale, so they are taken from its name and put before the user.
 */
export async function readSoilRaster(
  file: InputFile,
  images: TiffImage[],
  context: ReadContext,
): Promise<Dataset[] | undefined> {
  const [image] = images;
  const words = `${wordsOfName(file.name)} ${splitWords(bandMetadata(image, "DESCRIPTION") ?? "")}`;
  const isAskedFor = context.kind?.startsWith("soil");
  if (!isAskedFor && (context.kind || namesTerrain(words))) return undefined;
  const named = SOILGRIDS_PROPERTIES.filter(({ pattern }) => pattern.test(words));
  const place = await locate(file, image, context);
  const hasCell = isSoilGridsCell(cellSizeM(place.placement, place.crs));
  // ISRIC's map service calls every download "out.tif".
  const looksLikeSoilGrids =
    hasCell && image.number(TAG.bitsPerSample) === 16 && !bandMetadata(image, "UNITTYPE");
  const isUnused = UNUSED.test(words) && (named.length > 0 || depthIn(words) !== undefined);
  if (!isAskedFor && named.length === 0 && !isUnused && !(looksLikeSoilGrids && !otherSubjectIn(words)))
    return undefined;

  const name = ask(context, {
    key: "property",
    label: "It holds",
    options: [
      ...SOILGRIDS_PROPERTIES.map((each) => ({ value: each.name, label: each.label })),
      ...OTHER_OPTIONS,
    ],
    assumed: isUnused ? "none" : named.length === 1 ? named[0].name : undefined,
    why: "It may be a map of a soil property, but its name does not say which.",
  });
  if (name === "terrain") return undefined;
  const property = SOILGRIDS_PROPERTIES.find((each) => each.name === name);
  if (!property) return [{ type: "unusedSoilRaster", notes: [] }];

  const stated = depthIn(words);
  const depth = ask(context, {
    key: "depth",
    label: "Depth",
    options: [...new Set([...USUAL_DEPTHS, "0-30", stated ?? "0-30"])].map((value) => ({
      value,
      label: `${value.replace("-", "–")} cm`,
    })),
    assumed: stated,
    why: `By its name it is a map of ${property.label.toLowerCase()}, and not terrain (--as terrain overrules that). It gives no depth.`,
  });
  const [topCm, bottomCm] = depth.split("-").map(Number);

  const { placement: whole, crs } = place;
  const site = context.siteBounds;
  const window = site
    ? windowOver(whole, crs, widened(site, SOILGRIDS_CELL_M))
    : { ...whole, column: 0, row: 0, stride: 1 };
  if (!(window.width > 0 && window.height > 0))
    throw new InputError(
      "It misses the fields. Check that it is the right file, and its coordinate system (--crs).",
    );
  if (window.width * window.height > MAX_CELLS)
    throw new InputError(
      `It has more than ${MAX_CELLS / 1e6} million cells${site ? " around the fields" : ""}, which is the limit. Add the fields first, or export only the farm's part.`,
    );
  const source = elevationSource(images, place, context.progress);
  const { nodata, scale, offsetM: offset } = source.coding;
  // Some downloads mark towns and water with 0, and declare nothing.
  const stored = (await source.readCells(window)).map((value) =>
    value === Math.fround(nodata ?? NaN) || !(value > 0) ? NaN : value * scale + offset,
  );
  const isIsric = hasCell && scale === 1 && image.number(TAG.sampleFormat, 1) !== 3;
  const isOf2017 = /\bsl [1-7]\b/.test(words);
  const divisor = chooseDivisor(property, stored, isIsric && !isOf2017, context);
  return [
    {
      type: "soilRaster",
      notes: [...place.notes, ...crs.notes],
      crs: crs.name,
      property: property.key,
      topCm,
      bottomCm,
      summary: `${property.label.toLowerCase()} at ${topCm}–${bottomCm} cm, ${scaleInWords(divisor, property)}`,
      source: !hasCell
        ? baseName(file.name)
        : isOf2017
          ? "SoilGrids 2017, ISRIC – World Soil Information"
          : SOILGRIDS_CREDIT,
      placement: placementOfWindow(whole, window),
      system: crs,
      values: stored.map((value) => value / divisor),
    },
  ];
}

const scaleInWords = (divisor: number, { unit }: SoilGridsProperty) =>
  divisor === 1 ? `in ${unit}` : divisor < 1 ? `× ${1 / divisor} to ${unit}` : `÷ ${divisor} to ${unit}`;

/** ISRIC's own scale for a file like theirs, and otherwise the one that makes the largest possible values. */
function chooseDivisor(
  property: SoilGridsProperty,
  stored: Float32Array,
  isIsric: boolean,
  context: ReadContext,
): number {
  const largest = stored.reduce((most, value) => (value > most ? value : most), 0);
  const possible = property.divisors.filter((divisor) => largest / divisor <= property.max);
  const likeliest =
    isIsric && possible.includes(property.divisors[0]) ? property.divisors[0] : Math.min(...possible);
  const divisor = Number(
    ask(context, {
      key: "scale",
      label: "Its numbers",
      options: property.divisors.map((each) => ({
        value: String(each),
        label: scaleInWords(each, property),
      })),
      assumed: String(possible.length > 0 ? likeliest : property.divisors[0]),
    }),
  );
  if (possible.includes(divisor)) return divisor;
  throw new InputError(
    `Read that way it holds ${property.label.toLowerCase()} of ${toDigits(largest / divisor, 4)} ${property.unit}, which no soil has. Check its property and scale.`,
  );
}
