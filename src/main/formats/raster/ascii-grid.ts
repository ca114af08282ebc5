import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import iconv from "iconv-lite";
import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { readHead } from "../byte-file.ts";
import type { InputFile } from "../reader.ts";
import { decodeText, headText } from "../text.ts";
import { checkPlacement, type CellWindow, type Placement } from "./placement.ts";
import { rasterCrs, sideFileText } from "./side-files.ts";
import type { ElevationSource, RasterContext } from "./terrain.ts";

const KEYS = "ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata(?:_value)?";
const HEADER_LINE = new RegExp(`^\\s*(${KEYS})[\\s=:]+(\\S+)\\s*$`, "i");
const MAX_VALUE_LENGTH = 400;

export function isAsciiGrid(head: Uint8Array): boolean {
  const start = headText(head.subarray(0, 4096));
  return /^\s*ncols[\s=:]+\S/im.test(start) && /^\s*nrows[\s=:]+\S/im.test(start);
}

/** An ESRI ASCII grid: a header of keys and values, then numbers from the north-west corner, row by row. */
export async function openAsciiGrid(file: InputFile, context: RasterContext): Promise<ElevationSource> {
  const head = await readHead(file.path);
  const { text, encoding } = decodeText(head, context.encoding);
  const { header, lineCount } = parseHeader(text);
  const placement = placementOf(header);
  checkPlacement(placement);
  if (2 * placement.width * placement.height > (await stat(file.path)).size)
    throw cutOff("is too short for", placement);
  const { crs, notes } = await rasterCrs(file, placement, context);
  const prj = (await sideFileText(file, context.siblings, ["prj"])) ?? "";
  return {
    placement,
    crs,
    coding: { nodata: header.get("nodata_value") ?? header.get("nodata"), scale: 1, offsetM: 0 },
    metresPerHeightUnit: verticalUnitOf(prj),
    notes,
    readCells: (window) => readValues(file.path, encoding, lineCount, placement, window, context.progress),
  };
}

/** From the vertical part of a compound system in WKT. */
function verticalUnitOf(prj: string): number | undefined {
  return Number(/VERT_?CS\[.{0,500}?UNIT\["[^"]*",\s*([\d.]+)/is.exec(prj)?.[1]) || undefined;
}

function parseHeader(text: string) {
  const header = new Map<string, number>();
  let lineCount = 0;
  for (const [index, line] of text.split(/\r\n?|\n/, 100).entries()) {
    const [, key, word] = HEADER_LINE.exec(line) ?? [];
    if (!key && header.size > 0 && /^\s*(?:[-+−.\d]|nan)/i.test(line)) break;
    if (!key) continue;
    const value = parseValue(word);
    if (value === undefined) throw new InputError(`Line ${index + 1}: ${key} is "${word}", not a number.`);
    header.set(key.toLowerCase().replace("centre", "center"), value);
    lineCount = index + 1;
  }
  return { header, lineCount };
}

function placementOf(header: Map<string, number>): Placement {
  const need = (...keys: string[]) => {
    const key = keys.find((each) => header.has(each));
    if (key) return header.get(key)!;
    throw new InputError(`Its header has no ${keys[0]} line. Export the grid again.`);
  };
  const [width, height] = [need("ncols"), need("nrows")];
  const [cellX, cellY] = [need("cellsize", "dx"), need("cellsize", "dy")];
  if (!(cellX > 0 && cellY > 0)) throw new InputError("Its cellsize must be above 0. Export the grid again.");
  const westX = header.get("xllcenter") ?? need("xllcorner") + cellX / 2;
  const southY = header.get("yllcenter") ?? need("yllcorner") + cellY / 2;
  return {
    originX: westX,
    originY: southY + (height - 1) * cellY,
    stepX: cellX,
    stepY: -cellY,
    width,
    height,
  };
}

/** Values are parted by spaces, so a comma inside one is the decimal mark of the computer that wrote it. */
export function parseValue(word: string): number | undefined {
  const plain = Number(word);
  if (!Number.isNaN(plain)) return plain;
  if (/^[-+]?(?:nan|1\.#(?:qnan|ind)\d*)$/i.test(word)) return NaN;
  const value = Number(word.replace(",", ".").replace("−", "-"));
  return Number.isNaN(value) ? undefined : value;
}

async function readValues(
  path: string,
  encoding: string,
  headerLines: number,
  whole: Placement,
  window: CellWindow,
  progress: Progress,
): Promise<Float32Array> {
  const cells = new Float32Array(window.width * window.height);
  let [column, row] = [0, 0];
  await forEachWord(path, encoding, headerLines, (word, line) => {
    if (row === whole.height)
      throw new InputError(
        `Line ${line}: it holds more than the ${whole.width} × ${whole.height} values that its header declares. Export the grid again.`,
      );
    if (column === 0 && row % 64 === 0) progress(row / whole.height, "Reading heights");
    const across = (column - window.column) / window.stride;
    const down = (row - window.row) / window.stride;
    if (isIndex(across, window.width) && isIndex(down, window.height)) {
      const value = parseValue(word);
      if (value === undefined)
        throw new InputError(`Line ${line}: "${word.slice(0, 30)}" is not a number. Export the grid again.`);
      cells[down * window.width + across] = value;
    }
    if (++column === whole.width) [column, row] = [0, row + 1];
  });
  if (row < whole.height) throw cutOff(`ends in row ${row + 1} of`, whole);
  return cells;
}

const isIndex = (value: number, count: number) => value >= 0 && value < count && Number.isInteger(value);

function cutOff(how: string, { width, height }: Placement): InputError {
  return new InputError(
    `It ${how} the ${width} × ${height} values that its header declares. It may be cut off: download or export it again.`,
  );
}

/** Streams the file, since a large grid's text does not fit in one string. */
async function forEachWord(
  path: string,
  encoding: string,
  skippedLines: number,
  visit: (word: string, line: number) => void,
): Promise<void> {
  const decoder = iconv.getDecoder(encoding);
  let [rest, line, previous] = ["", 1, 0];
  const scan = (piece: string) => {
    const text = rest + piece;
    let start = 0;
    for (let at = rest.length; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code <= 0x20 || code === 0xa0) {
        if (at > start && line > skippedLines) visit(text.slice(start, at), line);
        if (code === 13 || (code === 10 && previous !== 13)) line++;
        start = at + 1;
      }
      previous = code;
    }
    rest = text.slice(start);
    if (rest.length > MAX_VALUE_LENGTH)
      throw new InputError(`Line ${line}: its values are not parted by spaces. Export the grid again.`);
  };
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) scan(decoder.write(chunk));
  scan(`${decoder.end() ?? ""} `);
}
