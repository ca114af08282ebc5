import { describe, expect, it } from "vitest";
import { inlineRunner } from "../../../src/main/jobs/inline-runner.ts";
import { optimize } from "../../../src/main/jobs/optimize.ts";
import { normalCdf } from "../../../src/sim/base/statistics.ts";
import { advise } from "../../../src/sim/design/advice/advise.ts";
import { limitInWords } from "../../../src/sim/design/advice/words.ts";
import { applyWithInverse } from "../../../src/sim/plan/inverse.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { applyProjectChanges } from "../../../src/sim/plan/project-changes.ts";
import { currentPlan, projectOf } from "../../../src/sim/plan/project.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { parseDeviceLabel } from "../../../src/sim/survey/label.ts";
import { doubtAbout, readDevEui, recordPlace, recordReading } from "../../../src/sim/survey/record.ts";
import { BARN, logDistanceDbm, logDistancePlan, spiral } from "../../support/surveys.ts";

// The gateway hears −134 dBm at SF10.
const SENSITIVITY_DBM = -134;
function projectWith(headroomDb) {
  const extraLossDb = logDistanceDbm(100) - SENSITIVITY_DBM - headroomDb;
  const plan = logDistancePlan(spiral(1, 100), { extraLossDb });
  return projectOf(parsePlan({ ...plan, gateways: [BARN, { name: "Far", lat: 47, lon: BARN.lon }] }));
}
function read(project, rssiDbm, { gateway = 0, ...more } = {}) {
  const { nodes, gateways } = currentPlan(project);
  const reading = {
    rssiDbm,
    snrDb: null,
    sf: null,
    txDbm: null,
    moisture: "wet",
    time: "2026-05-01T10:00",
    ...more,
  };
  return applyProjectChanges(project, recordReading(nodes[0], gateways[gateway], reading));
}
function place(project, values) {
  const plan = currentPlan(project);
  return applyProjectChanges(project, recordPlace(plan, project.measurements, plan.nodes[0], values));
}
const resultOf = (project) =>
  evaluate({ plan: currentPlan(project), terrain: [] }, { measurements: project.measurements }).result;
const nodeOf = (project) => resultOf(project).nodes[0];

describe("a tested node", () => {
  it.each([12, 25, 60])(
    "keeps its status when it is silent with %d dB of headroom, but not its chance",
    (headroomDb) => {
      const { nodes, working } = resultOf(read(projectWith(headroomDb), null));
      expect(nodes[0]).toMatchObject({ status: "reliable", tested: "notHeard" });
      expect(nodes[0].chance).toBeLessThan(0.125);
      expect(working.expected).toBe(nodes[0].chance);
    },
  );

  it("has the chance of a normal update when it is heard as predicted", () => {
    const [priorDb2, errorDb2] = [8 ** 2 + 6 ** 2 + 10 ** 2, 3 ** 2 + 1.5 ** 2];
    const leftDb = Math.sqrt(1 / (1 / priorDb2 + 1 / errorDb2));
    expect(nodeOf(read(projectWith(6), SENSITIVITY_DBM + 6))).toMatchObject({
      tested: "heard",
      chance: expect.closeTo(normalCdf((6 - 0.8416 * 3) / leftDb), 3),
    });
  });

  it("follows a reading that is far from the prediction, either way", () => {
    expect(nodeOf(read(projectWith(-20), SENSITIVITY_DBM + 15)).chance).toBeGreaterThan(0.95);
    expect(nodeOf(read(projectWith(40), SENSITIVITY_DBM - 1)).chance).toBeLessThan(0.25);
  });

  it("goes by the later of a silence and a good reading", () => {
    expect(nodeOf(read(read(projectWith(20), null), -114)).tested).toBe("heard");
    expect(nodeOf(read(read(projectWith(20), -114), null)).tested).toBe("notHeard");
  });

  it("stays marked after a change of power or gain, which leaves its path as it was", () => {
    const changed = applyProjectChanges(read(projectWith(25), null), [
      { kind: "update", list: "nodes", names: ["N0"], values: { txDbm: 16 } },
      { kind: "update", list: "gateways", names: ["Barn"], values: { cableLossDb: 1 } },
    ]);
    expect(nodeOf(changed)).toMatchObject({ status: "reliable", tested: "notHeard" });
    expect(nodeOf(changed).chance).toBeLessThan(0.125);
  });

  it("gains no more from a silence than from a weak signal, once another gateway is its best", () => {
    const added = { kind: "add", list: "gateways", items: [{ ...BARN, name: "New", eui: null, gainDbi: 4 }] };
    const [silent, weak] = [null, SENSITIVITY_DBM + 1].map((rssiDbm) =>
      nodeOf(applyProjectChanges(read(projectWith(25), rssiDbm), [added])),
    );
    expect(silent).toMatchObject({ gateway: "New", tested: "notHeard" });
    expect(silent.chance).toBeLessThan(weak.chance);
  });

  it("has the same chance in advice, and in the forecast of a design, as in the summary", async () => {
    const project = read(projectWith(25), null);
    const [site, { measurements }] = [{ plan: currentPlan(project), terrain: [] }, project];
    const [advice] = advise(site, { measurements });
    expect(advice.chance).toBe(nodeOf(project).chance);
    expect(limitInWords(advice)).toContain("not heard");
    for (const allow of [null, ["post"]]) {
      const options = { targetPct: 100, maxCandidates: 10, allow: allow as never };
      const { working, notes } = await optimize(inlineRunner, site, options, { measurements });
      expect(working).toEqual(resultOf(project).working);
      expect(notes.join()).toContain("predicts a reliable link: N0");
    }
  });

  it("is promised the chance that it then has, by advice to raise its power", () => {
    const project = read(projectWith(9.5), null);
    const [{ advice }] = advise({ plan: currentPlan(project), terrain: [] }, project);
    const { chance, changes } = advice.find(({ kind }) => kind === "power");
    expect(chance).toBeLessThan(0.25);
    expect(nodeOf(applyProjectChanges(project, changes)).chance).toBeCloseTo(chance, 6);
  });

  it("is not marked for a far gateway, or for a fast rate that its earlier reading rules out", () => {
    expect(nodeOf(read(projectWith(20), null, { gateway: 1 })).tested).toBeNull();
    expect(nodeOf(read(read(projectWith(5), -129), null, { sf: 7 })).tested).toBe("heard");
  });
});

