import { createReadStream } from "node:fs";
import { mkdtemp, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, type Progress } from "../../sim/base/errors.ts";
import { readHead } from "./byte-file.ts";
import { LIMITS, sizeInWords } from "./limits.ts";
import type { InputFile } from "./reader.ts";
import { damagedArchive, listZip, tooManyEntries } from "./zip.ts";

/** What operating systems add to a folder unasked. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;

export const isZip = (head: Uint8Array) =>
  head[0] === 0x50 && head[1] === 0x4b && (head[2] === 3 || head[2] === 5);
const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;

/** True of an Excel workbook under any name, and not of a zip that holds one. */
export function isWorkbook(fileName: string, head: Uint8Array): boolean {
  return (
    isZip(head) &&
    (/\.xls[xm]$/i.test(fileName) ||
      /^(?:\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/)/.test(firstName(head)))
  );
}

/** A zip or gzip that only wraps other files. Workbooks, other documents and KMZ go to readers instead. */
export function isArchive(fileName: string, head: Uint8Array): boolean {
  if (!isZip(head)) return isGzip(head);
  return (
    !isWorkbook(fileName, head) &&
    !/\.(?:kmz|ods)$/i.test(fileName) &&
    !firstName(head).startsWith("mimetypeapp")
  );
}

/**
 * The files in an archive and in the archives inside it, named like "farm.zip/2024/fields.shp". They are
 * written under generated paths, so no name in the archive decides where anything lands.
 */
export async function unpackArchive(
  archive: InputFile,
  scratchDir: string,
  progress?: Progress,
  wanted: (name: string) => boolean = () => true,
): Promise<InputFile[]> {
  const dir = await mkdtemp(join(scratchDir, "unpacked-"));
  const reserve = await unzipAllowance(archive);
  const files: InputFile[] = [];
  let count = 0;

  async function unpack(packed: InputFile, depth: number) {
    if (depth > LIMITS.archiveDepth)
      throw new InputError(
        `It holds archives nested more than ${LIMITS.archiveDepth} deep, which is the limit. Unzip it and import the files inside.`,
      );
    if (isGzip(await readHead(packed.path)))
      return keep(packed.name.replace(/\.gz$/i, ""), gunzipChunks(packed.path, reserve), depth);
    const entries = (await listZip(packed.path)).filter(({ name }) => !CLUTTER.test(name) && wanted(name));
    for (const entry of entries) reserve(entry.sizeBytes);
    if (count + entries.length > LIMITS.archiveEntries) throw tooManyEntries();
    for (const [index, entry] of entries.entries()) {
      progress?.(index / entries.length, `Unpacking ${entry.name}`);
      await keep(`${packed.name}/${entry.name}`, entry.chunks(), depth);
    }
  }

  async function keep(name: string, chunks: AsyncIterable<Buffer>, depth: number) {
    const file = { name, path: join(dir, String(count++)) };
    await writeFile(file.path, chunks);
    const head = await readHead(file.path);
    const kmzInKmz = /\.kmz$/i.test(archive.name) && isZip(head);
    if (!isArchive(name, head) && !kmzInKmz) return void files.push(file);
    await unpack(file, depth + 1);
    await rm(file.path);
  }

  await unpack(archive, 1);
  return files;
}

/** For a zip that a library will open in memory, such as a workbook: refuses one that is damaged or too large. */
export async function checkZip(file: InputFile): Promise<void> {
  const reserve = await unzipAllowance(file, LIMITS.fileBytes);
  const entries = await listZip(file.path);
  for (const entry of entries) reserve(entry.sizeBytes);
  // Reading an entry to its end is what proves its size and checksum.
  for (const entry of entries) for await (const chunk of entry.chunks()) void chunk;
}

async function unzipAllowance(file: InputFile, maxBytes: number = LIMITS.unzippedBytes) {
  const { size } = await stat(file.path);
  const allowedBytes = Math.min(maxBytes, Math.max(LIMITS.freelyUnzippedBytes, size * LIMITS.unzipRatio));
  let usedBytes = 0;
  return (bytes: number) => {
    usedBytes += bytes;
    if (usedBytes > allowedBytes)
      throw new InputError(
        `It unpacks to more than ${sizeInWords(allowedBytes)}, the limit for an archive of ${sizeInWords(size)}. If you trust it, unzip it and import the files you need.`,
      );
  };
}

async function* gunzipChunks(path: string, reserve: (bytes: number) => void): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of pipeline(
      createReadStream(path),
      createGunzip({ chunkSize: 1 << 18 }),
      () => {},
    )) {
      reserve(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : damagedArchive();
  }
}

/** The first entry's name, and whatever follows it. */
function firstName(head: Uint8Array): string {
  return String.fromCharCode(...head.subarray(30, 60));
}
