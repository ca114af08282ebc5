import { InputError } from "../../../sim/base/errors.ts";
import type { NamedBlob } from "./import-state.ts";

const MAX_FILES = 500;

export const namedBlobs = (files: Iterable<File>): NamedBlob[] =>
  [...files].map((blob) => ({ name: blob.name, blob }));

export const pastedRows = (text: string): NamedBlob => ({
  name: "Pasted rows",
  blob: new Blob([`${text}\n`]),
});

/** The files of a drop, with those inside its folders. Call it during the event, while the entries are alive. */
export async function droppedFiles(transfer: DataTransfer): Promise<NamedBlob[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return namedBlobs(transfer.files);
  const files: NamedBlob[] = [];
  for (const entry of entries) {
    if (entry.name.startsWith(".")) continue;
    if (entry.isFile) {
      const blob = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
      files.push({ name: entry.fullPath.slice(1), blob });
    } else entries.push(...(await entriesOf(entry as FileSystemDirectoryEntry)));
    if (entries.length > MAX_FILES)
      throw new InputError(`That folder holds more than ${MAX_FILES} files. Drop only those you need.`);
  }
  return files;
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const all: FileSystemEntry[] = [];
  while (all.length <= MAX_FILES) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) break;
    all.push(...batch);
  }
  return all;
}
