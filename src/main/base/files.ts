import { randomBytes } from "node:crypto";
import { closeSync, fsyncSync, mkdtempSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../sim/base/errors.ts";
import { SCRATCH_TAG, sweepLeftovers } from "./leftovers.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is not a folder",
  EISDIR: "that is a folder, not a file",
  EACCES: "permission was denied",
  EPERM: "permission was denied, or another program holds it open",
  EBUSY: "another program holds it open",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large for this disk",
  ENAMETOOLONG: "the name is too long",
};

export function errorCode(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? "");
}

/** A file system error in plain words. Any other error is returned as it is. */
export function explainFileError(error: unknown, verb: "read" | "write", path: string): unknown {
  const cause = CAUSES[errorCode(error)];
  return cause ? new InputError(`Cannot ${verb} ${path}: ${cause}.`) : error;
}

/** A hidden, unused name in the same folder, from which a rename is atomic. Those of killed runs are removed. */
export function temporarySibling(path: string): string {
  sweepLeftovers(dirname(path));
  const unique = `${SCRATCH_TAG}${randomBytes(4).toString("hex")}`;
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${unique}.tmp`);
}

/** Writes a file whole or not at all: a failure leaves an older file of that name as it was. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  writeWholeWith(path, (descriptor) => writeFileSync(descriptor, data));
}

/** The same, for content that is written piece by piece to a descriptor. */
export function writeWholeWith<Result>(path: string, write: (descriptor: number) => Result): Result {
  const temporary = temporarySibling(path);
  let created = false;
  try {
    const descriptor = openSync(temporary, "wx");
    created = true;
    let result: Result;
    try {
      result = write(descriptor);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
    return result;
  } catch (error) {
    if (created) rmSync(temporary, { force: true });
    throw explainFileError(error, "write", path);
  }
}

export interface OutputFile {
  name: string;
  data: string | Uint8Array;
}

/** The first file goes last, so that it never refers to companions that failed. */
export function writeOutput(folder: string, files: OutputFile[]): void {
  for (const { name, data } of files.toReversed()) writeWhole(join(folder, name), data);
}

/** A temporary folder: `using scratch = scratchFolder()` removes it at the end of the block. */
export function scratchFolder(parent = tmpdir()): { path: string } & Disposable {
  const path = mkdtempSync(join(parent, SCRATCH_TAG));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }) };
}

/** A user's text as a file name that every system accepts, and that cannot leave its folder. */
export function safeFileName(text: string): string {
  const name = text.replace(/[\p{Cc}<>:"/\\|?*]+/gu, " ").replace(/^[\s.]+|[\s.]+$/g, "");
  const short = Array.from(name).slice(0, 60).join("") || "Untitled";
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(short) ? `${short} 1` : short;
}
