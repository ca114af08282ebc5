import { describe, expect, it } from "vitest";
import { describeDifference, describeGroup } from "../../../src/sim/plan/differences.ts";
import { collection, importing, square } from "../../support/importing.ts";

/** About 2 m of latitude. */
const TWO_M = 0.000018;
const nodes = [
  { name: "CAF003", lat: 46.78, lon: -117.08, depthM: 0.3, sf: 9 },
  { name: "CAF009", lat: 46.781, lon: -117.08, depthM: 0.3 },
];
const table = (...rows) => ({ "nodes.csv": `${rows.join("\n")}\n` });
const inWords = ({ parts }) =>
  parts[0].differences.map(
    (group) => `${describeGroup(group)}: ${group.items.map((item) => describeDifference(group.key, item))}`,
  );

describe("points that the plan has", () => {
  const moved = table("name,lat,lon", ...nodes.map(({ name, lat, lon }) => `${name},${lat + TWO_M},${lon}`));

  it("knows them when they were measured again 2 m away, and says how far they move", async () => {
    const asked = await importing(moved, { into: { nodes } });
    expect(asked.parts[0].repeated).toBe(true);
    expect(asked.error).toMatch(/--update/);
    const updated = await importing(moved, { into: { nodes }, update: true });
    expect(updated.plan.nodes).toMatchObject([{ lat: 46.78 + TWO_M, sf: 9 }, { name: "CAF009" }]);
    expect(inWords(updated)).toEqual(["Position of 2 nodes: moves 2 m,moves 2 m"]);
  });

  it("takes the same names on another farm for other nodes", async () => {
    const { plan, parts } = await importing(table("name,lat,lon", "CAF003,46.9,-117"), { into: { nodes } });
    expect(parts[0].repeated).toBe(false);
    expect(plan.nodes.map(({ name }) => name)).toEqual(["CAF003", "CAF009", "CAF003 2"]);
  });

  it.each(["caf009", "CAF-009", "CAF 9"])("takes %s on CAF009's spot for CAF009", async (name) => {
    const file = table("name,lat,lon,depth_m", `${name},46.781,-117.08,0.5`);
    expect((await importing(file, { into: { nodes } })).parts[0].repeated).toBe(true);
    const { plan } = await importing(file, { into: { nodes }, update: true });
    expect(plan.nodes).toMatchObject([{ depthM: 0.3 }, { name: "CAF009", depthM: 0.5 }]);
  });

  it("keeps apart two of the plan's names that differ only in case", async () => {
    const into = { nodes: [nodes[0], { ...nodes[0], name: "caf003" }] };
    const file = table("name,lat,lon,depth_m", "caf003,46.78,-117.08,0.5", "CAF003,46.78,-117.08,0.4");
    const { plan } = await importing(file, { into, update: true });
    expect(plan.nodes.map(({ depthM }) => depthM)).toEqual([0.4, 0.5]);
  });
});

describe("a sheet of names and values", () => {
  const sheet = table("Node,Depth (cm)", "caf009,45", "CAF999,20");

  it("updates the nodes that it names, and lists the change", async () => {
    const result = await importing(sheet, { into: { nodes }, update: true });
    expect(result.plan.nodes).toMatchObject([nodes[0], { ...nodes[1], depthM: 0.45 }]);
    expect(result.notes).toMatch(/row 3: Skipped/);
    expect(inWords(result)).toEqual(["Depth of 1 node: 0.3 m → 0.45 m"]);
  });

  it("asks first, and refuses two rows for one node", async () => {
    const { error, parts } = await importing(sheet, { into: { nodes } });
    expect([error, parts[0].repeated]).toEqual([expect.stringMatching(/no positions.*--update/), true]);
    const twice = table("name,depth_cm", "CAF009,45", "caf009,20");
    expect((await importing(twice, { into: { nodes }, update: true })).error).toMatch(/row 2 and row 3/);
  });

  it("finds out whether it names gateways or fields", async () => {
    const into = {
      nodes,
      gateways: [{ name: "Barn", lat: 46.78, lon: -117.08 }],
      fields: [{ name: "East", boundary: square() }],
    };
    const files = {
      "a.csv": "name,mast (m)\nBarn,12\n",
      "b.csv": "Field,Tillage depth (cm),Posts allowed\nEast,25,no\n",
    };
    const { plan, error } = await importing(files, { into, update: true });
    expect(error).toBeUndefined();
    expect(plan.gateways[0].mastM).toBe(12);
    expect(plan.fields).toMatchObject([{ tillageDepthM: 0.25, postsAllowed: false }]);
  });
});

describe("fields with repeated or missing names", () => {
  const file = (name, steps) => ({
    "farm.geojson": collection(...steps.map((step) => [square(step), { name, "crop height (m)": step + 1 }])),
  });

  it.each([
    ["Wheat", [1, 2]],
    ["Wheat", [2]],
    ["Wheat", [2.05, 0.05]],
    [undefined, [2.05, 1.05]],
  ])("are matched by shape: %s at %j", async (name, steps) => {
    const first = await importing(file(name, [0, 1, 2]));
    const { plan } = await importing(file(name, steps), { into: first.plan, update: true });
    expect(plan.fields.map((field) => field.name)).toEqual(first.plan.fields.map((field) => field.name));
    expect(plan.fields.map(({ cropHeightM }) => Math.round(cropHeightM))).toEqual([1, 2, 3]);
    for (const step of steps) expect(plan.fields[Math.round(step)].boundary).toEqual(square(step));
  });

  it("adds a new one under a free name", async () => {
    const first = await importing(file("Wheat", [0, 1]));
    const { plan } = await importing(file("Wheat", [5, 0, 1]), { into: first.plan, update: true });
    expect(plan.fields.map(({ name, boundary }) => [name, boundary])).toEqual([
      ["Wheat", square(0)],
      ["Wheat 2", square(1)],
      ["Wheat 3", square(5)],
    ]);
  });
});
