import { describe, expect, it } from "vitest";
import { freeSpaceDb, levelLossDb, soilPathLossDb } from "../../../src/sim/link/link-models.ts";
import { permittivity, wavenumber } from "../../../src/sim/soil/permittivity.ts";
import { referenceTable } from "../../support/shared.ts";

const layer = (real, imag, bottomM = null) => ({ real, imag, bottomM: bottomM ?? Infinity, vwcPct: 20 });

function errorDb(linkModel, row, column) {
  const burial = { column, depthM: row.depth_m, horizontal: row.antenna === "horizontal" };
  const lossDb = levelLossDb(
    { linkModel, frequencyMHz: row.frequency_mhz },
    burial,
    row.distance_m,
    row.mast_m,
  );
  return Math.abs(lossDb - row.path_loss_db);
}

function expectTable(file, toleranceDb, errorOf) {
  const errorsDb = referenceTable(`soil/${file}`).map(errorOf);
  expect(errorsDb.length).toBeGreaterThan(15);
  expect(Math.max(...errorsDb)).toBeLessThan(toleranceDb);
}

describe("the link reference tables", () => {
  it("give the paper's loss to 0.01 dB", () =>
    expectTable("lws_link.csv", 0.01, (row) => {
      const sample = {
        sandPct: row.sand_pct,
        clayPct: row.clay_pct,
        bulkDensity: row.bulk_density,
        vwcPct: row.vwc_pct,
      };
      const { real, imag } = permittivity(sample, row.frequency_mhz, "peplinski");
      return errorDb("lws", row, [layer(real, imag)]);
    }));

  it("give the full-wave loss in one soil to 0.25 dB", () =>
    expectTable("halfspace_fullwave.csv", 0.25, (row) =>
      errorDb("halfspace", row, [layer(row.real, row.imag)]),
    ));

  it("give the full-wave loss in layers to 0.25 dB", () =>
    expectTable("layered_fullwave.csv", 0.25, (row) => {
      const present = [1, 2, 3].filter((i) => row[`real_${i}`] !== null);
      return errorDb(
        "halfspace",
        row,
        present.map((i) => layer(row[`real_${i}`], row[`imag_${i}`], row[`bottom_${i}_m`])),
      );
    }));
});

describe("the half-space model", () => {
  const lossDb = (column, depthM, distanceM, horizontal = false) =>
    levelLossDb({ linkModel: "halfspace", frequencyMHz: 915 }, { column, depthM, horizontal }, distanceM, 3);

  it.each([false, true])("is unchanged by cutting one soil into layers (horizontal: %s)", (horizontal) => {
    const cut = [layer(15, 2, 0.1), layer(15, 2, 0.4), layer(15, 2)];
    for (const depthM of [0, 0.1, 0.25, 0.9])
      expect(lossDb(cut, depthM, 200, horizontal)).toBeCloseTo(
        lossDb([layer(15, 2)], depthM, 200, horizontal),
        9,
      );
  });

  it("gives a boundary to the layer above it", () => {
    const column = [layer(5, 0.5, 0.3), layer(25, 3)];
    expect(lossDb(column, 0.3, 200)).toBeCloseTo(lossDb(column, 0.3 - 1e-9, 200), 5);
    expect(lossDb(column, 0.3 + 1e-9, 200) - lossDb(column, 0.3, 200)).toBeGreaterThan(10);
  });

  it("stays finite under the mast, and deep in salty clay", () => {
    expect(lossDb([layer(15, 2)], 0.3, 0)).toBeLessThan(lossDb([layer(15, 2)], 0.3, 20));
    expect(lossDb([layer(30, 2000, 15), layer(5, 1)], 20, 100)).toBeLessThan(Infinity);
  });
});

describe("the paper's model", () => {
  it("is free space at 0% water", () => {
    const burial = { column: [{ ...layer(3, 0), vwcPct: 0 }], depthM: 1, horizontal: false };
    expect(levelLossDb({ linkModel: "lws", frequencyMHz: 915 }, burial, 4, 3)).toBe(freeSpaceDb(6, 915));
  });

  it("has a soil loss at 1 m of 6.4 + 20 log β + 8.69 α", () => {
    // √(8 − 6j) = 3 − j
    const k = wavenumber(915);
    expect(soilPathLossDb({ real: 8, imag: 6 }, 915)).toBeCloseTo(6.4 + 20 * Math.log10(3 * k) + 8.69 * k, 1);
  });
});
