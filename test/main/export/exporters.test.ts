import { createCanvas, loadImage } from "@napi-rs/canvas";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { prepareImport } from "../../../src/main/import/pipeline.ts";
import { run } from "../../../src/main/jobs/tasks/export.ts";
import { areaM2 } from "../../../src/sim/geo/boundary.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { currentPlan, projectOf } from "../../../src/sim/plan/project.ts";
import { applyProjectChanges } from "../../../src/sim/plan/project-changes.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { describeWithGdal, gdal, writeScratch } from "../../support/geo-files.ts";
import { squareRing } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

const NAMES = [
  "=1+1",
  "<script>",
  "]]>",
  "'=quoted",
  "-5",
  "@home",
  "007",
  'Süd, "Поле" & 北',
  "&amp;",
  "null",
  "_x0041_",
  "Total",
  "# 5 a",
  "two  spaces",
  "Cafe\u0301",
  "gw1",
];
const area = (...rings) => ({ type: "Polygon", coordinates: rings });
const PLAN = parsePlan({
  format: 1,
  name: "Tom & Jerry's <farm>",
  settings: { durationH: 2 },
  nodes: NAMES.map((name, at) => ({
    name,
    lat: -33.5 + at * 0.0003,
    lon: -70.7001234567,
    depthM: [0.3, 0, 2.5, 0.125][at % 4],
    gainDbi: -2.5,
    ...(at === 1 && {
      sf: 9,
      txDbm: -3,
      confirmed: true,
      antenna: "horizontal",
      bearingDeg: 45,
      antennaHeightM: 0.5,
      devEui: "0000000000000E10",
      probeDepthM: 0.6,
      locked: true,
      survey: { state: "installed", note: "=By the <gate>", pilot: true },
    }),
  })),
  gateways: [
    {
      name: "=Barn <b>",
      lat: -33.5,
      lon: -70.701,
      mastM: 9.5,
      cableLossDb: 1,
      bearingDeg: 80,
      beamWidthDeg: 90,
      power: "solar",
    },
  ],
  sites: [{ name: "Pole", lat: -33.501, lon: -70.702, serviced: false }],
  fields: [
    {
      name: "]]> North",
      boundary: area(
        squareRing(-70.702, -33.502, 0.006).toReversed(),
        squareRing(-70.7015, -33.5015, 0.0005),
      ),
      cropHeightM: 1.2,
      postsAllowed: false,
    },
    {
      name: "Two parts",
      boundary: {
        type: "MultiPolygon",
        coordinates: [[squareRing(-70.71, -33.5, 0.001)], [squareRing(-70.712, -33.5, 0.001)]],
      },
    },
  ],
  obstacles: [
    { name: "Old trees", kind: "building", heightM: 4, boundary: area(squareRing(-70.705, -33.5, 0.0002)) },
  ],
  zones: [{ name: "Low", boundary: area(squareRing(-70.701, -33.501, 0.002)) }],
  noGoAreas: [{ name: "Creek", boundary: area(squareRing(-70.706, -33.5, 0.0002)) }],
});

async function exported(extension, plan = PLAN, units = "metric") {
  const request = {
    extension,
    fileName: `out.${extension}`,
    site: { plan, terrain: [] },
    project: projectOf(plan),
    projectPath: null,
    units,
    paper: "A4",
  };
  const {
    files: [{ name, data }],
    warnings,
  } = await run(request, () => {});
  return { name, data, warnings, path: writeScratch(name, data) };
}

async function imported(file) {
  const project = projectOf(parsePlan({ format: 1 }));
  const files = [{ name: file.name, path: file.path }];
  const { error, changes } = await prepareImport({
    project,
    files,
    local: true,
    options: {},
    scratchDir: scratchDir(),
  });
  expect(error).toBeUndefined();
  return currentPlan(applyProjectChanges(project, changes));
}

/** Items whose numbers may differ in the ninth place, and whose rings may run the other way. */
const comparable = (items) =>
  JSON.parse(
    JSON.stringify(items, (key, value) => {
      if (key === "boundary") return Math.round(areaM2(value));
      return typeof value === "number" ? Number(value.toFixed(8)) : value;
    }),
  );

const ALL_LISTS = ["nodes", "gateways", "sites", "fields", "zones", "obstacles", "noGoAreas"];

describe("importing an export", () => {
  it.each([
    ["csv", "metric", ["nodes"]],
    ["xlsx", "metric", ["nodes", "gateways"]],
    ["xlsx", "us", ["nodes", "gateways"]],
    ["gpx", "us", ["nodes", "gateways", "fields"]],
    ["kml", "us", ALL_LISTS],
    ["kmz", "metric", ALL_LISTS],
    ["geojson", "metric", ALL_LISTS],
    ["gpkg", "metric", ALL_LISTS],
  ])("brings everything in a .%s (%s) back as it was", async (extension, units, lists) => {
    const plan = await imported(await exported(extension, PLAN, units));
    for (const list of ALL_LISTS)
      expect(comparable(plan[list]), list).toEqual(lists.includes(list) ? comparable(PLAN[list]) : []);
  });
});

