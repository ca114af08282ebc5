import { describe, expect, it } from "vitest";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { freeName, nextNames } from "../../../src/sim/plan/names.ts";
import { applyOverrides, parseOverride } from "../../../src/sim/plan/overrides.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { farm, square } from "../../support/plans.ts";

const node = (more) => ({ nodes: [{ name: "A1", lat: 46, lon: -117, ...more }] });
const field = (coordinates) => ({ fields: [{ name: "F", boundary: { type: "Polygon", coordinates } }] });
const soil = (...layers) => ({ soils: [{ name: "Loam", layers }] });

describe("parsePlan", () => {
  it("needs only the format, and fills in the documented defaults", () => {
    const plan = parsePlan({ format: 1, ...node(), gateways: [{ name: "G", lat: 46, lon: -117 }] });
    expect(plan.settings).toMatchObject({
      region: "US915",
      linkModel: "halfspace",
      dielectric: "mironov",
      moisture: "wet",
    });
    expect(plan.settings).toMatchObject({
      fadingDb: 3,
      requiredMarginDb: 10,
      durationH: 24,
      runs: 1,
      seed: 1,
    });
    expect(plan.nodes[0]).toMatchObject({
      depthM: 0.3,
      antenna: "vertical",
      sf: "auto",
      intervalS: 600,
      payloadBytes: 10,
    });
    expect(plan.gateways[0]).toMatchObject({ mastM: 6, gainDbi: 3, cableLossDb: 0, txDbm: null });
  });

  it("reads its own output unchanged", () => {
    expect(parsePlan(JSON.parse(JSON.stringify(farm())))).toEqual(farm());
  });

  it.each([
    [node({ depthM: -1 }), /nodes\[0\] \("A1"\)\.depthM must be a number from 0 to 20 m, not -1/],
    [node({ lat: 95 }), /lat must be a number from -90 to 90 degrees, not 95/],
    [node({ lat: NaN }), /lat must be .* not NaN/],
    [node({ lon: undefined }), /lon is missing/],
    [node({ depth: 1 }), /unknown key "depth"; did you mean "depthM"\?/],
    [node({ soil: "Lome" }), /Node "A1" uses the soil "Lome".*Did you mean "Loam"/],
    [{ setings: {} }, /did you mean "settings"/],
    [{ settings: { region: "US" } }, /region must be "US915", .* not "US"/],
    [{ nodes: [...node().nodes, ...node().nodes] }, /already a node named "A1"/],
    [soil({ sandPct: 70, clayPct: 40 }), /70% sand and 40% clay, which add up to over 100%/],
    [soil({ sandPct: 7, clayPct: 4, vwcPct: { dry: 30, typical: 20, wet: 40 } }), /must rise from dry/],
    [soil(...[0.5, 0.2, 1].map((bottomM) => ({ bottomM, sandPct: 1, clayPct: 1 }))), /must go downward/],
    [
      field([
        [
          [0, 0],
          [2, 2],
          [2, 0],
          [0, 2],
        ],
      ]),
      /crosses itself near 1.00000, 1.00000/,
    ],
    [
      field([
        [
          [0, 0],
          [1, 1],
          [2, 2],
          [2, 0],
          [1, 1],
          [0, 2],
        ],
      ]),
      /crosses itself near 1.00000, 1.00000/,
    ],
    [
      field([
        [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      ]),
      /encloses no area/,
    ],
    [
      field([
        [
          [0, 0],
          [1, 1],
        ],
      ]),
      /at least three corners/,
    ],
    [field([[]]), /at least three corners/],
    [field([]), /needs an outline/],
    [field([...square(0, 0, 1).coordinates, ...square(5, 5, 1).coordinates]), /hole that lies outside/],
    [{ format: 99 }, /newer Loamlink/],
  ])("names the cause of fault %#", (more, message) => {
    expect(() => farm(more)).toThrow(message);
  });

  it("closes a ring, drops heights, and allows a hole that touches its outline", () => {
    const outline = [
      [0, 0, 9],
      [4, 0, 9],
      [4, 4, 9],
      [0, 4, 9],
    ];
    const { boundary } = farm(
      field([
        outline,
        [
          [0, 2],
          [2, 1],
          [2, 3],
        ],
      ]),
    ).fields[0];
    expect(boundary.coordinates[0]).toEqual(square(0, 0, 4).coordinates[0]);
  });
});

describe("applyChanges", () => {
  it("follows a soil's new name, and keeps the identity of the rest", () => {
    const before = farm();
    const after = applyChanges(before, [
      { kind: "update", list: "soils", names: ["Loam"], values: { name: "Silt" } },
    ]);
    expect(after.fields[0].soil).toBe("Silt");
    expect(after.nodes[0]).toBe(before.nodes[0]);
  });

  it.each([
    [{ kind: "remove", list: "soils", names: ["Loam"] }, /Field "East" uses the soil "Loam"/],
    [{ kind: "remove", list: "nodes", names: ["Z"] }, /no node named "Z"/],
    [{ kind: "update", list: "nodes", names: ["A"], values: { name: "B" } }, /already a node named "B"/],
    [{ kind: "update", list: "nodes", names: ["A"], values: { depthM: -2 } }, /Node "A": depthM must be/],
  ])("refuses change %#", (change, message) => {
    expect(() => applyChanges(farm(), [change])).toThrow(message);
  });
});

describe("applyOverrides", () => {
  const set = (plan, ...texts) => applyOverrides(plan, texts.map(parseOverride));
  const scattered = farm({ scatter: [{ count: 3, lat: 46, lon: -117, radiusM: 5 }] });

  it("takes a list's name for all its items, scattered nodes included", () => {
    const plan = set(scattered, "nodes.depthM=0.5", "settings.moisture=dry", "soils.layers.vwcPct.wet=50");
    expect([...plan.nodes, plan.scatter[0].node].map(({ depthM }) => depthM)).toEqual([0.5, 0.5, 0.5, 0.5]);
    expect(plan.settings.moisture).toBe("dry");
    expect(plan.soils[0].layers.map(({ vwcPct }) => vwcPct.wet)).toEqual([50, 50]);
  });

  it("sets an optional key that is absent", () => {
    const plan = farm({ devices: [{ name: "Probe", regions: { EU868: 14 } }] });
    expect(set(plan, "devices.Probe.regions.US915=20").devices[0].regions).toEqual({ EU868: 14, US915: 20 });
  });

  it("picks one item by name or index", () => {
    expect(set(farm(), "nodes.B.sf=9", "nodes.0.sf=8").nodes.map(({ sf }) => sf)).toEqual([8, 9, "auto"]);
  });

  it.each([
    ["nodes.depth=1", /unknown key "depth"; did you mean "depthM"/],
    ["setings.moisture=dry", /no key "setings"; did you mean "settings"/],
    ["fields.boundary.typ=Polygon", /no key "typ"; did you mean "type"/],
    ["settings.__proto__=1", /no key "__proto__"/],
    ["nodes.depthM=deep", /Cannot set nodes.depthM: .*not "deep"/],
    ["scatter.count=4", /has no scatter/],
    ["__proto__.x=1", /no key "__proto__"/],
    ["settings", /is not KEY=VALUE/],
  ])("refuses %s", (text, message) => {
    expect(() => set(farm(), text)).toThrow(message);
  });
});

it("finds free names", () => {
  expect(freeName("A", new Set(["A", "A 2"]))).toBe("A 3");
  expect(nextNames("N", [{ name: "N7" }, { name: "North" }], 2)).toEqual(["N8", "N9"]);
});
