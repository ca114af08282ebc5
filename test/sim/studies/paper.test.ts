import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { paperPlan } from "../../../src/main/studies/paper.ts";
import { course } from "../../../src/sim/geo/geodesy.ts";
import { applyOverrides } from "../../../src/sim/plan/overrides.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { permittivity } from "../../../src/sim/soil/permittivity.ts";
import { CLAIM_HEADINGS, claimCells, linkLimit, paperClaims } from "../../../src/sim/studies/paper-claims.ts";
import { FIGURES } from "../../../src/sim/studies/paper-figures.ts";

const plan = paperPlan(7);
const reachM = (depthM) => linkLimit(plan, "distanceM", { linkModel: "lws", depthM, vwcPct: 5 });

test("the paper's equations give 1.9 km, 25 km and about 24% water", () => {
  expect(reachM(1.5) / 1000).toBeCloseTo(1.9, 1);
  expect(reachM(0.7) / 1000).toBeCloseTo(25, 0);
  expect(linkLimit(plan, "vwcPct", { linkModel: "lws", depthM: 0.5, distanceM: 10_000 })).toBeCloseTo(24, 0);
});

test("a disc of twice the reach delivers a quarter of its readings", () => {
  const values = {
    "nodes.depthM": 1.5,
    "scatter.radiusM": 2 * reachM(1.5),
    "settings.runs": 200,
    "settings.durationH": 0.5,
  };
  const { der } = simulate(
    applyOverrides(
      plan,
      Object.entries(values).map(([key, value]) => ({ key, value })),
    ),
  );
  expect(Math.abs(der - 0.25)).toBeLessThan(0.02);
});

test("the manual's table of claims is what the code gives", () => {
  const page = readFileSync(new URL("../../../docs/paper.md", import.meta.url), "utf8");
  const rows = [CLAIM_HEADINGS, CLAIM_HEADINGS.map(() => "---"), ...paperClaims(plan).map(claimCells)];
  expect(page).toContain(`\n\n${rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n\n`);
});

test("Figs 5, 7, 8 and 9 start from one plan", () => {
  for (const number of [5, 8, 9]) expect({ ...paperPlan(number), name: plan.name }).toEqual(plan);
});

test("Fig 1 is the paper's Eq 3 and 4", () => {
  const [, ...rows] = FIGURES[1].draw(paperPlan(1)).table;
  expect(rows).toHaveLength(21 * 7);
  for (const [frequencyMHz, vwcPct, soilLossDb, pathLossDb] of rows) {
    const { real, imag } = permittivity(
      { sandPct: 50, clayPct: 10, bulkDensity: 1.5, vwcPct },
      frequencyMHz,
      "peplinski",
    );
    const hertz = frequencyMHz * 1e6;
    const constant = (sign) =>
      2 *
      Math.PI *
      hertz *
      Math.sqrt(((4e-7 * Math.PI * 8.854188e-12 * real) / 2) * (Math.hypot(1, imag / real) + sign));
    const beta = constant(1);
    expect(soilLossDb).toBeCloseTo(
      8.69 * constant(-1) + 154 - 20 * Math.log10(hertz) + 20 * Math.log10(beta),
      3,
    );
    expect(pathLossDb - soilLossDb).toBeCloseTo(20 * Math.log10(frequencyMHz) - 27.55, 2);
  }
});

test("Fig 5 has the nodes that are simulated", () => {
  const [, ...rows] = FIGURES[5].draw(plan).table;
  const { nodes } = simulate(plan);
  expect(rows).toHaveLength(30);
  for (const [i, [name, eastM, northM]] of rows.entries()) {
    expect(name).toBe(nodes[i].name);
    expect(Math.hypot(eastM, northM)).toBeCloseTo(course(plan.gateways[0], nodes[i]).distanceM, 6);
    expect([eastM > 0, northM > 0]).toEqual([nodes[i].lon > 175, nodes[i].lat > -37]);
  }
});
