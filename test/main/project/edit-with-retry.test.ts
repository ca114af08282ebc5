import Database from "better-sqlite3";
import { join } from "node:path";
import { expect, it } from "vitest";
import { editWithRetry } from "../../../src/main/project/plan-source.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

function isLocked(path) {
  const db = new Database(path, { timeout: 0 });
  try {
    db.exec("BEGIN IMMEDIATE; ROLLBACK");
    return false;
  } catch {
    return true;
  } finally {
    db.close();
  }
}

it.each([1, Infinity])(
  "stores its edit on the newest project when the app edits %d times",
  async (appEdits) => {
    const path = join(scratchDir(), "farm.loamlink");
    using app = ProjectFile.create(path, farm());
    let made = 0;
    await editWithRetry(path, { set: [], warn() {} }, async ({ site, edit }) => {
      if (made < appEdits && !isLocked(path))
        app.edit("App", [{ kind: "set", part: "name", value: `App ${++made}` }]);
      edit("Import", [{ kind: "set", part: "name", value: `${site.plan.name}, imported` }]);
    });
    app.refresh();
    expect(made).toBeGreaterThan(0);
    expect(app.project.scenarios[0].plan.name).toBe(`App ${made}, imported`);
    expect(isLocked(path)).toBe(false);
  },
);
