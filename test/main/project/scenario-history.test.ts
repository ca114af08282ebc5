import { join } from "node:path";
import { expect, it } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { applyProjectChanges } from "../../../src/sim/plan/project-changes.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

it("undoes and redoes each step in its own scenario, whichever is looked at in between", () => {
  using file = ProjectFile.create(join(scratchDir(), "farm.loamlink"), farm());
  file.edit("Add", [
    { kind: "addScenario", name: "B" },
    { kind: "addScenario", name: "C" },
  ]);
  const names = file.project.scenarios.map(({ name }) => name);
  const states = [file.project.scenarios];
  const edited = [0, 1, 1, 2, 0, 2].map((i) => names[i]);
  for (const [step, name] of edited.entries()) {
    file.showScenario(name);
    file.edit(`Step ${step}`, [{ kind: "set", part: "name", value: `Plan ${step}` }]);
    states.push(file.project.scenarios);
  }

  // The first rounds turn to a scenario before each step, and the last leaves that to the steps.
  for (const looks of [[0], [1, 2], [2, null, null], [null]])
    for (const stack of ["undo", "redo"])
      for (const step of stack === "undo" ? [5, 4, 3, 2, 1, 0] : [0, 1, 2, 3, 4, 5]) {
        const look = looks[step % looks.length];
        if (look !== null) file.showScenario(names[look]);
        expect(file.label(stack)).toBe(`Step ${step}`);
        const before = file.project;
        expect(applyProjectChanges(before, file.travel(stack))).toEqual(file.project);
        expect(file.project.scenarios).toEqual(states[stack === "undo" ? step : step + 1]);
        expect(file.project.current).toBe(edited[step]);
      }
});
