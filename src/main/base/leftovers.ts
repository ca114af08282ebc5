import { createHash } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";

/** A folder may be shared with other computers, whose process ids mean nothing here. */
const COMPUTER = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

/** Part of every scratch name. It tells a later run whether the process that made the file has ended. */
export const SCRATCH_TAG = `loamlink-${COMPUTER}-${process.pid}-`;

const SCRATCH_FOLDER = new RegExp(`^loamlink-${COMPUTER}-(\\d+)-\\w{6}$`);
const SCRATCH_FILE = new RegExp(`^\\..*\\.loamlink-${COMPUTER}-(\\d+)-\\w{8}\\.tmp(-journal)?$`);

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 sends nothing, and only asks whether the process exists.
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Tidying never stops the work that the user asked for. */
function attempt(tidy: () => void): void {
  try {
    tidy();
  } catch {
    // What cannot be read or removed now is left for another time.
  }
}

const swept = new Set<string>();

/** Removes the scratch files that killed runs left in a folder. It looks at each folder once in a run. */
export function sweepLeftovers(folder = tmpdir()): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  attempt(() => {
    for (const name of readdirSync(folder)) {
      const owner = SCRATCH_FOLDER.exec(name) ?? SCRATCH_FILE.exec(name);
      if (owner && hasEnded(Number(owner[1])))
        attempt(() => rmSync(join(folder, name), { recursive: true, force: true }));
    }
  });
}
