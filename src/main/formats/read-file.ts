import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type Progress } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import { explainFileError } from "../base/files.ts";
import { isArchive, isZip, unpackArchive } from "./archive.ts";
import { readHead } from "./byte-file.ts";
import { adviseOnFormat } from "./other-formats.ts";
import type { Dataset, InputFile, ReadContext, Reader } from "./reader.ts";
import { findSurveyParts, SSURGO_FOLDER } from "./soil-survey/ssurgo-files.ts";
import { listZip } from "./zip.ts";

const READERS = Object.values(import.meta.glob<Reader>("./readers/*.ts", { eager: true, import: "reader" }));

/** What describes, indexes or styles the file of the same name beside it. */
const SIDE_FILE =
  /(?:\.\w+)?\.(?:aux\.xml|ovr)$|\.(?:shp|tiff?)\.xml$|\.(?:shx|dbf|prj|qpj|cpg|qix|sb[nx]|tfw|tifw|qml|qmd|lyrx?|sld|csvt|gpkg-(?:wal|shm))$/i;

/** Any text may be a table, but not what comes with a download to explain it. */
const PROSE_FILE = /(?:^|\/)(?:read_?me|licen[cs]e)[^/.]*(?:\.txt)?$|\.(?:md|rst|ini)$/i;
const MAX_FOLDER_FILES = 500;

export interface FoundFile extends InputFile {
  /** It came out of an archive or a folder, so the user did not pick it. */
  packed: boolean;
  siblings: InputFile[];
}

type Surroundings = Omit<ReadContext, "siblings">;

/** Runs `work`, and puts `subject` before the message of an `InputError` from it. */
export async function about<Result>(subject: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${subject}: ${error.message}`) : error;
  }
}

/** The files to read. Archives and folders give way to what they hold, and side files are only siblings. */
export async function findFiles(
  files: InputFile[],
  { scratchDir, progress }: Pick<ReadContext, "scratchDir" | "progress">,
): Promise<FoundFile[]> {
  const found: FoundFile[] = [];
  for (const file of mainFiles(files))
    await about(file.name, async () => {
      const members = await membersOf(file, scratchDir, progress).catch((error: unknown) => {
        throw explainFileError(error, "read", "it");
      });
      if (!members)
        return void found.push({ ...file, packed: false, siblings: files.filter((other) => other !== file) });
      if (members.length === 0) throw new InputError("It holds no files.");
      for (const member of mainFiles(members))
        found.push({
          ...member,
          packed: true,
          get siblings() {
            return members.filter((other) => other !== member);
          },
        });
    });
  return found;
}

/** What a file holds, or null when it is passed over among others. Errors do not name the file. */
export async function readFoundFile(file: FoundFile, context: Surroundings): Promise<Dataset[] | null> {
  if (file.packed && PROSE_FILE.test(file.name)) return null;
  const head = await readHead(file.path);
  const advice = adviseOnFormat(file.name, head);
  if (advice && file.packed) return null;
  if (advice) throw new InputError(advice);
  if (head.length === 0 && !file.packed)
    throw new InputError("The file is empty. Download or export it again.");
  const reader =
    head.length > 0
      ? ((await archiveReader(file, head)) ?? readerFor(file.name, head, context.kind))
      : undefined;
  if (reader) {
    const datasets = await reader.read(file, { ...context, siblings: file.siblings });
    return datasets.length === 0 && SIDE_FILE.test(file.name) ? null : datasets;
  }
  if (file.packed) return null;
  if (/\.loamlink$/i.test(file.name))
    throw new InputError("This is a project. Open it, or export it as .json and import that.");
  const formats = READERS.map(({ formatName }) => formatName).toSorted();
  throw new InputError(`Loamlink cannot read this kind of file. It reads ${listed(formats, 30)}.`);
}

/** For a file of which `readFoundFile` made nothing. */
export async function whyUnread({ name, path }: InputFile): Promise<string> {
  const advice = adviseOnFormat(name, await readHead(path));
  if (advice) return advice;
  if (/\.dbf$/i.test(name))
    return "It holds a shapefile's attributes, and came without its .shp. To import it as a table, save it as CSV.";
  return SIDE_FILE.test(name)
    ? "It describes another file, which did not come with it."
    : "Not a kind of file that Loamlink reads.";
}

/** All that the files and the archives among them hold. An error names the file at fault. */
export async function readFiles(
  files: InputFile[],
  context: Surroundings,
): Promise<{ file: FoundFile; datasets: Dataset[] }[]> {
  const read = [];
  for (const file of await findFiles(files, context)) {
    const datasets = await about(file.name, () => readFoundFile(file, context));
    if (datasets?.length) read.push({ file, datasets });
  }
  return read;
}

/** The reader that takes a zip whole. */
async function archiveReader(file: InputFile, head: Uint8Array): Promise<Reader | undefined> {
  if (!isZip(head) || !isArchive(file.name, head)) return undefined;
  const names = (await listZip(file.path)).map(({ name }) => name);
  return READERS.find((reader) => reader.claimsArchive?.(names));
}

function readerFor(fileName: string, head: Uint8Array, kind?: string): Reader | undefined {
  const scores = READERS.map((reader) => reader.recognises(fileName, head, kind));
  const best = Math.max(0, ...scores);
  return best > 0 ? READERS[scores.findIndex((score) => score === best)] : undefined;
}

function mainFiles(files: InputFile[]): InputFile[] {
  const stems = new Set(
    files.filter(({ name }) => !SIDE_FILE.test(name)).map(({ name }) => stem(name, /\.[^./]*$/)),
  );
  const folders = new Set<string>();
  const isSurveyPart = findSurveyParts(files.map(({ name }) => name));
  return files.filter(({ name }) => {
    if (isSurveyPart(name)) return false;
    // One file speaks for all the many in a geodatabase.
    const folder = /^.*\.gdb\//i.exec(name)?.[0];
    if (folder) return !folders.has(folder) && folders.add(folder);
    return !SIDE_FILE.test(name) || !stems.has(stem(name, SIDE_FILE));
  });
}

const stem = (name: string, ending: RegExp) => name.replace(ending, "").toLowerCase();

/** The files in a folder or an archive. Null for any other file. */
async function membersOf(
  file: InputFile,
  scratchDir: string,
  progress: Progress,
): Promise<InputFile[] | null> {
  const stats = await stat(file.path);
  const advice = adviseOnFormat(file.name);
  if (advice && stats.isDirectory()) throw new InputError(advice);
  if (advice) return null;
  if (stats.isFile()) {
    const head = await readHead(file.path);
    const isWrapper = isArchive(file.name, head) && !(await archiveReader(file, head));
    return isWrapper ? unpackArchive(file, scratchDir, progress) : null;
  }
  if (!stats.isDirectory()) throw new InputError("This is not an ordinary file. Save it as one first.");

  const entries = await readdir(file.path, { withFileTypes: true });
  if (entries.length > MAX_FOLDER_FILES)
    throw new InputError(`The folder holds more than ${MAX_FOLDER_FILES} files. Name only those you need.`);
  const isSurvey = entries.filter(({ name }) => SSURGO_FOLDER.test(name)).length === 2;
  const wanted = entries.filter((entry) =>
    entry.isFile()
      ? !entry.name.startsWith(".")
      : isSurvey && entry.isDirectory() && SSURGO_FOLDER.test(entry.name),
  );
  const members: InputFile[] = [];
  for (const { name } of wanted) {
    const member = { name: `${file.name}/${name}`, path: join(file.path, name) };
    members.push(...((await membersOf(member, scratchDir, progress)) ?? [member]));
  }
  return members;
}
