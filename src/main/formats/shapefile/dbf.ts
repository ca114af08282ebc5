import { isAscii } from "node:buffer";
import { decimal } from "../features/source.ts";
import { checkFeatureCount, checkValueCount } from "../limits.ts";
import type { Note } from "../reader.ts";
import { chooseEncoding, decodeAs } from "../text.ts";
import { damagedPart } from "./damaged-part.ts";

// The libraries keep deleted records, read "1,5" as 1 or as nothing, and know no DOS code page such as 852.

export interface AttributeTable {
  /** Null for a record that is marked as deleted. */
  records: (Record<string, unknown> | null)[];
  encoding: string;
  notes: Note[];
}

interface Column {
  name: Buffer;
  type: string;
  offset: number;
  length: number;
}

/** Code pages by the header's language driver. Programs write 0x57, "the system's own", whatever that is. */
const LANGUAGE_DRIVERS: Record<number, string | undefined> = {
  0x01: "437",
  0x02: "850",
  0x03: "1252",
  0x13: "932",
  0x26: "866",
  0x4d: "936",
  0x4e: "949",
  0x4f: "950",
  0x58: "1252",
  0x59: "1252",
  0x64: "852",
  0x65: "866",
  0x66: "865",
  0x6a: "737",
  0x6b: "857",
  0x78: "950",
  0x79: "949",
  0x7a: "936",
  0x7b: "932",
  0x7c: "874",
  0x7d: "1255",
  0x7e: "1256",
  0xc8: "1250",
  0xc9: "1251",
  0xca: "1254",
  0xcb: "1253",
  0xcc: "1257",
};
const [SPACE, DELETED, END_OF_COLUMNS] = [0x20, 0x2a, 0x0d];

/** A dBASE table. `chosen` is the user's encoding, and `declared` that of the .cpg file. */
export function readAttributes(dbf: Buffer, chosen?: string, declared?: string): AttributeTable {
  if (dbf.length < 32) throw damagedPart(".dbf");
  const [count, headerBytes, recordBytes] = [dbf.readUInt32LE(4), dbf.readUInt16LE(8), dbf.readUInt16LE(10)];
  if (headerBytes + count * recordBytes > dbf.length || recordBytes === 0) throw damagedPart(".dbf");
  checkFeatureCount(count);
  const columns = columnsOf(dbf.subarray(0, headerBytes), recordBytes);
  checkValueCount(count * columns.length);
  const rows = Array.from({ length: count }, (_, at) =>
    dbf.subarray(headerBytes + at * recordBytes).subarray(0, recordBytes),
  );
  const cell = (row: Buffer, { offset, length }: Column) => row.subarray(offset, offset + length);

  const accented = rows.filter((row) => !isAscii(row)).slice(0, 2000);
  const texts = accented.flatMap((row) =>
    columns.filter(({ type }) => type === "C").map((each) => cell(row, each)),
  );
  const sample = [...columns.map(({ name }) => name), ...texts].flatMap((text) => [
    untilZero(text),
    Buffer.of(SPACE),
  ]);
  const { encoding, notes } = chooseEncoding(
    Buffer.concat(sample),
    chosen,
    declared || LANGUAGE_DRIVERS[dbf[29]],
  );

  const names = columns.map(({ name }) => decodeAs(name, encoding).trim());
  const records = rows.map((row) => {
    if (row[0] === DELETED) return null;
    const ascii = isAscii(row) && !row.includes(0) ? row.toString("latin1") : undefined;
    const textIn = (column: Column) =>
      ascii?.slice(column.offset, column.offset + column.length) ??
      decodeAs(untilZero(cell(row, column)), encoding);
    return Object.fromEntries(
      columns.map((column, at) => [names[at], valueOf(textIn(column).trim(), column.type)]),
    );
  });
  return { records, encoding, notes };
}

export function columnsOf(header: Buffer, recordBytes: number): Column[] {
  const columns: Column[] = [];
  for (let at = 32, offset = 1; at + 32 <= header.length && header[at] !== END_OF_COLUMNS; at += 32) {
    const length = header[at + 16];
    if (offset + length > recordBytes) throw damagedPart(".dbf");
    const type = String.fromCharCode(header[at + 11]).toUpperCase();
    if (length > 0) columns.push({ name: untilZero(header.subarray(at, at + 11)), type, offset, length });
    offset += length;
  }
  return columns;
}

function untilZero(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

function valueOf(text: string, type: string): string | number | boolean | null {
  if (!text) return null;
  if (type === "C") return text;
  if (type === "L") return text === "?" ? null : "TtYy".includes(text);
  if (type === "D")
    return /^[1-9]\d{7}$/.test(text) ? `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}` : null;
  const number = "NF".includes(type) ? decimal(text.replace(",", ".")) : NaN;
  return Number.isFinite(number) ? number : null;
}
