import { deflateSync } from "node:zlib";
import type { Placement } from "../raster/placement.ts";
import { COMPRESSION } from "./decompress.ts";
import { packGeoKeys } from "./geo-keys.ts";
import { keysFromCrs } from "./keys-from-crs.ts";
import { TAG } from "./tiff.ts";

// The geotiff package's writer cannot compress, is over ten times slower, and cuts the tags off in silence at
// 1,000 bytes, which is about what a national grid's take here.

export interface GeoTiffOptions {
  /** Written in place of NaN. */
  nodata?: number;
  /** What the band holds, such as "Link margin". */
  description?: string;
  /** Such as "dB"; metres unless given. */
  unit?: string;
  /** The values seldom repeat but side by side, so Deflate need not look far back. That nearly halves its time. */
  computed?: boolean;
}

type Field = Uint16Array | Uint32Array | Float64Array | string;

const STRIP_CELLS = 65_536;
const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;

/**
 * One band of 32-bit floats, compressed with Deflate. The origin is the centre of the first cell, as in an
 * `ElevationGrid`, so terrain is written with `writeGeoTiff(grid, grid.elevationsM)`.
 */
export function writeGeoTiff(
  raster: Placement & { crs: string },
  values: Float32Array,
  { nodata = -9999, description, unit = "m", computed = false }: GeoTiffOptions = {},
): Uint8Array<ArrayBuffer> {
  const { crs, originX, originY, stepX, stepY, width, height } = raster;
  const rowsPerStrip = Math.min(height, Math.ceil(STRIP_CELLS / width));
  const strips: Buffer[] = [];
  for (let row = 0; row < height; row += rowsPerStrip) {
    const cells = values.slice(row * width, Math.min(height, row + rowsPerStrip) * width);
    strips.push(deflateSync(fillGaps(cells, nodata), { level: 1, windowBits: computed ? 9 : 15 }));
  }
  let end = HEADER_BYTES;
  const offsets = strips.map((strip) => (end += strip.length) - strip.length);

  const geoKeys = packGeoKeys(keysFromCrs(crs));
  const [left, top] = [originX - stepX / 2, originY - stepY / 2];
  const fields = new Map<number, Field>([
    [TAG.width, Uint32Array.of(width)],
    [TAG.height, Uint32Array.of(height)],
    [TAG.bitsPerSample, Uint16Array.of(32)],
    [TAG.compression, Uint16Array.of(COMPRESSION.deflate)],
    [TAG.photometric, Uint16Array.of(1)],
    [TAG.stripOffsets, Uint32Array.from(offsets)],
    [TAG.samplesPerPixel, Uint16Array.of(1)],
    [TAG.rowsPerStrip, Uint32Array.of(rowsPerStrip)],
    [TAG.stripByteCounts, Uint32Array.from(strips, (strip) => strip.length)],
    [TAG.planarConfiguration, Uint16Array.of(1)],
    [TAG.sampleFormat, Uint16Array.of(3)],
    [TAG.geoKeys, Uint16Array.from(geoKeys.directory)],
    [TAG.geoDoubles, Float64Array.from(geoKeys.doubles)],
    [TAG.geoText, geoKeys.text],
    [TAG.gdalMetadata, bandMetadata({ DESCRIPTION: description, UNITTYPE: unit })],
    [TAG.gdalNodata, String(nodata).toLowerCase()],
    [TAG.exactPlacement, JSON.stringify({ crs, originX, originY })],
  ]);
  if (stepX > 0 && stepY < 0) {
    fields.set(TAG.pixelScale, Float64Array.of(stepX, -stepY, 0));
    fields.set(TAG.tiepoint, Float64Array.of(0, 0, 0, left, top, 0));
  } else
    fields.set(
      TAG.transformation,
      Float64Array.of(stepX, 0, 0, left, 0, stepY, 0, top, 0, 0, 0, 0, 0, 0, 0, 1),
    );

  const padding = Buffer.alloc(end % 2);
  const header = Buffer.from("II*\0\0\0\0\0", "latin1");
  header.writeUint32LE(end + padding.length, 4);
  return new Uint8Array(
    Buffer.concat([header, ...strips, padding, ...directory(fields, end + padding.length)]),
  );
}

function fillGaps(cells: Float32Array, nodata: number): Float32Array {
  for (let at = 0; at < cells.length; at++) if (Number.isNaN(cells[at])) cells[at] = nodata;
  return cells;
}

function bandMetadata(items: Record<string, string | undefined>): string {
  const escape = (text: string) => text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const lines = Object.entries(items).map(([name, text]) =>
    text ? `<Item name="${name}" sample="0" role="${name.toLowerCase()}">${escape(text)}</Item>` : "",
  );
  return `<GDALMetadata>${lines.join("")}</GDALMetadata>`;
}

/** The table of tags, followed by the values that are too long to stand in it. */
function directory(fields: Map<number, Field>, offset: number): Buffer[] {
  const entries = [...fields].filter(([, field]) => field.length > 0).sort(([a], [b]) => a - b);
  const table = Buffer.alloc(2 + ENTRY_BYTES * entries.length + 4);
  table.writeUint16LE(entries.length);
  const parts: Buffer[] = [table];
  let end = offset + table.length;
  for (const [index, [tag, field]] of entries.entries()) {
    const bytes = typeof field === "string" ? Buffer.from(`${field}\0`) : Buffer.from(field.buffer);
    const size = typeof field === "string" ? 1 : field.BYTES_PER_ELEMENT;
    const at = 2 + ENTRY_BYTES * index;
    table.writeUint16LE(tag, at);
    table.writeUint16LE({ 1: 2, 2: 3, 4: 4, 8: 12 }[size]!, at + 2);
    table.writeUint32LE(bytes.length / size, at + 4);
    if (bytes.length <= 4) bytes.copy(table, at + 8);
    else {
      table.writeUint32LE(end, at + 8);
      parts.push(bytes, Buffer.alloc(bytes.length % 2));
      end += bytes.length + (bytes.length % 2);
    }
  }
  return parts;
}
