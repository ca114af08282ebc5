import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { textureClass, TEXTURES, waterRetention } from "../../../src/sim/plan/textures.ts";
import { absorptionDbPerM, permittivity, rangeFaults } from "../../../src/sim/soil/permittivity.ts";
import { referenceTable } from "../../support/shared.ts";

describe("the soil reference tables", () => {
  it("give permittivity and absorption to 0.1%", () => {
    const rows = referenceTable("soil/permittivity.csv");
    expect(rows.length).toBeGreaterThan(100);
    for (const row of rows) {
      const sample = {
        sandPct: row.sand_pct,
        clayPct: row.clay_pct,
        bulkDensity: row.bulk_density,
        vwcPct: row.vwc_pct,
      };
      const found = permittivity(sample, row.frequency_mhz, row.model);
      const pairs = [
        [found.real, row.real],
        [found.imag, row.imag],
        [absorptionDbPerM(found, row.frequency_mhz), row.absorption_db_per_m],
      ];
      for (const [ours, theirs] of pairs)
        expect(Math.abs(ours - theirs), JSON.stringify(row)).toBeLessThanOrEqual(1e-3 * theirs);
    }
  });

  it("give the water that each texture holds, to the table's rounding", () => {
    const rows = referenceTable("soil/textures.csv");
    expect(rows.map((row) => row.texture)).toEqual(TEXTURES.map(({ name }) => name));
    for (const row of rows) {
      const held = waterRetention(row.sand_pct, row.clay_pct);
      expect(held.wiltingPct).toBeCloseTo(row.wilting_point_vwc_pct, 1);
      expect(held.capacityPct).toBeCloseTo(row.field_capacity_vwc_pct, 1);
      expect(held.saturationPct).toBeCloseTo(row.saturation_vwc_pct, 1);
      expect(held.bulkDensity).toBeCloseTo(row.bulk_density_g_cm3, 2);
    }
  });
});

describe("permittivity", () => {
  it.each([
    ["peplinski", 2.275],
    ["mironov", 2.35],
  ])("takes a measured salinity under %s, as the reference's example does", (model, imag) => {
    const sample = { sandPct: 40, clayPct: 40, bulkDensity: 1.5, vwcPct: 20 };
    const salty = permittivity({ ...sample, ecDsPerM: 1 }, 915, model);
    expect(salty.imag).toBeCloseTo(imag, 3);
    expect(salty.real).toBe(permittivity(sample, 915, model).real);
  });

  it("is that of a passive medium for any soil that a plan can hold", async () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    const sample = fc
      .record({
        sandPct: number(0, 100),
        clayPct: number(0, 100),
        bulkDensity: number(0.1, 2.6),
        vwcPct: number(0, 100),
      })
      .filter(({ sandPct, clayPct }) => sandPct + clayPct <= 100);
    await fc.assert(
      fc.property(
        sample,
        number(30, 30_000),
        fc.constantFrom("mironov", "peplinski"),
        (soil, megahertz, model) => {
          const { real, imag } = permittivity(soil, megahertz, model);
          return real >= 1 && imag >= 0 && Number.isFinite(real + imag);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it("names the limits that a soil breaks", () => {
    expect(rangeFaults({ sandPct: 40, clayPct: 40, frequencyMHz: 2400 }, "peplinski")).toEqual([
      "300 to 1300 MHz",
      "5 to 20% clay",
    ]);
    expect(rangeFaults({ sandPct: 40, clayPct: 40, frequencyMHz: 2400 }, "mironov")).toEqual([]);
  });
});

describe("textureClass", () => {
  it.each(TEXTURES)("puts the typical $name in its own class", ({ name, sandPct, clayPct }) => {
    expect(textureClass(sandPct, clayPct)).toBe(name);
  });

  it("knows the triangle's corners", () => {
    expect([textureClass(100, 0), textureClass(0, 100), textureClass(0, 0)]).toEqual([
      "sand",
      "clay",
      "silt",
    ]);
  });
});
