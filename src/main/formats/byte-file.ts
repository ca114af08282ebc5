import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { InputError } from "../../sim/base/errors.ts";

/** A file that is read in pieces at offsets that the file itself gives, none of which is trusted. */
export class ByteFile implements Disposable {
  readonly size: number;
  readonly #descriptor: number;

  constructor(path: string) {
    this.#descriptor = openSync(path, "r");
    this.size = fstatSync(this.#descriptor).size;
  }

  /** The bytes own their whole buffer, so typed arrays can be laid over it. */
  read(offset: number, length: number): Uint8Array<ArrayBuffer> {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size))
      throw new InputError("The file is cut off or damaged. Download or export it again.");
    const bytes = new Uint8Array(length);
    readSync(this.#descriptor, bytes, 0, length, offset);
    return bytes;
  }

  [Symbol.dispose](): void {
    closeSync(this.#descriptor);
  }
}

/** Libraries throw all sorts of things at a damaged file. This turns them into one message for the user. */
export async function blamingTheFile<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? error : damagedFile(error);
  }
}

export function damagedFile(cause?: unknown): InputError {
  return new InputError("The file is damaged. Download or export it again.", { cause });
}

/** The first bytes of a file, as `Reader.recognises` takes them. */
export async function readHead(path: string): Promise<Buffer> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(65_536), 0, 65_536, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}