describe("a true position or depth", () => {
  it("holds for the readings before it, until the node is moved again", () => {
    const silent = read(projectWith(20), null);
    const lat = currentPlan(silent).nodes[0].lat + 0.0002;
    const corrected = place(place(silent, { depthM: 0.45 }), { lat });
    expect(corrected.measurements[0].at).toMatchObject({ depthM: 0.45, lat });
    expect(nodeOf(corrected).tested).toBe("notHeard");
    const moved = place(corrected, { depthM: 0.2 });
    expect([moved.measurements[0].at.depthM, nodeOf(moved).tested]).toEqual([0.45, null]);
  });

  it("is doubted far from the plan", () => {
    const [node] = currentPlan(projectWith(20)).nodes;
    const doubts = [{ depthM: 0.9 }, { lat: node.lat + 0.0005 }, { depthM: 15 }, { lat: -node.lat }];
    expect(doubts.map((each) => doubtAbout(node, each) !== null)).toEqual([false, false, true, true]);
  });
});

describe("a name that changes in one of two scenarios", () => {
  const rename = (list, from, name) => ({ kind: "update", list, names: [from], values: { name } });
  const both = applyProjectChanges(read(projectWith(20), null), [{ kind: "addScenario", name: "B" }]);
  const testedIn = (project) =>
    ["Main", "B"]
      .map((current) => nodeOf({ ...project, current }))
      .map((node) => `${node.name} ${node.tested}`);

  it("keeps the readings in both, and can be undone", () => {
    const { project, inverse } = applyWithInverse(both, [
      rename("nodes", "N0", "Gate"),
      rename("gateways", "Barn", "Silo"),
    ]);
    expect(testedIn(project)).toEqual(["Gate notHeard", "N0 notHeard"]);
    expect(testedIn(read(project, -110))).toEqual(["Gate heard", "N0 heard"]);
    expect(applyProjectChanges(project, inverse)).toEqual(both);
    const again = [{ kind: "switchScenario", name: "B" }, rename("nodes", "N0", "Pond")];
    expect(testedIn(applyProjectChanges(project, again))).toEqual(["Gate notHeard", "Pond notHeard"]);
  });

  it("does not hand them to a new node that takes the old name", () => {
    const added = {
      kind: "add",
      list: "nodes",
      items: [{ name: "N0", lat: BARN.lat + 0.003, lon: BARN.lon }],
    };
    const { nodes } = resultOf(applyProjectChanges(both, [rename("nodes", "N0", "Gate"), added]));
    expect(nodes.map(({ tested }) => tested)).toEqual(["notHeard", null]);
  });
});

describe("a device's label", () => {
  const LABEL = "LW:D0:1122334455667788:AABBCCDDEEFF0011:AABB1122";

  it.each([
    LABEL,
    `${LABEL}:OAABBCCDDEEFF:SYYWWNNNNNN:PFOOBAR:CAF2C`,
    `${LABEL}:O:S:P\r\n`,
    "URN:LW:DP:1122334455667788:AABBCCDDEEFF0011:AABB1122:%V0102",
    "URN:DEV:LW:1122334455667788_AABBCCDDEEFF0011_AABB1122_V0102",
  ])("%j gives its EUIs and nothing else", (text) =>
    expect(parseDeviceLabel(text)).toEqual({ devEui: "AABBCCDDEEFF0011", joinEui: "1122334455667788" }),
  );

  it.each([
    LABEL.slice(0, -9),
    `${LABEL}0000:OSECRET`,
    `${LABEL.replace("0011", "11")}:OSECRET`,
    `${LABEL}:OSECRET:CAF2C`,
    "0".repeat(16),
  ])("%j is refused without being repeated", (text) =>
    expect(() => parseDeviceLabel(text)).toThrow(/^(?!.*SECRET).*(?:label|DevEUI)/),
  );

  it("is refused for a second node", () => {
    const nodes = [{ name: "N1", devEui: "AABBCCDDEEFF0011" }];
    expect(readDevEui(nodes, "N1", "aa:bb:cc:dd:ee:ff:00:11")).toBe("AABBCCDDEEFF0011");
    expect(() => readDevEui(nodes, "N2", LABEL)).toThrow("already the DevEUI of N1");
  });
});
