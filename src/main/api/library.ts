import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { explainFileError, safeFileName } from "../base/files.ts";
import { PROJECT_EXTENSION } from "../project/project-file.ts";
import type { Host } from "./host.ts";
import { storedValue, type StoredValue } from "./stored-value.ts";

export interface ListedProject {
  path: string;
  name: string;
  modifiedMs: number;
}

const MAX_RECENT = 20;

/** The projects that the window may open by path: those opened before, and those in the projects folder. */
export class Library {
  readonly #folder: string;
  readonly #recent: StoredValue<string[]>;

  constructor(host: Host) {
    this.#folder = host.projectsDir;
    this.#recent = storedValue(join(host.configDir, "recent.json"), z.array(z.string()), []);
  }

  list(): ListedProject[] {
    const inFolder = (existsSync(this.#folder) ? readdirSync(this.#folder) : [])
      .filter((name) => name.endsWith(PROJECT_EXTENSION))
      .map((name) => join(this.#folder, name));
    return [...new Set([...this.#recent.get(), ...inFolder])]
      .filter((path) => existsSync(path))
      .map((path) => ({ path, name: basename(path, PROJECT_EXTENSION), modifiedMs: statSync(path).mtimeMs }));
  }

  remember(path: string): void {
    try {
      this.#recent.set([...new Set([path, ...this.#recent.get()])].slice(0, MAX_RECENT));
    } catch {
      // A project still opens when the list of recent ones cannot be kept.
    }
  }

  /** An unused path in the projects folder. */
  freePath(name: string): string {
    try {
      mkdirSync(this.#folder, { recursive: true });
    } catch (error) {
      throw explainFileError(error, "write", this.#folder);
    }
    for (let n = 1; ; n++) {
      const path = join(this.#folder, `${safeFileName(name)}${n > 1 ? ` ${n}` : ""}${PROJECT_EXTENSION}`);
      if (!existsSync(path)) return path;
    }
  }
}
