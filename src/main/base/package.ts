import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

/**
 * Where Loamlink is installed, whether this runs from source or from the build. In an installer's copy it is
 * the unpacked twin of the archive, since workers and native code read only real files.
 */
export const PACKAGE_ROOT = findRoot(import.meta.dirname).replace(/app\.asar$/, "app.asar.unpacked");

export const VERSION: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;

export const resourcePath = (...parts: string[]) => join(PACKAGE_ROOT, "resources", ...parts);
