import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "../../sim/base/errors.ts";
import { guessCodePage } from "./code-pages.ts";
import { readBytes } from "./limits.ts";
import type { InputFile, Note } from "./reader.ts";

export interface DecodedText {
  /** Without a byte order mark. */
  text: string;
  /** Such as "utf-8", "utf-16le" or "windows-1252". */
  encoding: string;
  notes: Note[];
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** `encoding` is the user's choice and overrides all else. `declared` is what the file says of itself. */
export function decodeText(bytes: Uint8Array, encoding?: string, declared?: string): DecodedText {
  const chosen = chooseEncoding(bytes, encoding, declared);
  return { text: decodeAs(bytes, chosen.encoding), ...chosen };
}

export async function readText(file: InputFile, encoding?: string): Promise<DecodedText> {
  return decodeText(await readBytes(file), encoding);
}

/** The start of a file as text, good enough to recognise a format by. It never throws. */
export function headText(head: Uint8Array): string {
  return decodeAs(head, wideOrMarkedEncoding(head) ?? "utf-8");
}

/** As `decodeText`, for a format whose text lies in many pieces. */
export function chooseEncoding(
  bytes: Uint8Array,
  encoding?: string,
  declared?: string,
): Omit<DecodedText, "text"> {
  if (encoding) {
    const known = knownEncoding(encoding);
    if (known) return { encoding: known, notes: [] };
    throw new InputError(`"${encoding}" is not a known text encoding. Try utf-8, utf-16le or windows-1252.`);
  }
  // Legacy text is almost never valid UTF-8, so validity outranks a declaration, which is often stale.
  const evident = wideOrMarkedEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (evident) return { encoding: evident, notes: [] };
  const stated = declared && knownEncoding(declared);
  if (stated && !stated.startsWith("utf")) return { encoding: stated, notes: [] };

  const damagedUtf8 = isMostlyUtf8(bytes);
  const guess = damagedUtf8 ? "utf-8" : guessCodePage(bytes);
  const example = /[\p{L}\d]{0,15}\P{ASCII}[\p{L}\d]{0,15}/u.exec(
    decodeAs(aroundFirstHighByte(bytes), guess),
  );
  const text = damagedUtf8
    ? "A few characters are not valid UTF-8 and are shown as �."
    : `The text's encoding is not stated; read as ${guess}, which gives "${example?.[0]}". If that looks wrong, choose another encoding (--encoding).`;
  return { encoding: guess, notes: [{ where: "", text }] };
}

export function decodeAs(bytes: Uint8Array, encoding: string): string {
  return iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding);
}

/** The usual name of an encoding as people and `.cpg` files write it: "UTF8", "1252", "ANSI 1251", "88591". */
export function knownEncoding(label: string): string | undefined {
  const name = label
    .trim()
    .toLowerCase()
    .replace(/^(?:utf-?8(?:-sig|-bom)?|(?:cp)?65001)$/, "utf-8")
    .replace(/^(?:ansi|latin-?1|(?:iso)?[ _-]?8859[_-]?1)$/, "windows-1252")
    .replace(/^(?:iso)?[ _-]?8859[_-]?(\d+)$/, "iso-8859-$1")
    .replace(/^(?:ansi |cp)?(125\d)$/, "windows-$1")
    .replace(/^(?:ansi |oem )?(\d{3})$/, "cp$1");
  return !/^(?:base64|hex|binary|_.*)$/.test(name) && iconv.encodingExists(name) ? name : undefined;
}

function wideOrMarkedEncoding(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];
  // In UTF-16 every digit, separator and line end has a zero byte, always on the same side.
  const pairs = Math.min(bytes.length, 4096) >> 1;
  const zeros = [0, 0];
  for (let at = 0; at < 2 * pairs; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (zeros[1] > pairs / 5 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > pairs / 5 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return undefined;
}

/** True of UTF-8 in which a character was cut, as fixed-width columns and broken downloads do. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const sample = decodeAs(aroundFirstHighByte(bytes), "utf-8");
  const broken = sample.split("\ufffd").length - 1;
  return sample.replace(/[\p{ASCII}\ufffd]+/gu, "").length > 3 * broken;
}

function aroundFirstHighByte(bytes: Uint8Array): Uint8Array {
  let at = 0;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return bytes.subarray(Math.max(0, at - 15), at + 65_536);
}
