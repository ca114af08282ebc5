import { InputError } from "../../../sim/base/errors.ts";
import { ByteFile, readHead } from "../byte-file.ts";
import { findCompanion } from "../companions.ts";
import type { InputFile } from "../reader.ts";
import { damagedPart } from "../shapefile/damaged-part.ts";
import { columnsOf } from "../shapefile/dbf.ts";
import { decodeText } from "../text.ts";
import { BATCH_ROWS, checkPointCount, type PointLayer } from "./point-file.ts";

const [POINT, POINT_Z, POINT_M] = [1, 11, 21];
const HEADER_BYTES = 100;
const DELETED = 0x2a;

const readBuffer = (file: ByteFile, offset: number, length: number) =>
  Buffer.from(file.read(offset, length).buffer);

/** Undefined unless it is a shapefile of points with all its parts. The ordinary reader says what is missing. */
export async function openPointShapefile(
  file: InputFile,
  siblings: InputFile[],
): Promise<PointLayer | undefined> {
  const head = await readHead(file.path);
  if (head.length < HEADER_BYTES || ![POINT, POINT_Z, POINT_M].includes(head.readUInt32LE(32)))
    return undefined;
  const [shx, dbf, prj] = await Promise.all(
    [".shx", ".dbf", ".prj"].map((extension) =>
      findCompanion(file, siblings, (name) => name.slice(0, -4) + extension),
    ),
  );
  const header = dbf && (await readHead(dbf.path));
  if (!shx || !header || header.length < 32) return undefined;
  const [count, headerBytes, recordBytes] = [
    header.readUInt32LE(4),
    header.readUInt16LE(8),
    header.readUInt16LE(10),
  ];
  checkPointCount(count);
  const columns = columnsOf(header.subarray(0, headerBytes), recordBytes);
  const declared = prj && decodeText(await readHead(prj.path)).text.trim();

  return {
    count,
    headings: columns.map(({ name }) => decodeText(name).text.trim()),
    crs: declared
      ? { declared }
      : { missing: "The shapefile has no .prj part to name its coordinate system" },
    *read(wanted) {
      using shapes = new ByteFile(file.path);
      using index = new ByteFile(shx.path);
      using table = new ByteFile(dbf.path);
      if (index.size !== HEADER_BYTES + 8 * count)
        throw new InputError(
          "Its shapes and its attributes differ in number, so they do not belong together. Export the shapefile again.",
        );
      let [piece, pieceStart] = [Buffer.alloc(0), 0];
      for (let first = 0; first < count; first += BATCH_ROWS) {
        const size = Math.min(BATCH_ROWS, count - first);
        const entries = readBuffer(index, HEADER_BYTES + 8 * first, 8 * size);
        const records = readBuffer(table, headerBytes + first * recordBytes, size * recordBytes);
        for (let at = 0; at < size; at++) {
          const start = 2 * entries.readUInt32BE(8 * at) + 8;
          const length = 2 * entries.readUInt32BE(8 * at + 4);
          if (start + length > shapes.size) throw damagedPart(".shp or .shx");
          if (start < pieceStart || start + length > pieceStart + piece.length)
            [piece, pieceStart] = [
              readBuffer(shapes, start, Math.min(shapes.size - start, 4096 + length)),
              start,
            ];
          const cells = [];
          for (const column of wanted) {
            const from = at * recordBytes + columns[column].offset;
            cells[column] =
              records
                .toString("latin1", from, from + columns[column].length)
                .replace(/\0.*/s, "")
                .trim() || null;
          }
          const isThere = length >= 20 && records[at * recordBytes] !== DELETED;
          const axes =
            length >= 28 && piece.readUInt32LE(start - pieceStart) === POINT_Z ? [4, 12, 20] : [4, 12];
          yield {
            position: isThere ? axes.map((offset) => piece.readDoubleLE(start - pieceStart + offset)) : null,
            cells,
          };
        }
      }
    },
  };
}
