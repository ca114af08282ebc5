/** What a spreadsheet would run as a formula. Apostrophes before it are matched too, so that import can undo the escape. */
const FORMULA = /^'*[=+\-@]/;

/** A CSV file's text, from its header and rows. Null is an empty cell. */
export async function csvText(rows: unknown[][], delimiter = ","): Promise<string> {
  const { default: Papa } = await import("papaparse");
  const text = Papa.unparse(rows, { delimiter, escapeFormulae: FORMULA });
  // Excel needs the byte order mark to read UTF-8, and scripts are better off without it.
  return `${/\P{ASCII}/u.test(text) ? "\ufeff" : ""}${text}\r\n`;
}
