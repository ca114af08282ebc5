import { describe, expect, it } from "vitest";
import { SiteSoils } from "../../../src/sim/link/site-soils.ts";
import { isEstimated } from "../../../src/sim/plan/estimates.ts";
import { porosityPct } from "../../../src/sim/soil/permittivity.ts";
import { caseFile, importInTurn } from "../../support/import-cases.ts";
import { collection, importing, point, square } from "../../support/importing.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

const PIT = "7,46.7805,-117.0795";
const described = {
  "pits.csv": `pit,lat,lon,top_cm,bottom_cm,sand,clay\n${PIT},0,25,20,12\n${PIT},25,90,10,40\n`,
};
const cored = {
  "cores.csv": `core,lat,lon,top_cm,bottom_cm,bulk density\n${PIT},0,10,1.2\n${PIT},10,40,1.75\n`,
};
const texture = { choices: { texture: "silt loam" } };
const field = { "east.geojson": collection([square(), { name: "East" }]) };
const probes = { "probes.csv": "name,lat,lon\nOn,46.78051,-117.0795\nOff,46.7809,-117.0791\n" };
const soilsAt = (plan) => plan.nodes.map((node) => new SiteSoils(plan).at(node).name);

describe("a second soil file", () => {
  it.each([
    ["after", [described, cored]],
    ["before", [cored, described]],
  ])("merges cores that come %s the descriptions by depth and by value", async (_, files) => {
    const { plan, error } = await importInTurn(files, texture);
    expect(error).toBeUndefined();
    expect(plan.soils).toHaveLength(1);
    const { layers, source } = plan.soils[0];
    expect(layers.map(({ bottomM, clayPct }) => [bottomM, clayPct])).toEqual([
      [0.1, 12],
      [0.25, 12],
      [0.4, 40],
      [0.9, 40],
    ]);
    expect(layers.slice(0, 3).map(({ bulkDensity }) => bulkDensity)).toEqual([1.2, 1.75, 1.75]);
    expect(layers.slice(0, 3).map(({ estimated }) => estimated)).toEqual(Array(3).fill(["vwcPct"]));
    expect(source.split("; ").toSorted()).toEqual(["cores.csv", "pits.csv"]);
    for (const layer of layers) expect(layer.vwcPct.wet).toBeLessThanOrEqual(porosityPct(layer.bulkDensity));
  });

  it("asks before it replaces a measured value, and never lets a texture class do so", async () => {
    const again = {
      "again.csv": `pit,lat,lon,top_cm,bottom_cm,clay,texture\n${PIT},0,25,18,\n${PIT},25,90,,sand\n`,
    };
    expect((await importInTurn([described, again])).error).toMatch(/--update/);
    const { plan, parts } = await importInTurn([described, again], { update: true });
    expect(plan.soils[0].layers).toMatchObject([
      { sandPct: 20, clayPct: 18 },
      { sandPct: 10, clayPct: 40 },
    ]);
    expect(parts[0].differences[0]).toMatchObject({
      key: "clayPct",
      items: [{ from: 12, to: 18, wasEstimated: false }],
    });
  });

  it("marks only the water contents that were not given", async () => {
    const [layer] = (await importing({ "a.csv": "soil,texture,vwc_wet\nA,loam,41\n" })).plan.soils[0].layers;
    expect(["clayPct", "vwcPct.typical", "vwcPct.wet"].map((key) => isEstimated(layer, key))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it.each([undefined, true])("keeps pits of the same numbers 600 m apart, with update %s", async (update) => {
    const [south, north] = ["south", "north"].map((name) => [caseFile(`same-pit-numbers/${name}.csv`)]);
    const { plan, parts } = await importInTurn([south, north], { update });
    expect(parts[0].repeated).toBe(false);
    expect(plan.soils.map(({ name, layers }) => [name, layers[0].clayPct])).toEqual([
      ["Soil 1", 5],
      ["Soil 2", 8],
      ["Soil 1 (north)", 55],
      ["Soil 2 (north)", 45],
    ]);
    expect((await importing(north, { into: plan, update: true })).plan.soils).toEqual(plan.soils);
  });
});

describe("which places take a soil", () => {
  it.each([
    ["first", [described, field, probes]],
    ["between", [probes, described, field]],
    ["last", [field, probes, described]],
  ])("is the same when the soils come %s", async (_, files) => {
    const { plan } = await importInTurn(files);
    expect([...plan.fields, ...plan.nodes].map(({ soil }) => soil)).toEqual(["Soil 7", "Soil 7", null]);
  });

  it("includes a field that a sample names and that comes later", async () => {
    const lab = { "lab.csv": "profile,field,sand,clay\nA,East,20,30\n" };
    expect((await importInTurn([lab, field])).plan.fields[0].soil).toBe("A");
  });

  it("leaves every other place on the assumed loam", async () => {
    const { plan } = await importInTurn([probes, described]);
    expect(soilsAt(plan)).toEqual(["Soil 7", "Assumed loam"]);
    const lone = { "lab.csv": "soil,sand,clay\nDune,90,3\n" };
    expect(soilsAt((await importInTurn([probes, lone])).plan)).toEqual(["Assumed loam", "Assumed loam"]);
    expect(soilsAt((await importInTurn([probes, lone], { local: true })).plan)).toEqual(["Dune", "Dune"]);
  });

  it("keeps an imported plan's first soil to that plan's own places", async () => {
    const other = {
      format: 1,
      soils: [{ name: "Dune", layers: [{ sandPct: 90, clayPct: 3 }] }],
      nodes: [{ name: "Far", lat: 46.79, lon: -117.08 }],
    };
    const { plan } = await importInTurn([probes, { "plan.json": other }]);
    expect(soilsAt(plan)).toEqual(["Assumed loam", "Assumed loam", "Dune"]);
  });
});

describe("soil maps", () => {
  const map = {
    "soils.geojson": collection(
      [square(-0.3), { muname: "Ritzville sand" }],
      [square(0.7), { muname: "Latah clay" }],
      [square(3), { muname: "Latah clay" }],
    ),
  };
  const nodes = {
    "nodes.geojson": collection(...[-117.0795, -117.0798, -117.0791].map((lon) => [point(46.7805, lon)])),
  };

  it("become zones that share their unit's soil, also when imported again", async () => {
    const { plan } = await importInTurn([field, map, nodes, map], { update: true });
    expect(plan.soils.map(({ name, origin }) => [name, origin])).toEqual([
      ["Ritzville sand", "survey"],
      ["Latah clay", "survey"],
    ]);
    expect(plan.zones.map(({ soil }) => soil)).toEqual(["Ritzville sand", "Latah clay", "Latah clay"]);
    expect(soilsAt(plan)).toEqual(["Ritzville sand", "Ritzville sand", "Latah clay"]);
    expect(plan.nodes.map(({ soil }) => soil)).toEqual([null, null, null]);
  });

  const named = { "lab.csv": "field,sand,clay\nEast,20,30\n" };
  it.each([
    ["a pit, after the survey", [field, nodes, map, described], ["Soil 7", "Soil 7", "Latah clay"]],
    ["a pit, before it", [described, field, map, nodes], ["Soil 7", "Soil 7", "Latah clay"]],
    ["a pit, before the field", [map, described, nodes, field], ["Soil 7", "Soil 7", "Latah clay"]],
    ["a field's sample, after the survey", [field, nodes, map, named], ["East", "East", "East"]],
    ["a field's sample, before it", [field, named, map, nodes], ["East", "East", "East"]],
  ])("are outranked by %s", async (_, files, expected) => {
    const { plan } = await importInTurn(files);
    expect(soilsAt(plan)).toEqual(expected);
    // The same unit beyond the field's edge was not sampled.
    expect(new SiteSoils(plan).at({ lat: 46.7805, lon: -117.0802 }).name).toBe("Ritzville sand");
  });
});

describeShared("the Cook Farm's soils", () => {
  const [stations, descriptions, cores] = [
    "stations_42",
    "soil_descriptions_1999",
    "soil_cores_1998_2015",
  ].map((name) => [sharedPath("data", `cookfarm/${name}.csv`)]);
  const measuredClay = (soil) =>
    Array.from(
      { length: 140 },
      (_, cm) => soil.layers.find(({ bottomM }) => (cm + 0.5) / 100 < bottomM) ?? soil.layers.at(-1),
    ).map((layer) => (isEstimated(layer, "clayPct") ? null : layer.clayPct));

  it("gain density from the cores and keep all measured clay, whenever the stations come", async () => {
    const before = (await importInTurn([descriptions, stations], texture)).plan;
    expect(before.nodes.filter(({ soil }) => soil)).toHaveLength(42);
    const { plan, error } = await importing(cores, { into: before, ...texture });
    expect(error).toBeUndefined();
    const merged = plan.soils.slice(0, before.soils.length);
    expect(merged.map(measuredClay)).toEqual(before.soils.map(measuredClay));
    expect(merged.filter(({ layers }) => !isEstimated(layers[0], "bulkDensity"))).toHaveLength(merged.length);
    const layers = plan.soils.flatMap((soil) => soil.layers);
    expect(layers.filter(({ vwcPct, bulkDensity }) => vwcPct.wet > porosityPct(bulkDensity))).toEqual([]);
  });
});
