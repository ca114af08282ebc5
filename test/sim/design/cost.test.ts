import { expect, it } from "vitest";
import { billOfMaterials, formatCost, gatewayCost, mastCost } from "../../../src/sim/design/cost.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";

const plan = parsePlan({
  format: 1,
  prices: {
    node: 10,
    gateway: 1000,
    unservicedSite: 300,
    masts: [
      { mastM: 4, cost: 40 },
      { mastM: 8, cost: 90 },
    ],
  },
  sites: [
    { name: "Barn", lat: 46, lon: 7, mastM: 7 },
    { name: "Pole", lat: 46.01, lon: 7, serviced: false, mastM: 5 },
  ],
  gateways: [
    { name: "On the barn", lat: 46.00001, lon: 7, mastM: 7 },
    { name: "Above the pole", lat: 46.01, lon: 7, mastM: 8 },
    { name: "In the open", lat: 46.02, lon: 7, mastM: 3 },
    { name: "Owned", lat: 46.03, lon: 7, cost: 5 },
  ],
  nodes: [{ name: "A", lat: 46, lon: 7 }],
  scatter: [{ count: 4, lat: 46, lon: 7, radiusM: 10 }],
});

it("prices a mast by the next listed height, and by proportion above the list", () => {
  expect([3, 4, 5, 16].map((mastM) => mastCost(plan.prices, mastM))).toEqual([40, 40, 90, 180]);
});

it("charges for a mast and services only where the site lacks them", () => {
  expect(plan.gateways.map((gateway) => gatewayCost(plan, gateway))).toEqual([1000, 1390, 1340, 5]);
});

it("lists every item, and adds up to the gateways and nodes", () => {
  const { lines, total } = billOfMaterials(plan);
  expect(lines.map(({ item, quantity, cost }) => [item, quantity, cost])).toEqual([
    ["Sensor node", 5, 50],
    ["Gateway", 3, 3000],
    ["Mast, 3 m", 1, 40],
    ["Mast, 8 m", 1, 90],
    ["Power and backhaul", 2, 600],
    ["Gateway Owned, installed", 1, 5],
  ]);
  expect(total).toBe(50 + 1000 + 1390 + 1340 + 5);
});

it("puts a symbol before the amount and a code after it", () => {
  expect(["$", "EUR", ""].map((currency) => formatCost(1250, currency))).toEqual([
    "$1,250",
    "1,250 EUR",
    "1,250",
  ]);
});
