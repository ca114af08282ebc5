import { InputError } from "../../../sim/base/errors.ts";
import { checkZip, isWorkbook } from "../archive.ts";
import { checkCellCount, checkFeatureCount, readBytes } from "../limits.ts";
import type { InputFile, Reader } from "../reader.ts";
import { SAVE_AGAIN, sheetTables } from "../sheets.ts";
import { listZip } from "../zip.ts";

export const reader: Reader = {
  formatName: "Excel (.xlsx)",

  recognises: (fileName, head) => (isWorkbook(fileName, head) ? 2 : 0),

  async read(file) {
    const bytes = await readBytes(file);
    await checkZip(file);
    if (!(await checkExtent(file))) {
      if (/\.(?:docx|pptx)$/i.test(file.name)) return [];
      throw new InputError(`It holds no worksheets. ${SAVE_AGAIN}`);
    }
    const { default: readWorkbook } = await import("read-excel-file/node");
    const sheets = await readWorkbook(bytes).catch(() => {
      throw new InputError(`The workbook is damaged. ${SAVE_AGAIN}`);
    });
    return sheetTables(sheets.map(({ sheet, data }) => ({ name: sheet, rows: data })));
  },
};

/**
 * The library fills the whole rectangle up to a sheet's last cell, so one stray cell far out would take
 * gigabytes. Returns whether there is any sheet.
 */
async function checkExtent(file: InputFile): Promise<boolean> {
  const sheets = (await listZip(file.path)).filter(({ name }) => /worksheets\/[^/]+\.xml$/i.test(name));
  let cells = 0;
  for (const sheet of sheets) {
    let [rows, columns, tail] = [0, 0, ""];
    for await (const chunk of sheet.chunks()) {
      const xml = tail + chunk.toString("latin1");
      for (const [, letters, row] of xml.matchAll(/\br=["']([A-Z]{0,9})(\d{1,15})["'](?![^<>]{0,200}\/>)/g)) {
        rows = Math.max(rows, Number(row));
        columns = Math.max(
          columns,
          [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0),
        );
      }
      tail = xml.slice(-40);
    }
    checkFeatureCount(rows - 1, "rows");
    cells += rows * columns;
  }
  checkCellCount(cells);
  return sheets.length > 0;
}
