import { blamingTheFile, damagedFile, type ByteFile } from "../byte-file.ts";

/** The tags that we read or write, by their numbers in TIFF 6.0, GeoTIFF 1.1 and GDAL. */
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  copyright: 33432,
  pixelScale: 33550,
  tiepoint: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
  /** Private: the exact definition and origin that our writer was given. */
  exactPlacement: 65123,
} as const;

type BandItem = "SCALE" | "OFFSET" | "UNITTYPE" | "DESCRIPTION";

/** One image of a TIFF file. */
export interface TiffImage {
  file: ByteFile;
  littleEndian: boolean;
  /** From a file beside it. As in GDAL, it overrides the tags. */
  auxiliary?: { crs?: string; geoTransform?: number[] } & { [Item in BandItem | "NODATA"]?: string };
  numbers(tag: number): ArrayLike<number>;
  number(tag: number, fallback?: number): number;
  text(tag: number): string;
}

const MAX_IMAGES = 40;
const MAX_DIRECTORY_BYTES = 32 * 1024 * 1024;
/** The library reads ahead by up to this much, past the end of the file if need be. */
const READ_AHEAD_BYTES = 8192;

export const isTiff = (head: Uint8Array) =>
  /^(?:II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...head.subarray(0, 4)));

/** The main image, followed by its masks and overviews. */
export async function tiffImages(file: ByteFile): Promise<TiffImage[]> {
  const { GeoTIFF } = await import("geotiff");
  let directoryBytes = 0;
  const fetchOne = ({ offset, length }: { offset: number; length: number }) => {
    directoryBytes += length;
    if (directoryBytes > MAX_DIRECTORY_BYTES) throw damagedFile();
    const present = length <= READ_AHEAD_BYTES ? Math.max(1, Math.min(length, file.size - offset)) : length;
    return file.read(offset, present).buffer.transferToFixedLength(length);
  };
  const source = { fetch: async (slices: Parameters<typeof fetchOne>[0][]) => slices.map(fetchOne) };
  return blamingTheFile(async () => {
    const tiff = await GeoTIFF.fromSource(source as never);
    // The library's deferred arrays are always read as little-endian, which is wrong for half of all orders.
    tiff.parser.eager = true;
    const images: TiffImage[] = [];
    for (let offset = tiff.firstIFDOffset; offset !== 0 && images.length < MAX_IMAGES;) {
      const directory = await tiff.parser.parseFileDirectoryAt(offset);
      const value = (tag: number): unknown => directory.actualizedFields.get(tag);
      const numbers = (tag: number) => {
        const found = value(tag);
        if (typeof found === "number") return [found];
        return found && typeof found === "object" ? (found as ArrayLike<number>) : [];
      };
      images.push({
        file,
        littleEndian: tiff.littleEndian,
        numbers,
        number: (tag, fallback = 0) => numbers(tag)[0] ?? fallback,
        text: (tag) => (typeof value(tag) === "string" ? (value(tag) as string).split("\0")[0] : ""),
      });
      offset = directory.nextIFDByteOffset;
    }
    if (images.length === 0) throw damagedFile();
    return images;
  });
}

/** An item that GDAL stores for the first band. */
export function bandMetadata(image: TiffImage, name: BandItem): string | undefined {
  const item = new RegExp(`<Item name="${name}" sample="0"[^<>]*>([^<]*)<`, "i");
  return image.auxiliary?.[name] ?? item.exec(image.text(TAG.gdalMetadata))?.[1].trim();
}

export function nodataOf(image: TiffImage): number | undefined {
  const text = image.auxiliary?.NODATA ?? image.text(TAG.gdalNodata).trim();
  return text ? Number(text.replace(",", ".")) : undefined;
}
