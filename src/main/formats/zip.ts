import { createReadStream } from "node:fs";
import { crc32 } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { InputError } from "../../sim/base/errors.ts";
import { formatNumber } from "../../sim/base/units.ts";
import { ByteFile } from "./byte-file.ts";
import { LIMITS } from "./limits.ts";
import { chooseEncoding, decodeAs } from "./text.ts";

// yauzl reads the zip. It checks no checksums, takes every legacy name for code page 437, and refuses a
// download with anything appended to it, so those three are seen to here.

export interface ZipEntry {
  name: string;
  sizeBytes: number;
  /** The content, piece by piece. It is stopped as soon as it outgrows `sizeBytes`. */
  chunks(): AsyncGenerator<Buffer>;
}

const END_RECORD = { mark: Buffer.from("PK\x05\x06"), bytes: 22, maxCommentBytes: 65_535 };
const MAX_DIRECTORY_BYTES = 16 * 1024 * 1024;

export const damagedArchive = () =>
  new InputError("The archive is damaged or cut off, as by a broken download. Download or copy it again.");

export const tooManyEntries = () =>
  new InputError(
    `The archive holds more than ${formatNumber(LIMITS.archiveEntries)} files, which is the limit. Unzip it and import the ones you need.`,
  );

/** The files of a zip, without its folders. */
export async function listZip(path: string): Promise<ZipEntry[]> {
  try {
    const zip = await openZip(path);
    if (zip.entryCount > LIMITS.archiveEntries) throw tooManyEntries();
    const entries: Entry[] = [];
    let directoryBytes = 0;
    for await (const entry of zip.eachEntry()) {
      directoryBytes += entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
      if (directoryBytes > MAX_DIRECTORY_BYTES) throw damagedArchive();
      if (entry.isEncrypted())
        throw new InputError("The archive is protected by a password. Unzip it and import the files inside.");
      if (!entry.canDecodeFileData())
        throw new InputError(
          "The archive is packed in an unusual way. Unzip it and import the files inside.",
        );
      entries.push(entry);
    }
    const { encoding } = chooseEncoding(Buffer.concat(entries.map(({ fileNameRaw }) => fileNameRaw)));
    return entries
      .map((entry) => ({
        name: decodeAs(entry.fileNameRaw, encoding).replaceAll("\\", "/"),
        sizeBytes: entry.uncompressedSize,
        chunks: () => checkedChunks(zip, entry),
      }))
      .filter(({ name }) => !name.endsWith("/"));
  } catch (error) {
    const fromTheSystem = error instanceof Error && "syscall" in error;
    throw error instanceof InputError || fromTheSystem ? error : damagedArchive();
  }
}

async function* checkedChunks(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.uncompressedSize === 0 && entry.compressedSize === 0) return;
  let crc = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
  } catch {
    throw damagedArchive();
  }
  if (crc !== entry.crc32) throw damagedArchive();
}

/** The file is opened for each read, so there is nothing to close. */
async function openZip(path: string): Promise<ZipFile> {
  const { default: yauzl } = await import("yauzl");
  class Source extends yauzl.RandomAccessReader {
    override _readStreamForRange(start: number, end: number) {
      return createReadStream(path, { start, end: end - 1 });
    }

    override read(into: Buffer, offset: number, length: number, position: number, done: Done) {
      try {
        using file = new ByteFile(path);
        into.set(file.read(position, length), offset);
        queueMicrotask(() => done(null, length));
      } catch {
        queueMicrotask(() => done(damagedArchive()));
      }
    }
  }
  const options = { autoClose: false, decodeStrings: false };
  return yauzl.fromRandomAccessReaderPromise(new Source(), zipLength(path), options);
}

type Done = (error: Error | null, bytesRead?: number) => void;

/** Up to the end of the closing record's comment. */
function zipLength(path: string): number {
  using file = new ByteFile(path);
  const start = Math.max(0, file.size - END_RECORD.bytes - END_RECORD.maxCommentBytes);
  const tail = Buffer.from(file.read(start, file.size - start).buffer);
  const at = tail.lastIndexOf(END_RECORD.mark);
  const length = start + at + END_RECORD.bytes + tail.readUInt16LE(at + END_RECORD.bytes - 2);
  if (at < 0 || length > file.size) throw damagedArchive();
  return length;
}
