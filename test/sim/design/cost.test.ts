import { expect, it } from "vitest";
import { billOfMaterials, gatewayCost, mountingCost } from "../../../src/sim/design/cost.ts";
import { mastPrice } from "../../../src/sim/design/price/parts.ts";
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
  expect([3, 4, 5, 16].map((mastM) => mastPrice(plan.prices, mastM).unitCost)).toEqual([40, 40, 90, 180]);
});

it("charges for a mast and services only where the site lacks them", () => {
  expect(plan.gateways.map((gateway) => gatewayCost(plan, gateway))).toEqual([1000, 1390, 1340, 5]);
});

it("lists every item, and adds up to the gateways and nodes", () => {
  const { lines, total } = billOfMaterials(plan);
  expect(lines.map(({ item, quantity, cost }) => [item, quantity, cost])).toEqual([
    ["Sensor", 5, 50],
    ["Gateway", 3, 3000],
    ["Mast, 3 m", 1, 40],
    ["Mast, 8 m", 1, 90],
    ["Solar power and internet link", 2, 600],
    ["Gateway Owned, installed", 1, 5],
  ]);
  expect(total).toBe(50 + 1000 + 1390 + 1340 + 5);
});

it("prices by model, mounting, power and labour, as the optimiser does", () => {
  const at = { lat: 46, lon: 7 };
  const mixed = parsePlan({
    format: 2,
    prices: {
      ...plan.prices,
      devices: [{ name: "Radio only", cost: 70 }],
      gatewayModels: [{ name: "Big", cost: 2000 }],
      sectorAntenna: 200,
      mainsConnection: 800,
      nodeLabour: 30,
      postLabour: 15,
      gatewayLabour: 400,
    },
    sites: plan.sites,
    gateways: [
      { name: "Solar on the barn", ...at, mastM: 7, power: "solar", model: "Big", bearingDeg: 90 },
      { name: "Mains in the open", lat: 46.02, lon: 7, mastM: 4, power: "mains" },
    ],
    nodes: [
      { name: "A", ...at, device: "Radio only", antennaHeightM: 1.5 },
      { name: "B", ...at, antenna: "horizontal" },
      { name: "C", ...at, antennaHeightM: 0.1 },
    ],
  });
  expect(mixed.gateways.map((gateway) => gatewayCost(mixed, gateway))).toEqual([2900, 2240]);
  expect(["upright", "flat", "surface", "post"].map((each) => mountingCost(mixed.prices, each))).toEqual([
    0, 10, 0, 75,
  ]);
  expect(billOfMaterials(mixed).total).toBe(2900 + 2240 + (70 + 75) + (10 + 10) + 10 + 3 * 30);
});

it("marks each price that is still a sample, whatever else was entered", () => {
  const samplesOf = (prices) => {
    const nodes = [{ name: "A", lat: 46, lon: 7, antennaHeightM: 2 }];
    const { lines } = billOfMaterials(parsePlan({ format: 2, prices, nodes, gateways: [plan.gateways[2]] }));
    return lines.filter(({ sample }) => sample).map(({ item }) => item);
  };
  const others = ["Post, 2 m", "Gateway", "Mast, 3 m", "Solar power and internet link"];
  expect(samplesOf({})).toEqual(["Sensor", ...others]);
  expect(samplesOf({ node: 99 })).toEqual(others);
  expect(samplesOf({ confirmed: ["node"] })).toEqual(others);
  expect(samplesOf({ devices: [{ name: "Soil probe", cost: 150 }] })).toEqual(others);
  expect(samplesOf({ masts: [{ mastM: 3, cost: 100, sample: false }] })).not.toContain("Mast, 3 m");
});
