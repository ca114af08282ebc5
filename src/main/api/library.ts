import { existsSync, mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { explainFileError, safeFileName } from "../base/files.ts";
import { readTitle } from "../project/database.ts";
import { PROJECT_EXTENSION } from "../project/project-file.ts";
import type { Host } from "./host.ts";
import { storedValue, type StoredValue } from "./stored-value.ts";

export interface ListedProject {
  path: string;
  /** The file's name, without its ending. */
  name: string;
  /** What the window calls it. Two projects may share a title. */
  title: string;
  modifiedMs: number;
}

const MAX_RECENT = 20;

/** The projects that the window may open by path: those opened before, and those in the projects folder. */
export class Library {
  readonly #folder: string;
  readonly #recent: StoredValue<string[]>;
  readonly #described = new Map<string, ListedProject>();

  constructor(host: Host) {
    this.#folder = host.projectsDir;
    this.#recent = storedValue(join(host.configDir, "recent.json"), z.array(z.string()), []);
  }

  list(): ListedProject[] {
    const inFolder = (existsSync(this.#folder) ? readdirSync(this.#folder) : [])
      .filter((name) => name.endsWith(PROJECT_EXTENSION))
      .map((name) => join(this.#folder, name));
    // Recent paths have their links resolved, and the projects folder may lie behind one.
    const paths = [...this.#recent.get(), ...inFolder].filter((path) => existsSync(path));
    const unique = Map.groupBy(paths, (path) => realpathSync(path));
    return [...unique.values()].map(([path]) => this.#describe(path));
  }

  has(path: string): boolean {
    return existsSync(path) && this.list().some((listed) => realpathSync(listed.path) === realpathSync(path));
  }

  #describe(path: string): ListedProject {
    const modifiedMs = statSync(path).mtimeMs;
    const known = this.#described.get(path);
    if (known?.modifiedMs === modifiedMs) return known;
    const [name, title] = [basename(path, PROJECT_EXTENSION), readTitle(path)];
    const listed = { path, name, title: title ?? name, modifiedMs };
    if (title !== null) this.#described.set(path, listed);
    return listed;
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
