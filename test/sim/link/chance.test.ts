import { describe, expect, it } from "vitest";
import { formatChance, formatWorking } from "../../../src/sim/base/figures.ts";
import { normalCdf } from "../../../src/sim/base/statistics.ts";
import { linkChance, terrainErrorDb, workingCount } from "../../../src/sim/link/chance.ts";
import { newNodeSetup } from "../../../src/sim/link/new-node.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, madeSite } from "../../support/ground.ts";
import { evenPlan, many } from "../../support/networks.ts";

describe("a node's chance", () => {
  it("is even at the margin for 80% of frames, and 84% one standard deviation above", () => {
    const settings = { fadingDb: 5, siteDb: 2, placeDb: 3 };
    expect(linkChance(settings, 4.208, 6)).toBeCloseTo(0.5, 6);
    expect(linkChance(settings, 4.208 + 7, 6)).toBeCloseTo(0.8413, 4);
  });

  it("rests on the slowest rate, and on 10 dB of doubt where there is no terrain", () => {
    const [auto, slowest] = ["auto", 10].map(
      (sf) => simulate(madeSite({ nodes: [{ name: "A", ...at(60), sf }] }).plan).nodes[0],
    );
    expect(auto.sf).toBe(7);
    expect(auto.headroomDb).toBeCloseTo(slowest.marginDb, 9);
    expect(auto.chance).toBeCloseTo(normalCdf((auto.headroomDb - 0.84 * 3) / Math.hypot(8, 6, 10)), 3);
  });

  it("takes the terrain's error from its cells or its noise", () => {
    expect([terrainErrorDb(15), terrainErrorDb(30)]).toEqual([1.5, 4]);
    expect([0.1, 0.5, 3].map((noiseM) => terrainErrorDb(5, noiseM))).toEqual([1.5, 3, 10]);
  });

  it("is shown in steps of 5%, and never as certain", () => {
    expect([0, 0.03, 0.62, 0.98, 1].map(formatChance)).toEqual(["under 5%", "5%", "60%", "95%", "95%"]);
    expect(formatWorking({ expected: 35.6, low: 27, high: 41 }, 42)).toBe(
      "about 36 of 42 to work (27 to 41)",
    );
  });
});

describe("the number of working nodes", () => {
  const alike = (count, outlook) => Array.from({ length: count }, () => outlook);

  it.each([
    [20, 6, 14],
    [1000, 474, 526],
  ])("is binomial for %i nodes that share no error", (count, low, high) => {
    expect(workingCount(alike(count, { spareDb: 0, sharedDb: 0, ownDb: 6 }))).toEqual({
      expected: count / 2,
      low,
      high,
    });
  });

  // With equal errors and nothing to spare, the chance given the site is uniform, and so is the count.
  it.each([
    [50, 2, 48],
    [1000, 50, 950],
  ])("is uniform for %i nodes whose two errors are equal", (count, low, high) => {
    const working = workingCount(alike(count, { spareDb: 0, sharedDb: 6, ownDb: 6 }));
    expect(Math.abs(working.low - low)).toBeLessThanOrEqual(0.003 * count);
    expect(Math.abs(working.high - high)).toBeLessThanOrEqual(0.003 * count);
  });

  it("leaves out nodes that fail for congestion", () => {
    const settings = { durationH: 2, channelsMHz: [903.9], collisions: "aloha" };
    const { nodes, working } = simulate(evenPlan({ settings, nodes: many(60, { sf: 10, intervalS: 30 }) }));
    expect(nodes.every(({ chance, congested }) => chance > 0.5 && congested)).toBe(true);
    expect(working).toEqual({ expected: 0, low: 0, high: 0 });
  });
});

describe("the node that will be placed", () => {
  const nodes = (...setups) => setups.map((setup, i) => ({ name: `N${i}`, ...at(10 * i), ...setup }));
  const flat = { depthM: 0.15, antenna: "horizontal" };

  it("is the commonest as planned, whatever true depths were recorded", () => {
    const dug = (depthM) => ({ ...flat, depthM, survey: { planned: { ...at(0), depthM: 0.15 } } });
    expect(newNodeSetup(madeSite({ nodes: nodes({}, {}, flat, dug(0.17), dug(0.2)) }).plan)).toMatchObject(
      flat,
    );
  });

  it("is the plan's own choice, held to the region's rules", () => {
    const { plan } = madeSite({ nodes: nodes(flat), newNode: { sf: 12, txDbm: 30 } });
    expect(newNodeSetup(plan)).toMatchObject({ depthM: 0.3, sf: 10, txDbm: 21 });
  });
});
