import { describe, expect, it } from "vitest";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { tillageProblems } from "../../../../src/sim/checks/tillage.ts";
import { advise, depthLimit } from "../../../../src/sim/design/advice/advise.ts";
import { gainInWords, limitInWords } from "../../../../src/sim/design/advice/words.ts";
import { contains } from "../../../../src/sim/geo/boundary.ts";
import { applyChanges } from "../../../../src/sim/plan/changes.ts";
import { simulate } from "../../../../src/sim/results/simulate.ts";
import { at, box, madeSite, madeTerrain, SAND_ON_CLAY } from "../../../support/ground.ts";

const field = (values = {}) => ({ name: "Field", boundary: box(10, -90, 1000, 90), ...values });
const after = (site, changes, row = 0) =>
  simulate(applyChanges(site.plan, changes), { terrain: site.terrain }).nodes[row];
const withValues = (values, name = "A") => [{ kind: "update", list: "nodes", names: [name], values }];
const ofKind = (node, kind) => node.advice.find((piece) => piece.kind === kind);

/** A site whose one node is `shortDb` short of the required margin. */
function shortBy(shortDb, values = {}, plan = {}) {
  const make = (extraLossDb) =>
    madeSite({
      fields: [field()],
      nodes: [{ name: "A", ...at(300, 0), ...values }],
      ...plan,
      settings: { extraLossDb },
    });
  return make(after(make(100), []).marginDb + 100 - 10 + shortDb);
}

describe("advice on a weak signal", () => {
  it("offers every kind of cure, the least work first, each with the least that does", () => {
    const site = shortBy(2.5, { sf: 7, txDbm: 14, depthM: 0.4 });
    const [node] = advise(site);
    expect(node).toMatchObject({ limit: "signal", status: "marginal" });
    expect(node.advice.map(({ kind }) => kind)).toEqual([
      "sf",
      "power",
      "horizontalAntenna",
      "mast",
      "depth",
      "move",
      "raisedAntenna",
    ]);
    expect(ofKind(node, "power")).toMatchObject({
      label: "Raise the power to 17 dBm",
      gainDb: expect.closeTo(3),
    });
    expect(ofKind(node, "horizontalAntenna").label).toContain("270°");
    // At a grazing angle the field grows in proportion to the mast: 2.5 dB is a factor of 1.33.
    expect(ofKind(node, "mast").label).toMatch(/to [89] m$/);
    // At 40 dB a decade, 2.5 dB is 13% of the way; the 5 cm of tolerance asks for a little more.
    expect(ofKind(node, "move").label).toMatch(/^Move it (50|65|80|100) m west$/);
  });

  it("does not move a node out of its soil zone", () => {
    const zones = [{ name: "Swale", boundary: box(280, -20, 320, 20) }];
    expect(ofKind(advise(shortBy(2.5, {}, { zones }))[0], "move")).toBeUndefined();
  });

  it("does what it said when applied, on hills and in layered soil", () => {
    const random = uniformStream(1, "advice");
    const nodes = Array.from({ length: 20 }, (_, i) => ({
      name: `N${i}`,
      ...at(50 + 900 * random(), 160 * random() - 80),
      depthM: Math.round(15 + 70 * random()) / 100,
      antenna: i % 5 ? "vertical" : "horizontal",
      bearingDeg: i % 10 ? null : 10,
      sf: i % 3 ? "auto" : 8,
      confirmed: i % 4 === 0,
    }));
    const gateways = [
      { name: "West", ...at(0) },
      { name: "North", ...at(600, 95), mastM: 3 },
    ];
    const hills = madeTerrain((x, y) => 5 * Math.sin(x / 70) * Math.cos(y / 60));
    const site = madeSite(
      { soils: [SAND_ON_CLAY], fields: [field({ tillageDepthM: 0.15 })], gateways, nodes },
      hills,
    );
    const advised = advise(site);
    expect(advised.length).toBeGreaterThan(8);
    for (const { name, advice } of advised) {
      const row = nodes.findIndex((node) => node.name === name);
      expect(advice[0].enough).toBe(true);
      for (const piece of advice) {
        const result = after(site, piece.changes, row);
        expect(result.marginDb, `${name}: ${piece.label}`).toBeCloseTo(piece.marginDb, 9);
        expect([result.headroomDb, result.chance]).toEqual([
          expect.closeTo(piece.headroomDb, 9),
          expect.closeTo(piece.chance, 9),
        ]);
        expect(piece.enough ? result.status : "reliable", `${name}: ${piece.label}`).toBe("reliable");
        expect(contains(site.plan.fields[0].boundary, result)).toBe(true);
        const buries = ["horizontalAntenna", "depth", "move"].includes(piece.kind);
        expect(applyChanges(site.plan, piece.changes).nodes[row].depthM).toBeGreaterThanOrEqual(
          buries ? 0.2 : 0.15,
        );
      }
    }
  });

  it("gives a depth that holds 5 cm either way across a layer boundary, and no deeper one does", () => {
    const site = shortBy(1, { depthM: 0.34 }, { soils: [SAND_ON_CLAY] });
    const { depthM } = applyChanges(site.plan, ofKind(advise(site)[0], "depth").changes).nodes[0];
    const statusAt = (cm) => after(site, withValues({ depthM: depthM + cm / 100 })).status;
    for (let cm = -5; cm <= 5; cm++) expect(statusAt(cm)).toBe("reliable");
    expect(statusAt(6.001)).not.toBe("reliable");
  });

  it("never advises a depth within 5 cm of the tillage", () => {
    const [node] = advise(shortBy(15, { depthM: 0.55 }, { fields: [field({ tillageDepthM: 0.42 })] }));
    expect(ofKind(node, "depth")).toMatchObject({ label: "Bury it at 0.47 m", enough: false });
    expect(node.deepest.depthM).toBeLessThan(0.42);
    expect(node.advice.findLastIndex(({ enough }) => enough)).toBeLessThan(
      node.advice.indexOf(ofKind(node, "depth")),
    );
  });

  it("takes a shallow node below the tillage when it is laid flat or moved", () => {
    const site = shortBy(1, { depthM: 0.3 }, { fields: [field({ tillageDepthM: 0.3 })] });
    const [node] = advise(site);
    for (const kind of ["horizontalAntenna", "move"])
      expect(applyChanges(site.plan, ofKind(node, kind).changes).nodes[0].depthM).toBe(0.35);
  });

  it("raises no antenna in a field that allows no posts", () => {
    const raises = (postsAllowed) =>
      !!ofKind(advise(shortBy(2, {}, { fields: [field({ postsAllowed })] }))[0], "raisedAntenna");
    expect([raises(true), raises(false)]).toEqual([true, false]);
  });

  it("says when a taller mast would exceed its site", () => {
    const site = shortBy(2, {}, { sites: [{ name: "Barn", ...at(0), mastM: 6 }] });
    expect(ofKind(advise(site)[0], "mast").detail).toContain("Barn gives only 6 m");
  });

  it("words a gain in whole decibels, with the headroom and chance that result", () => {
    const [node] = advise(shortBy(2.5, { txDbm: 14 }));
    // Φ((10.5 − 0.84 × 3) / √(8² + 6² + 10²)) = 0.71
    expect(gainInWords(ofKind(node, "power"), node)).toBe(
      "+3 dB, to a headroom of 10 dB and a chance of 70%",
    );
  });

  it("keeps within the region's power and data rates", () => {
    const site = madeSite({ settings: { region: "EU868" }, nodes: [{ name: "A", ...at(3000) }] });
    expect(advise(site)[0].advice.filter(({ kind }) => kind === "power" || kind === "sf")).toEqual([]);
  });

  it("leaves room for fading when the plan requires no margin", () => {
    const site = shortBy(10, { txDbm: 10, sf: 10 });
    site.plan = applyChanges(site.plan, [{ kind: "settings", values: { requiredMarginDb: 0 } }]);
    expect(after(site, ofKind(advise(site)[0], "power").changes).status).toBe("reliable");
  });

  it("gives lengths in the user's units", () => {
    expect(ofKind(advise(shortBy(2), { units: "us" })[0], "depth").label).toMatch(/ in$/);
  });
});

