import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { importing, square } from "../../support/importing.ts";
import { ROOT } from "../../support/shared.ts";

const EXAMPLE = join(ROOT, "resources/example/plan.json");
const soil = (name, clayPct) => ({ name, layers: [{ sandPct: 10, clayPct }] });

describe("a plan", () => {
  it("comes into an empty project unchanged, with its terrain", async () => {
    const { plan, project } = await importing([EXAMPLE], { local: true });
    expect(plan).toEqual({ ...parsePlan(JSON.parse(readFileSync(EXAMPLE, "utf8"))), terrain: null });
    expect(project.assets).toMatchObject([{ kind: "terrain" }]);
  });

  it("reads no file that a dropped plan names", async () => {
    const terrain = join(ROOT, "resources/example/terrain.tif");
    const { project, notes } = await importing({ "plan.json": { format: 1, terrain } });
    expect(project.assets).toEqual([]);
    expect(notes).toMatch(/terrain that it names .* was not read/);
  });

  it("replaces only the settings that it states", async () => {
    const into = { settings: { region: "EU868", fadingDb: 5 } };
    const { plan } = await importing(
      { "plan.json": { format: 1, settings: { fadingDb: 3, seed: 7 } } },
      { into },
    );
    expect(plan.settings).toMatchObject({ region: "EU868", fadingDb: 3, seed: 7 });
  });

  it("keeps its fields on their own soils beside a project's", async () => {
    const into = {
      name: "Mine",
      soils: [soil("Home", 20), soil("Shared", 30)],
      fields: [{ name: "Old", boundary: square() }],
    };
    const theirs = {
      format: 1,
      name: "Theirs",
      soils: [soil("Home", 40), soil("Shared", 30)],
      fields: [{ name: "New", boundary: square(1) }],
    };
    const { plan } = await importing({ "plan.json": theirs }, { into });
    expect(plan).toMatchObject({ name: "Mine", fields: [{ soil: null }, { soil: "Home 2" }] });
    expect(plan.soils.map(({ name }) => name)).toEqual(["Home", "Shared", "Home 2"]);
  });

  it.each([
    ['{"format": 1, "nodes": [', /not valid JSON.*cut off/],
    ['{"format": 99}', /newer Loamlink/],
    ['{"nodes": []}', /format is missing/],
    ['{"format": 1, "node": []}', /did you mean "nodes"/],
    [`{"format": 1, "name": ${"[".repeat(5000)}`, /nested more than/],
  ])("is refused with its cause (%#)", async (text, message) => {
    expect((await importing({ "plan.json": text })).error).toMatch(message);
  });
});
