import { describe, expect, it } from "vitest";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { loamlink, loamlinkJson } from "../../support/cli.ts";
import { referenceTable } from "../../support/shared.ts";

const LOAM = { depth: 0.3, distance: 400, mast: 3, sand: 40, clay: 20, vwc: 28 };
const args = (values) => [
  "link",
  ...Object.entries({ ...LOAM, ...values }).flatMap(([key, value]) => [`--${key}`, String(value)]),
];

describe("loamlink link", () => {
  it("gives a row of the paper's table", () => {
    const row = referenceTable("soil/lws_link.csv").at(-1);
    const result = loamlinkJson(
      args({
        model: "lws",
        dielectric: "peplinski",
        frequency: row.frequency_mhz,
        sand: row.sand_pct,
        clay: row.clay_pct,
        "bulk-density": row.bulk_density,
        vwc: row.vwc_pct,
        depth: row.depth_m,
        distance: row.distance_m,
        mast: row.mast_m,
      }),
    );
    expect(Object.keys(result)).toEqual(["permittivity", "absorptionDbPerM", "pathLossDb", "terms"]);
    expect(result.permittivity).toEqual({
      real: expect.closeTo(row.real, 4),
      imag: expect.closeTo(row.imag, 4),
    });
    expect(result.pathLossDb).toBeCloseTo(row.path_loss_db, 2);
    expect(result.terms.reduce((sum, { lossDb }) => sum + lossDb, 0)).toBeCloseTo(result.pathLossDb, 9);
  });
});

it("prints the terms, and warns of capped water on stderr", () => {
  const { status, stdout, stderr } = loamlink(args({ vwc: 90, "bulk-density": 1.33 }));
  expect(status).toBe(0);
  expect(stdout).toMatch(/In loam with 50% water[^]*Leaving the ground[^]*Path loss/);
  expect(stderr).toContain("90% is capped");
});

it("has the log-distance model of a new plan", () => {
  const { lossAt1mDb, exponent } = parsePlan({ format: 1 }).settings.logDistance;
  expect(loamlinkJson(args({ model: "logdistance", distance: 100 })).pathLossDb).toBeCloseTo(
    lossAt1mDb + 20 * exponent,
    9,
  );
});

it.each([
  [{ sand: 70, clay: 50 }, "over 100%"],
  [{ depth: -1 }, "from 0 to 20"],
  [{ model: "friis" }, "halfspace, lws, logdistance"],
])("refuses %o", (values, message) => {
  expect(loamlink([...args(values), "--json"])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
