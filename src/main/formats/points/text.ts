import { createReadStream } from "node:fs";
import { mkdtemp, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import iconv from "iconv-lite";
import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { ByteFile } from "../byte-file.ts";
import { MB } from "../limits.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { alignedRows, reader as delimited, unpadQuotes } from "../readers/delimited.ts";
import { chooseEncoding, decodeAs } from "../text.ts";
import { checkPointCount, type PointRow } from "./point-file.ts";

const SAMPLE_BYTES = 256 * 1024;
const SEPARATORS = ["\t", ";", "|", ","];

/** A text table that is read in batches. `sample` is its start, as the ordinary reader reads it. */
export async function openTextTable(file: InputFile, context: ReadContext) {
  const { size } = await stat(file.path);
  using bytes = new ByteFile(file.path);
  const head = bytes.read(0, Math.min(size, SAMPLE_BYTES));
  // The sample may end within a character, so its encoding is told from its whole lines.
  const { encoding } = chooseEncoding(
    head.subarray(0, head.lastIndexOf(10) + 1 || undefined),
    context.encoding,
  );
  const lines = decodeAs(head, encoding)
    .split(/\r\n?|\n/)
    .slice(0, size > SAMPLE_BYTES ? -1 : undefined);
  const path = join(await mkdtemp(join(context.scratchDir, "sample-")), "sample");
  await writeFile(path, `${lines.join("\n")}\n`);
  const [sample] = (await delimited.read(
    { name: file.name, path },
    { ...context, encoding: undefined },
  )) as Dataset<"table">[];

  const { default: Papa } = await import("papaparse");
  const parse = (text: string, delimiter: string | undefined) =>
    delimiter
      ? Papa.parse<string[]>(unpadQuotes(text, delimiter), { delimiter, newline: "\n" }).data
      : alignedRows(text.split("\n"));
  const usual = lines.findLast((line) => /\d.*\d/.test(line)) ?? "";
  const width = sample.rows.findLast((row) => /\d.*\d/.test(row.join()))?.length;
  const separator = SEPARATORS.find((each) => usual.includes(each) && parse(usual, each)[0].length === width);

  /** Every line as a row, titles and headers too. */
  async function* batches(progress: Progress): AsyncGenerator<PointRow[]> {
    const decoder = iconv.getDecoder(encoding);
    let [rest, number, readBytes] = ["", 0, 0];
    const rowsOf = (text: string) =>
      parse(text.replace(/\r\n?/g, "\n"), separator).map((cells) => ({ where: `row ${++number}`, cells }));
    for await (const chunk of createReadStream(file.path, { highWaterMark: SAMPLE_BYTES })) {
      const text = rest + decoder.write(chunk);
      const end = text.includes("\n") ? text.lastIndexOf("\n") : text.lastIndexOf("\r", text.length - 2);
      rest = text.slice(end + 1);
      if (rest.length > MB) throw new InputError(`Row ${number + 1} does not end. Export the file again.`);
      if (end >= 0) yield rowsOf(text.slice(0, end).replace(/\r$/, ""));
      checkPointCount(number - 100);
      progress((readBytes += chunk.length) / size, "Reading points");
    }
    yield rowsOf(rest + (decoder.end() ?? ""));
  }
  return { sample: { ...sample, encoding }, estimatedRows: (lines.length * size) / head.length, batches };
}

export type TextTable = Awaited<ReturnType<typeof openTextTable>>;
