import { InputError } from "../../../sim/base/errors.ts";
import { checkZip, isZip } from "../archive.ts";
import { checkCellCount, checkFeatureCount, readBytes } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { SAVE_AGAIN, sheetTables } from "../sheets.ts";

const OPEN_DOCUMENT = "mimetypeapplication/vnd.oasis.opendocument.spreadsheet";

const isCompoundFile = (head: Uint8Array) => Buffer.from(head.subarray(0, 4)).toString("hex") === "d0cf11e0";

/** A time or duration is a date near day 0, which this library puts a day later than the reader of .xlsx does. */
const alignTime = (cell: unknown) =>
  cell instanceof Date && cell.getTime() < Date.UTC(1900, 2) ? new Date(cell.getTime() - 86_400_000) : cell;

/** Excel 97–2003 and OpenDocument. An .xlsx with a password is a compound file too. */
export const reader: Reader = {
  formatName: "Excel (.xls) and OpenDocument (.ods)",

  recognises(fileName, head) {
    const isOds =
      isZip(head) &&
      (/\.ods$/i.test(fileName) || Buffer.from(head.subarray(30, 100)).includes(OPEN_DOCUMENT));
    return isOds || (isCompoundFile(head) && /\.xls[xm]?$/i.test(fileName)) ? 2 : 0;
  },

  async read(file) {
    const bytes = await readBytes(file);
    if (isZip(bytes)) await checkZip(file);
    const read = isZip(bytes) ? (await import("hucre/ods")).readOds : (await import("hucre/xlsx")).readXls;
    const { sheets } = await read(bytes).catch(() => {
      throw new InputError(
        `The workbook is damaged, too large or very old, or has a password. ${SAVE_AGAIN}`,
      );
    });
    for (const { rows } of sheets) checkFeatureCount(rows.length - 1, "rows");
    checkCellCount(sheets.reduce((sum, { rows }) => rows.reduce((cells, row) => cells + row.length, sum), 0));
    return sheetTables(
      sheets.map(({ name, rows }) => ({ name, rows: rows.map((row) => row.map(alignTime)) })),
    );
  },
};
