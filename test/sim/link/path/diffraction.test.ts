import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { Diffraction, waveOf } from "../../../../src/sim/link/path/diffraction.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";

/** Loamlink's profiles have equal steps. A published one that has not goes in point by point. */
function load(path, xsM, reliefM) {
  const last = xsM.length - 1;
  const d = xsM[last];
  path.begin(d, last, path.txM, path.rxM);
  if (xsM.every((x, i) => Math.abs(x - (d * i) / last) < 0.2))
    return path.setProfile(Float64Array.from(reliefM));
  for (let i = 1; i < last; i++) {
    const share = (xsM[i + 1] - xsM[i - 1]) / (2 * d);
    path.addEdge(xsM[i], reliefM[i]);
    path.meanM += reliefM[i] * share;
    path.momentM += (reliefM[i] * share * (xsM[i - 1] + xsM[i] + xsM[i + 1])) / (3 * d);
  }
}

/** The Recommendation takes the edge from ground plus clutter, and the smooth earth from the bare ground. */
function publishedLossDb(test, radiusKm) {
  const ground = test.ground_heights_m;
  const xsM = test.distances_km.map((km) => 1000 * km);
  const relief = (heights) =>
    heights.map((h, i) => h - ground[0] - ((ground.at(-1) - ground[0]) * xsM[i]) / xsM.at(-1));
  const path = new Diffraction(waveOf(1000 * test.frequency_ghz, test.polarisation), 1000 * radiusKm);
  path.txM = test.hts_m - ground[0];
  path.rxM = test.hrs_m - ground.at(-1);
  load(path, xsM, relief(test.heights_m));
  const edgeDb = path.edgeDb();
  load(path, xsM, relief(ground));
  return edgeDb + path.deltaDb();
}

describeShared("delta-Bullington", () => {
  it("matches the published all-land cases to 0.01 dB", () => {
    const { cases } = JSON.parse(
      readFileSync(sharedPath("data/vectors/delta_bullington_published.json"), "utf8"),
    );
    const land = cases.filter((test) => test.sea_fraction === 0);
    expect(land.length).toBeGreaterThan(8);
    for (const test of land) {
      expect(publishedLossDb(test, test.effective_earth_radius_km), test.name).toBeCloseTo(
        test.expected.Ld,
        2,
      );
      expect(publishedLossDb(test, test.median.effective_earth_radius_km), test.name).toBeCloseTo(
        test.median.Ld,
        2,
      );
    }
  });
});

const number = (min, max) => fc.double({ min, max, noNaN: true });

it("finds the loss of level ground without a profile as it does with one", async () => {
  const path = new Diffraction(waveOf(915));
  await fc.assert(
    fc.property(
      number(0, 5),
      fc.integer({ min: 8, max: 2000 }),
      number(-1, 2.5),
      number(-1, 2),
      (logM, intervals, logTx, logRx) => {
        path.begin(10 ** logM, intervals, 10 ** logTx, 10 ** logRx);
        path.setProfile(new Float64Array(intervals + 1));
        expect(path.levelDb()).toBeCloseTo(path.lossDb(), 6);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

it("gives the same loss from either end", async () => {
  const path = new Diffraction(waveOf(868));
  const lossDb = (relief, txM, rxM) => {
    path.begin(40 * relief.length, relief.length + 1, txM, rxM);
    path.setProfile(Float64Array.of(0, ...relief, 0));
    return path.lossDb();
  };
  await fc.assert(
    fc.property(
      fc.array(number(-30, 30), { minLength: 7, maxLength: 60 }),
      number(0.1, 40),
      number(0.1, 40),
      (relief, a, b) => {
        expect(lossDb(relief, a, b)).toBeCloseTo(lossDb(relief.toReversed(), b, a), 4);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
