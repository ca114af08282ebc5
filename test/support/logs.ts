import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { onTestFinished } from "vitest";
import { prepareImport } from "../../src/main/import/pipeline.ts";
import { ProjectFile } from "../../src/main/project/project-file.ts";
import { parsePlan } from "../../src/sim/plan/plan.ts";
import { currentPlan } from "../../src/sim/plan/project.ts";
import { scratchDir } from "./scratch.ts";

/** A project on disk, to import one file after another into. */
export function logProject(plan: object) {
  const dir = scratchDir();
  const file = ProjectFile.create(join(dir, "farm.loamlink"), parsePlan({ format: 1, ...plan }));
  onTestFinished(() => file.close());
  return {
    file,
    site: () => ({ plan: currentPlan(file.project), terrain: [], logs: file.logs() }),
    packets: () => file.project.measurements.reduce((sum, { packets }) => sum + packets, 0),

    /** Takes `{ name: content }`, or a list of paths. */
    async add(given, options = {}) {
      const files = Array.isArray(given)
        ? given.map((path) => ({ name: basename(path), path }))
        : Object.entries(given).map(([name, content]) => {
            const isData = typeof content === "string" || content instanceof Uint8Array;
            writeFileSync(join(dir, name), isData ? content : JSON.stringify(content));
            return { name, path: join(dir, name) };
          });
      const request = { project: file.project, logs: file.logs(), files, local: true, scratchDir: dir };
      const prepared = await prepareImport({ ...request, options });
      if (!prepared.error) file.edit("Import", prepared.changes, prepared.staged);
      const notes = prepared.parts.flatMap((part) => part.notes.map(({ text }) => text)).join("\n");
      return { ...prepared, notes, rows: file.project.measurements };
    },
  };
}
