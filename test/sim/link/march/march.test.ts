import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PlainColumn } from "../../../../src/sim/link/march/column.ts";
import { cellsFor, march, marchCount } from "../../../../src/sim/link/march/march.ts";
import { Marcher } from "../../../../src/sim/link/march/marcher.ts";
import { groundRatio, meshFor } from "../../../../src/sim/link/march/mesh.ts";
import { Ray } from "../../../../src/sim/link/march/ray.ts";
import { createSimdColumn } from "../../../../src/sim/link/march/simd-column.ts";
import { describeShared, referenceTable, sharedTable } from "../../../support/shared.ts";

const LOAM = { real: 15.02, imag: 1.98 };
const number = (min, max) => fc.double({ min, max, noNaN: true });
const decibels = (ratio) => 20 * Math.log10(ratio);

function setupOf({ mhz = 915, soil = LOAM, sourceM = 6, heightsM = [0] } = {}) {
  const mesh = meshFor(mhz);
  return { mesh, ground: groundRatio(mesh, soil), sourceM, heightsM };
}

function rayOf(groundM) {
  const ray = new Ray().begin(groundM.length - 1);
  ray.groundM.set(groundM);
  return ray;
}

const shaped = (steps, heightAt) => rayOf(Array.from({ length: steps + 1 }, (_, i) => heightAt(5 * i)));

/** Each value of a table beside the march's, with no gain limit. Every receiver has a march of its own. */
function compareWith(table, column) {
  return [...Map.groupBy(table, (row) => row.case).values()].flatMap((rows) => {
    const [{ mhz, mast_m: sourceM, eps_real: real, eps_imag: imag }] = rows;
    const raised = column === "raised_1m_db";
    const marcher = new Marcher(setupOf({ mhz, soil: { real, imag }, sourceM, heightsM: [raised ? 1 : 0] }));
    return rows.flatMap((row, i) => {
      if (row[column] === null) return [];
      const termDb = marcher.termDb(rayOf(rows.slice(0, i + 1).map((each) => each.ground_m)), row.distance_m);
      const db = termDb + (raised ? marcher.levelDb(row.distance_m) : 0);
      return [{ steep: row.case.startsWith("steep-"), expected: row[column], db }];
    });
  });
}

function rmseDb(cells) {
  const known = cells.filter(({ expected }) => typeof expected === "number");
  expect(known.length).toBeGreaterThan(200);
  return Math.sqrt(known.reduce((sum, { db, expected }) => sum + (db - expected) ** 2, 0) / known.length);
}

function expectAccuracy(table, column) {
  const cells = compareWith(table, column);
  expect(rmseDb(cells.filter(({ steep }) => !steep))).toBeLessThan(0.7);
  expect(rmseDb(cells.filter(({ steep }) => steep))).toBeLessThan(1.5);
  const shadows = cells.filter(({ steep, expected }) => !steep && typeof expected === "string");
  expect(shadows.length).toBeGreaterThan(10);
  expect(shadows.filter(({ db, expected }) => db < Number(expected.slice(1)) - 3)).toEqual([]);
}

const COLUMNS = ["terrain_db", "raised_1m_db"];

it.each(COLUMNS)("matches the full-wave solutions' %s", (column) =>
  expectAccuracy(referenceTable("terrain/profiles.csv"), column),
);

describeShared("with the Cook Farm's profiles too", () => {
  it.each(COLUMNS)("matches %s", (column) =>
    expectAccuracy(sharedTable("reference/terrain/profiles.csv"), column),
  );
});

describe("closed forms", () => {
  it.each([0, 0.05, -0.1, 0.2])("gives 0 on an even slope of %f, out to 3 km", (slope) => {
    // The kink in the last step keeps the ray from being recognised as even, so it is really marched.
    const termsDb = new Marcher(setupOf()).termsDb(shaped(601, (x) => slope * x + (x > 3000 ? 0.1 : 0)));
    expect(Math.max(...termsDb.subarray(10, 601).map(Math.abs))).toBeLessThan(0.05);
  });

  // The filter's error adds up step by step, and 2,400 MHz takes 2.4 times the steps.
  it.each([
    [433, 0.6],
    [915, 0.6],
    [2400, 1],
  ])("gives a raised antenna the plane-earth loss out to 3 km, at %i MHz", (mhz, toleranceDb) => {
    const setup = setupOf({ mhz, heightsM: [3] });
    // Far out the ground reflects with a coefficient near −1, which leaves 2·sin(k·h₁·h₂/d) of the field.
    for (const d of [1000, 2000, 3000])
      expect(
        Math.abs(new Marcher(setup).levelDb(d) + decibels(2 * Math.sin((setup.mesh.k * 18) / d))),
      ).toBeLessThan(toleranceDb);
  });

  it("is the same out from a buried node as in from the mast", () => {
    const heightAt = (x) => 2 * Math.sin(x / 60);
    const outward = new Marcher(setupOf({ sourceM: 0, heightsM: [3, 10] }));
    const termsDb = outward.termsDb(shaped(80, (x) => heightAt(400 - x)));
    for (const [i, sourceM] of [3, 10].entries()) {
      const inwardDb = new Marcher(setupOf({ sourceM })).termDb(shaped(80, heightAt), 400);
      expect(Math.abs(inwardDb)).toBeGreaterThan(3);
      expect(Math.abs(outward.read(termsDb, 400, i) - inwardDb)).toBeLessThan(0.5);
    }
  });
});

