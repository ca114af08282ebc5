import type { ParseResult } from "papaparse";
import { InputError } from "../../../sim/base/errors.ts";
import { checkCellCount, checkFeatureCount, LIMITS } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { headText, readText } from "../text.ts";

const TABLE_NAME = /\.(?:csv|tsv|tab)$/i;
/** In order of preference: a file that uses one of the first three often has decimal commas too. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 200;
// oxlint-disable-next-line no-control-regex -- these characters are what tells binary data from text
const BINARY = /[\0-\x08\x0e-\x19]/;

export const reader: Reader = {
  formatName: "CSV",

  recognises(fileName, head) {
    if (/\.json$/i.test(fileName)) return 0;
    const text = headText(head.subarray(0, 4096));
    const oddLetters = text.split(BINARY).length - 1;
    if (
      oddLetters > (TABLE_NAME.test(fileName) ? text.length / 50 : 0) ||
      /^\s*(?:<[?!a-z]|\{|\[\s*[[{]|%PDF)/i.test(text)
    )
      return 0;
    return TABLE_NAME.test(fileName) ? 2 : 1;
  },

  async read(file, context) {
    const { default: Papa } = await import("papaparse");
    const { text: raw, encoding, notes } = await readText(file, context.encoding);
    const lines = raw.replace(/\r\n?/g, "\n").replace(/(?<![\0\cZ])[\0\cZ]+$/, "");
    const declared = /^"?sep=(.)"?[;,\t ]*(?=\n)/i.exec(lines);
    const text = lines.slice(declared?.[0].length);
    const parse = (delimiter: string, preview: number, source = text) =>
      Papa.parse<string[]>(unpadQuotes(source, delimiter), { delimiter, newline: "\n", preview });

    const sample = text.slice(0, 1 << 20);
    const separator = declared?.[1] ?? bestSeparator((each) => parse(each, SAMPLE_ROWS, sample).data);
    checkExtent(text, separator ?? " ");

    const rows = separator ? wholeRows(parse(separator, 0)) : alignedRows(text.split("\n"));

    if (separator && !text.endsWith("\n")) checkLastRow(rows);
    return [{ type: "table", rows: rows.map((row) => row.map(unescapeCell)), encoding, notes }];
  },
};

/** Counts line ends and separators, so that a table past the limits is refused before it fills the memory. */
function checkExtent(text: string, separator: string): void {
  const count = (letter: string, most: number) => {
    let found = 0;
    for (let at = text.indexOf(letter); at >= 0 && found <= most; at = text.indexOf(letter, at + 1)) found++;
    return found;
  };
  checkFeatureCount(count("\n", LIMITS.features + SAMPLE_ROWS) - SAMPLE_ROWS + 1, "rows");
  checkCellCount(count(separator, LIMITS.cells));
}

/** Takes off what keeps a spreadsheet from running text as a formula, or from dropping its zeros. */
const unescapeCell = (cell: string) => cell.replace(/^'(?='*[=+\-@])|^="(.*)"$/, "$1");

/** People type `a, "b, c"`, where the space would make the quotes part of the text. */
export function unpadQuotes(text: string, separator: string): string {
  if (!text.includes(`${separator} "`) && !text.includes('\n "')) return text;
  return text.replace(/(?<=^|[,;|\t]) *("[^"]*(?:""[^"]*)*")/gm, "$1");
}

/** The separator that cuts the most rows into the same number of cells, a header among them. */
function bestSeparator(sampleRows: (separator: string) => string[][]): string | undefined {
  let best: { separator?: string; score: number } = { score: 0 };
  for (const separator of SEPARATORS) {
    const filled = sampleRows(separator).filter((row) => row.some((cell) => cell.trim()));
    const split = filled.filter((row) => row.length > 1);
    const byWidth = [...Map.groupBy(split, (row) => row.length).values()];
    const usual = byWidth.reduce((most, rows) => (rows.length >= most.length ? rows : most), []);
    const headed =
      split.length > 1 && split.some((row) => row.length >= usual[0].length && row.every(isWords));
    if (!headed && split.length < filled.length / 2) continue;
    const score = (split.length + usual.length) * (headed ? 2 : 1);
    if (score > best.score) best = { separator, score };
  }
  return best.separator;
}

const isWords = (cell: string) => !/^\s*-?\d/.test(cell);

function wholeRows({ data, errors }: ParseResult<string[]>): string[][] {
  const fault = errors.find(({ type }) => type === "Quotes");
  if (!fault) return data;
  throw new InputError(
    `Row ${(fault.row ?? 0) + 1} has a quotation mark that is not closed. If the file was cut off, download or export it again.`,
  );
}

/** Columns that are lined up with spaces. Single spaces separate them only if no line has wider gaps. */
export function alignedRows(lines: string[]): string[][] {
  const wide = lines.slice(0, SAMPLE_ROWS).filter((line) => /\S {2,}\S/.test(line));
  return lines.map((line) => line.trim().split(wide.length > 1 ? / {2,}/ : / +/));
}

function checkLastRow(rows: string[][]): void {
  const [last, ...before] = rows.slice(-20).toReversed();
  const width = before[0]?.length;
  const isFooter = last.length === 1 && /^\s*(?:#|$)|\S \S/.test(last[0]);
  if (before.length > 0 && last.length < width && !isFooter && before.every((row) => row.length === width))
    throw new InputError(
      `It ends in the middle of row ${rows.length}, so it was probably cut off. Download or export it again, or complete that row.`,
    );
}
