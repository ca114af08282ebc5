import { expect, it } from "vitest";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { moneyOf } from "../../../../src/sim/design/price/money.ts";
import { linesOf, quoteFor } from "../../../../src/sim/design/price/quote.ts";
import { farm } from "../../../support/plans.ts";

it.each([
  ["USD", null, "$1,234,567.51"],
  ["eur", null, "€1,234,567.51"],
  ["EUR", "de-DE", "1.234.567,51 €"],
  ["SEK", null, "1 234 567,51 kr"],
  ["INR", null, "₹12,34,567.51"],
  ["JPY", null, "¥1,234,568"],
  ["KWD", null, "KWD 1,234,567.505"],
  ["$", null, "$1,234,567.51"],
  ["¥", null, "¥1,234,568"],
  ["bales", null, "1,234,567.51 bales"],
  ["", null, "1,234,567.51"],
])("writes %s (%s) as %s", (currency, locale, expected) => {
  const { format, prefix, suffix } = moneyOf({ currency, locale });
  const text = format(1_234_567.505);
  expect(text.replace(/\s/g, " ")).toBe(expected);
  expect(text.slice(prefix.length, text.length - suffix.length)).toMatch(/^\d.*\d$/);
});

it("rounds halves away from zero, though a binary fraction falls short", () => {
  expect([1.005, -1.005, -0.001].map(moneyOf({ currency: "USD" }).round)).toEqual([1.01, -1.01, 0]);
});

it("takes the discount before the tax, and adds the years", () => {
  const plan = farm({
    prices: { node: 100, gateway: 500, taxPct: 20, backhaulPerYear: 60, serverPerYear: 0, battery: 10 },
    gateways: [{ name: "G", lat: 46.78, lon: -117.08, cost: 1000 }],
    nodes: ["A", "B"].map((name) => ({ name, lat: 46.78, lon: -117.08 })),
    proposal: {
      discountPct: 10,
      years: 3,
      lines: [
        { item: "Travel", quantity: 2.5, unitCost: 40 },
        { item: "Support", unitCost: 34, yearly: true },
      ],
    },
  });
  const quote = quoteFor(plan, [{ batteryYears: 2 }, { batteryYears: 49 }]);
  expect(quote.price).toMatchObject({ subtotal: 1300, discount: 130, tax: 234, total: 1404 });
  // A half and a tenth of a battery.
  expect(quote.yearly).toMatchObject({ subtotal: 60 + 6 + 34, tax: 20, total: 120 });
  expect(quote.totalOverYears).toBe(1404 + 360);
});

it.each(["USD", "JPY", "KWD"])("adds up as printed in %s, whatever the prices", (currency) => {
  const random = uniformStream(1, currency);
  for (let trial = 0; trial < 50; trial++) {
    const lines = [0, 1, 2].map((i) => ({
      item: "x",
      quantity: 9 * random(),
      unitCost: 99 * random(),
      yearly: !i,
    }));
    const prices = { currency, node: 200 * random(), gateway: 900 * random(), taxPct: 25 * random() };
    const quote = quoteFor(farm({ prices, proposal: { lines, discountPct: 30 * random() } }));
    const printed = (amount) => Number(quote.money.format(amount).replace(/\D/g, ""));
    for (const account of [quote.price, quote.yearly]) {
      const { subtotal, discount, tax, total } = account;
      for (const { quantity, unitCost, cost } of linesOf(account))
        expect(Math.abs(quantity * printed(unitCost) - printed(cost))).toBeLessThanOrEqual(0.500_001);
      expect(linesOf(account).reduce((sum, { cost }) => sum + printed(cost), 0)).toBe(printed(subtotal));
      expect(printed(subtotal) - printed(discount) + printed(tax)).toBe(printed(total));
    }
    expect(printed(quote.price.total) + 5 * printed(quote.yearly.total)).toBe(printed(quote.totalOverYears));
  }
});