describe("on any ground", () => {
  const anyMarch = fc.record({
    mhz: fc.constantFrom(433, 868, 915),
    soil: fc.record({ real: number(2.5, 45), imag: number(0, 80) }),
    sourceM: fc.oneof(fc.constant(0), number(1, 30)),
    risesM: fc.array(fc.oneof(number(-0.5, 0.5), number(-3, 3)), {
      minLength: 10,
      maxLength: 80,
      size: "max",
    }),
    roofM: number(0, 10),
  });

  function fieldOf({ risesM, roofM, ...values }, column, trims = true) {
    const setup = setupOf({ ...values, heightsM: [0, 0.1, 1.5] });
    let groundM = 0;
    const ray = rayOf([0, ...risesM.map((riseM) => (groundM += riseM))]);
    ray.addBuilding(4, 6, roofM);
    const field = new Float32Array(3 * (ray.steps + 1));
    march(setup, ray, cellsFor(setup, ray.steps, ray.reliefM()), field, trims, column);
    return field.subarray(3);
  }

  /** Within 0.05 dB, or else by a difference that is 100 dB below the source. */
  function expectClose(a, b) {
    expect(a.filter((value, i) => !(Math.abs(value - b[i]) < 0.006 * value + 1e-5))).toHaveLength(0);
  }

  it("gives the same in WebAssembly as in plain TypeScript, and never blows up", async () => {
    const [simd, plain] = [createSimdColumn(), new PlainColumn()];
    expect(simd).not.toBeNull();
    await fc.assert(
      fc.property(anyMarch, (values) => {
        const field = fieldOf(values, plain);
        expectClose(fieldOf(values, simd), field);
        expect(Math.max(...field)).toBeLessThan(5);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it("loses nothing by leaving out the cells that are too high to matter", async () => {
    await fc.assert(
      fc.property(anyMarch, (values) =>
        expectClose(fieldOf(values, undefined), fieldOf(values, undefined, false)),
      ),
      { seed: 2, numRuns: 100 },
    );
  });
});

it("gives the terms of the whole column among mountains, with one that follows a taut string", async () => {
  const wave = (minM, maxM) =>
    fc.record({ lengthM: number(minM, maxM), slope: number(0.1, 0.25), phase: number(0, 6) });
  const anyRange = fc.record({
    mhz: fc.constantFrom(433, 915),
    sourceM: fc.constantFrom(0, 3, 20),
    waves: fc.tuple(wave(2000, 5000), wave(200, 900)),
  });
  const sums = { cellSteps: 0, wholeCellSteps: 0, lit: 0 };
  const check = ({ waves, ...values }) => {
    const setup = setupOf({ ...values, heightsM: values.sourceM > 0 ? [0, 1.5] : [3, 10] });
    const heightAt = (x, { lengthM, slope, phase }) =>
      ((slope * lengthM) / (2 * Math.PI)) * Math.sin((2 * Math.PI * x) / lengthM + phase);
    const ray = shaped(500, (x) => heightAt(x, waves[0]) + heightAt(x, waves[1]));
    const cells = cellsFor(setup, ray.steps, ray.reliefM());
    const [real, level] = [ray, new Ray().begin(ray.steps)].map((ground) => {
      const field = new Float32Array(2 * (ray.steps + 1));
      march(setup, ground, cells, field, false);
      return field;
    });
    const marcher = new Marcher(setup);
    marcher.termsDb(ray);
    const before = marchCount.cellSteps;
    const termsDb = marcher.termsDb(ray);
    sums.cellSteps += marchCount.cellSteps - before;
    sums.wholeCellSteps += cells * ray.steps;
    for (let i = 20; i < termsDb.length; i++) {
      const wholeDb = decibels(level[i] / real[i]);
      if (wholeDb < 20) sums.lit++;
      expect(Math.abs(Math.min(20, termsDb[i]) - Math.min(20, wholeDb))).toBeLessThan(0.5);
    }
  };
  await fc.assert(fc.property(anyRange, check), { seed: 3, numRuns: 80 });
  expect(sums.lit).toBeGreaterThan(5000);
  expect(sums.cellSteps).toBeLessThan(0.75 * sums.wholeCellSteps);
});
