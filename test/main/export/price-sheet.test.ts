import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { farm } from "../../support/plans.ts";
import { exported } from "../../support/reports.ts";

const JOB = {
  gateways: [{ name: "Barn", lat: 46.782, lon: -117.088, cost: 1750 }],
  nodes: ["A", "B"].map((name) => ({ name, lat: 46.781, lon: -117.089 })),
  prices: { currency: "USD", node: 100, backhaulPerYear: 100, serverPerYear: 0, battery: 0, taxPct: 5 },
  proposal: { discountPct: 10, lines: [{ item: "=Travel", quantity: 2, unitCost: 25 }] },
};

it("gives the workbook a price of formulas that carry their results, and of words that stay text", async () => {
  const files = unzipSync((await exported(farm(JOB), { extension: "xlsx" })).data);
  const cells = [
    ...strFromU8(files["xl/worksheets/sheet3.xml"]).matchAll(
      /<c r="(\w+)"[^>]*>(?:<f>([^<]*)<\/f>)?<v>([^<]*)/g,
    ),
  ];
  const values = new Map(cells.map(([, address, , value]) => [address, Number(value)]));
  const sum = (from, to) =>
    [...values].reduce(
      (total, [at, value]) =>
        total + (at[0] === "D" && +at.slice(1) >= from && +at.slice(1) <= to ? value : 0),
      0,
    );
  const formulas = cells.filter(([, , formula]) => formula);
  for (const [, address, formula] of formulas) {
    const code = formula
      .replace(/SUM\(D(\d+):D(\d+)\)/, "sum($1,$2)")
      .replace(/\b[B-D]\d+/g, (at) => `(${values.get(at)})`);
    const result = new Function("sum", "ROUND", `return ${code}`)(sum, (x) => Math.round(100 * x) / 100);
    expect(result, formula).toBeCloseTo(values.get(address), 6);
  }
  expect(formulas.map(([, , , value]) => Number(value))).toEqual(
    expect.arrayContaining([2000, -200, 90, 1890, 2415]),
  );
  expect(strFromU8(files["xl/sharedStrings.xml"])).toContain("=Travel");
});