it("says how deep a reliable node can go", () => {
  const site = madeSite({ nodes: [{ name: "A", ...at(80) }] });
  expect(advise(site)).toEqual([]);
  const [{ deepest, advice, limit }] = advise(site, { names: ["A"] });
  expect(depthLimit(site, "A").deepest).toEqual(deepest);
  expect([advice, limit, deepest.orMore]).toEqual([[], null, false]);
  expect(after(site, withValues({ depthM: deepest.depthM + 0.05 })).status).toBe("reliable");
  expect(after(site, withValues({ depthM: deepest.depthM + 0.06 })).status).toBe("marginal");
});

it("cures congestion with fewer acknowledgements or a longer interval, as simulated", () => {
  const nodes = Array.from({ length: 60 }, (_, i) => ({
    name: `N${i}`,
    ...at(60 + i, 20),
    confirmed: true,
    intervalS: 120,
  }));
  const scatter = [{ count: 10, ...at(60), radiusM: 20, confirmedPct: 50, node: { intervalS: 120 } }];
  const site = madeSite({ nodes, scatter, settings: { region: "EU868", durationH: 4, dutyCyclePct: 0.5 } });
  const [first] = advise(site);
  const [node] = advise(site, { names: [first.name], confirm: true });
  expect(node.limit).toBe("traffic");
  expect(new Set(node.advice.filter(({ enough }) => enough).map(({ kind }) => kind))).toEqual(
    new Set(["fewerAcks", "longerInterval"]),
  );
  for (const piece of [...first.advice, ...node.advice]) {
    const { status, der } = after(site, piece.changes, Number(node.name.slice(1)));
    expect(piece.simulated).toMatchObject({ status, der });
    expect(der).toBeGreaterThan(node.der);
  }
});

it("says why it has no advice", () => {
  const nodes = [{ name: "A", ...at(100) }];
  const holed = madeTerrain((x) => (x === 50 ? NaN : 0));
  expect(limitInWords(advise(madeSite({ nodes }, holed))[0])).toContain("gap in the terrain");
  expect(advise(madeSite({ nodes, gateways: [] }))[0].limit).toBe("noGateway");
  expect(() => advise(madeSite({ nodes }), { names: ["a"] })).toThrow('no node named "a". Did you mean "A"?');
});

it("flags nodes at or above the deepest tillage over them, and its fix clears the problem", () => {
  const strip = { name: "Strip", boundary: box(150, -10, 250, 10), tillageDepthM: 0.5 };
  const nodes = [
    { name: "Shallow", ...at(100), depthM: 0.2 },
    { name: "Level", ...at(120), depthM: 0.3 },
    { name: "In the strip", ...at(200), depthM: 0.4 },
    { name: "Outside", ...at(0, 500), depthM: 0.1 },
  ];
  const { plan } = madeSite({ fields: [field({ tillageDepthM: 0.3 }), strip], nodes });
  const [problem] = tillageProblems(plan);
  expect(problem.subjects.names).toEqual(["Shallow", "Level", "In the strip"]);
  const fixed = applyChanges(plan, problem.fixes[0].changes);
  expect(fixed.nodes.map(({ depthM }) => depthM)).toEqual([0.35, 0.35, 0.55, 0.1]);
  expect(tillageProblems(fixed)).toEqual([]);
});
