import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { Session } from "../../../src/main/api/session.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

const create = (name) => ProjectFile.create(join(scratchDir(), `${name}.loamlink`), farm({ name }));
const rename = (session, value) => session.edit("Rename", [{ kind: "set", part: "name", value }]);

function openSession(name) {
  const session = new Session();
  session.use(create(name));
  onTestFinished(() => session.use(null));
  return session;
}

it("keeps a request out of another project, though a restart gave that the same revision", () => {
  const [seen, session] = [openSession("A").version, openSession("B")];
  expect(session.revision).toBe(seen.revision);
  for (const act of [() => rename(session, "X"), () => session.travel("undo"), () => session.site()])
    expect(() => session.serve(seen, act)).toThrow(/no longer open/);
  expect(session.serve(seen, () => session.state()).fileName).toBe("B.loamlink");
  session.serve({}, () => rename(session, "By a script"));
  expect(session.site().plan.name).toBe("By a script");
});

it("lets a request with an old revision read, but not edit", () => {
  const session = openSession("A");
  const seen = session.version;
  rename(session, "Newer");
  expect(() => session.serve(seen, () => rename(session, "X"))).toThrow(/changed meanwhile/);
  expect(session.serve(seen, () => session.site()).plan.name).toBe("Newer");
});

it("lets a long job store its work after other edits, but not in a project opened meanwhile", async () => {
  const session = openSession("A");
  const startJob = () =>
    session.serve(session.version, () => sleep(1).then(() => rename(session, "By the job")));
  const first = startJob();
  rename(session, "Meanwhile");
  await first;
  expect(session.site().plan.name).toBe("By the job");
  const second = startJob();
  session.use(create("B"));
  await expect(second).rejects.toThrow(/no longer open/);
  expect(session.site().plan.name).toBe("B");
});