describe("exported tables", () => {
  const rowsOf = ({ data }) => Papa.parse(data, { header: true, skipEmptyLines: true }).data;

  it("hold the figures of the simulation, scattered nodes included", async () => {
    const plan = parsePlan({ ...PLAN, scatter: [{ count: 3, lat: -33.5, lon: -70.7, radiusM: 50 }] });
    const figures = ({ status, der, marginDb, headroomDb, chance, lat }, sf) =>
      [status, der, marginDb, headroomDb, chance, lat, sf].map(String);
    expect(rowsOf(await exported("csv", plan)).map((row) => figures(row, row.sfUsed))).toEqual(
      simulate(plan).nodes.map((node) => figures(node, node.sf)),
    );
  });

  it("keep names from being formulas, and negative numbers numbers", async () => {
    expect(rowsOf(await exported("csv"))[0]).toMatchObject({
      name: "'=1+1",
      lat: "-33.5",
      gainDbi: "-2.5",
      gateway: "'=Barn <b>",
    });
    const sheet = strFromU8(unzipSync((await exported("xlsx")).data)["xl/worksheets/sheet1.xml"]);
    expect(sheet).not.toContain("<f>");
    expect(sheet).toMatch(/<c r="B2"(?: s="\d+")?><v>-33.5</);
  });

  it("leave results empty, with a warning, when the plan cannot be simulated", async () => {
    const file = await exported(
      "csv",
      parsePlan({ ...PLAN, nodes: [{ ...PLAN.nodes[0], payloadBytes: 255 }] }),
    );
    expect(file.warnings[0]).toMatch(/without results/);
    expect(rowsOf(file)).toMatchObject([{ status: "", marginDb: "", depthM: "0.3" }]);
  });
});

describe("exported KML", () => {
  it("gives each node the colour of its status, and its balloon no markup from a name", async () => {
    const { data } = await exported("kml");
    const statuses = simulate(PLAN).nodes.map(({ status }) => status);
    expect(new Set(statuses).size).toBeGreaterThan(1);
    expect([...data.matchAll(/<styleUrl>#([\w-]+)/g)].slice(0, NAMES.length).map(([, id]) => id)).toEqual(
      statuses,
    );
    expect(data).toContain('<Style id="reliable"><IconStyle><color>ffb27200<');
    expect(data).toContain("<description>&lt;b&gt;&amp;lt;script&amp;gt;&lt;/b&gt;");
  });
});

describe("exported KMZ", () => {
  it("lays the coverage over the field: good by the gateway, and failing far from it", async () => {
    const boundary = area(squareRing(-70.7, -33.5, 0.03));
    const plan = parsePlan({
      format: 1,
      fields: [{ name: "F", boundary }],
      gateways: [{ name: "G", lat: -33.499, lon: -70.699 }],
    });
    const entries = unzipSync((await exported("kmz", plan)).data);
    expect(Object.keys(entries)).toEqual(["doc.kml", "files/coverage.png", "files/legend.png"]);
    const edge = (side) => Number(new RegExp(`<${side}>(.*?)<`).exec(strFromU8(entries["doc.kml"]))[1]);
    const image = await loadImage(Buffer.from(entries["files/coverage.png"]));
    const pen = createCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const isBlue = (lat, lon) => {
      const x = (image.width * (lon - edge("west"))) / (edge("east") - edge("west"));
      const y = (image.height * (edge("north") - lat)) / (edge("north") - edge("south"));
      const [red, , blue] = pen.getImageData(x, y, 1, 1).data;
      return blue > red;
    };
    expect([isBlue(-33.4988, -70.6988), isBlue(-33.472, -70.699), isBlue(-33.499, -70.672)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describeWithGdal("exports in GDAL", () => {
  it.each([
    ["geojson", "out"],
    ["gpkg", "nodes"],
    ["kml", "Nodes"],
    ["gpx", "waypoints"],
  ])("finds the names and positions in .%s", async (extension, layer) => {
    const { features } = JSON.parse(
      gdal("ogr2ogr", ["-f", "GeoJSON", "/vsistdout/", (await exported(extension)).path, layer]),
    );
    const found = features
      .slice(0, NAMES.length)
      .map(({ properties, geometry }) => [
        properties.name ?? properties.Name,
        geometry.coordinates.slice(0, 2),
      ]);
    expect(found).toEqual(
      PLAN.nodes.map(({ name, lon, lat }) => [name, [expect.closeTo(lon, 8), expect.closeTo(lat, 8)]]),
    );
  });

  it.each(["geojson", "gpkg", "kml", "gpx", "xlsx"])("opens an empty plan's .%s", async (extension) => {
    const { path } = await exported(extension, parsePlan({ format: 1 }));
    expect(gdal("ogrinfo", ["-ro", path])).toContain("successful");
  });
});
