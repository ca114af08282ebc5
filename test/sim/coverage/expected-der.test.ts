import { expect, it } from "vitest";
import { DerEstimate } from "../../../src/sim/coverage/expected-der.ts";
import { linkBudget } from "../../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, cellsBesideNodes, madeSite } from "../../support/ground.ts";

const crowd = (count, intervalS, confirmedPct = 0) => [
  { count, ...at(0), radiusM: 450, confirmedPct, node: { intervalS } },
];
const twoMasts = [
  { name: "West", ...at(-150) },
  { name: "East", ...at(250, 100) },
];
const DISTANCES_M = [60, 200, 330, 450, 520, 600];

/** The estimate for a node at each distance, and what the simulator gives a node that is put there. */
function compare(plan, setup) {
  const site = madeSite({ ...plan, settings: { durationH: 12, ...plan.settings } });
  const { settings, gateways } = site.plan;
  const nodes = DISTANCES_M.map((y) => ({ name: `At ${y}`, ...at(0, y), intervalS: 60, ...setup }));
  const probed = madeSite({ ...plan, settings, nodes });
  const simulated = simulate(probed.plan).nodes;
  return probed.plan.nodes.map((node, i) => {
    const others = {
      ...probed,
      plan: { ...probed.plan, nodes: probed.plan.nodes.filter((other) => other !== node) },
    };
    const losses = createLinkEngine(site).losses(node, gateways);
    const best = linkBudget(settings, node).link(gateways, losses).gateway;
    const estimate = new DerEstimate(others).forNode(node)(
      losses.map(({ pathLossDb }) => pathLossDb),
      best,
    );
    return { estimate, der: simulated[i].der };
  });
}

// With 720 readings, the simulator's own standard error is up to 0.019.
it.each([
  ["no other traffic", {}, {}],
  ["heavy traffic", { scatter: crowd(200, 20) }, {}],
  [
    "heavy traffic under LoRaSim's rules",
    { scatter: crowd(200, 20), settings: { collisions: "lorasim" } },
    {},
  ],
  [
    "heavy traffic under ALOHA",
    { scatter: crowd(200, 20), settings: { collisions: "aloha", fadingDb: 0 } },
    {},
  ],
  ["two gateways", { scatter: crowd(200, 20), gateways: twoMasts }, {}],
  ["confirmed neighbours", { scatter: crowd(200, 60, 30) }, {}],
  ["confirmed neighbours, confirmed itself", { scatter: crowd(200, 60, 30) }, { confirmed: true }],
  [
    "a duty cycle",
    { scatter: crowd(200, 300, 30), settings: { region: "EU868", durationH: 60 } },
    { confirmed: true, intervalS: 300 },
  ],
])("expects the simulator's DER with %s", (_, plan, setup) => {
  const pairs = compare(plan, setup);
  for (const { estimate, der } of pairs) expect(Math.abs(estimate - der)).toBeLessThan(0.05);
  expect(Math.min(...pairs.map(({ der }) => der))).toBeLessThan(0.9);
});

it("cautions that it is rough under heavy confirmed traffic, and only then", () => {
  const isRough = (scatter, region = "US915") =>
    new DerEstimate(madeSite({ scatter, settings: { region } })).isRough;
  expect([crowd(600, 20), crowd(20, 600, 100)].map((scatter) => isRough(scatter))).toEqual([false, false]);
  expect([isRough(crowd(600, 60, 100)), isRough(crowd(300, 600, 100), "EU868")]).toEqual([true, true]);
});

it("maps a DER of one half where a lone node has no margin", () => {
  const cells = cellsBesideNodes(madeSite(), { layer: "der", area: { radiusM: 900, cellM: 30 } });
  const edge = cells.filter(({ link }) => Math.abs(link.marginDb) < 0.1);
  expect(edge.length).toBeGreaterThan(5);
  for (const { value } of edge) expect(value).toBeCloseTo(0.5, 1);
  for (const { value } of cells.filter(({ link }) => link.marginDb >= 10))
    expect(value).toBeGreaterThan(0.999);
});
