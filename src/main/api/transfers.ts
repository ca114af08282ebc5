import { randomUUID } from "node:crypto";
import { createWriteStream, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../../sim/base/errors.ts";
import { explainFileError, scratchFolder, writeOutput, writeWhole, type OutputFile } from "../base/files.ts";
import type { InputFile } from "../formats/reader.ts";
import type { Host } from "./host.ts";

/** Where output went: to a path that the user chose, or to addresses for the page to download. */
export interface Delivery {
  savedTo: string | null;
  downloads: { name: string; url: string }[];
}

/** Files on their way between the window and the backend. The window knows them by id, never by path. */
export class Transfers implements Disposable {
  readonly #host: Host;
  readonly #files = new Map<string, InputFile>();
  #scratch: ReturnType<typeof scratchFolder> | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** A folder that lasts as long as the backend. */
  get scratchDir(): string {
    return (this.#scratch ??= scratchFolder()).path;
  }

  /** Takes charge of a file that `write` puts at the path it is given. */
  async hold(name: string, write: (path: string) => void | Promise<void>): Promise<string> {
    const id = randomUUID();
    const path = join(this.scratchDir, id);
    try {
      await write(path);
    } catch (error) {
      rmSync(path, { force: true });
      throw explainFileError(error, "write", `a working copy of ${name}`);
    }
    this.#files.set(id, { name, path });
    return id;
  }

  receive(name: string, body: AsyncIterable<Uint8Array> | null): Promise<string> {
    return this.hold(name, (path) => pipeline(body ?? [], createWriteStream(path)));
  }

  /** Adds the next slice to a file that was received. */
  async append(id: string, body: AsyncIterable<Uint8Array> | null): Promise<string> {
    const { name, path } = this.file(id);
    try {
      await pipeline(body ?? [], createWriteStream(path, { flags: "a" }));
    } catch (error) {
      this.release(id);
      throw explainFileError(error, "write", `a working copy of ${name}`);
    }
    return id;
  }

  file(id: string): InputFile {
    const file = this.#files.get(id);
    if (!file) throw new InputError("That file is no longer at hand. Choose it again.");
    return file;
  }

  release(id: string): void {
    const file = this.#files.get(id);
    if (file) rmSync(file.path, { force: true });
    this.#files.delete(id);
  }

  async #offer(name: string, write: (path: string) => void): Promise<Delivery["downloads"][number]> {
    return { name, url: `/api/download/${await this.hold(name, write)}` };
  }

  /**
   * Hands output to the user: through a save dialog where the host has one, and otherwise as downloads.
   * `make` gets the chosen name, and returns that file, then any that belong beside it.
   * Null means that the user cancelled the dialog.
   */
  async deliver(
    suggestedName: string,
    make: (name: string) => OutputFile[] | Promise<OutputFile[]>,
  ): Promise<Delivery | null> {
    if (!this.#host.chooseSavePath) {
      const files = await make(suggestedName);
      const offers = files.map(({ name, data }) => this.#offer(name, (path) => writeWhole(path, data)));
      return { savedTo: null, downloads: await Promise.all(offers) };
    }
    const savedTo = await this.#host.chooseSavePath(suggestedName);
    if (savedTo === null) return null;
    writeOutput(dirname(savedTo), await make(basename(savedTo)));
    return { savedTo, downloads: [] };
  }

  [Symbol.dispose](): void {
    this.#scratch?.[Symbol.dispose]();
  }
}
