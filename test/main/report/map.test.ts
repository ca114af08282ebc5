import { createCanvas, loadImage } from "@napi-rs/canvas";
import * as fc from "fast-check";
import { gzipSync } from "node:zlib";
import Pbf from "pbf";
import { describe, expect, it } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { gatherFindings } from "../../../src/main/report/findings.ts";
import { Fonts } from "../../../src/main/report/fonts.ts";
import { DENSITY, extentOf, frameAround } from "../../../src/main/report/map/frame.ts";
import { prepareMap } from "../../../src/main/report/map/map.ts";
import { sheetsFor, splitIntoSheets } from "../../../src/main/report/map/sheets.ts";
import { randomFill } from "../../../src/sim/design/fill.ts";
import { areaLabelSpots } from "../../../src/sim/display/area-labels.ts";
import { createLabelSpace } from "../../../src/sim/display/labels.ts";
import { STATUS_COLOURS } from "../../../src/sim/display/status.ts";
import { course } from "../../../src/sim/geo/geodesy.ts";
import { tileRange } from "../../../src/sim/geo/tiles.ts";
import { currentPlan } from "../../../src/sim/plan/project.ts";
import { makeProject } from "../../support/app.ts";
import { farm, FARM, square } from "../../support/plans.ts";
import { exportContext, exported } from "../../support/reports.ts";
import { mbtilesFile, TILES_TABLE } from "../../support/tile-files.ts";

const ASPECT = 0.8;

async function drawn(plan, more = {}) {
  const context = exportContext(plan, more);
  const findings = gatherFindings(context);
  const map = await prepareMap(findings, new Fonts([]), context)(ASPECT);
  const frame = frameAround(extentOf(plan), ASPECT);
  const pixel = ({ x, y }) => [
    ...map.canvas.getContext("2d").getImageData(x * DENSITY, y * DENSITY, 1, 1).data,
  ];
  const colourAt = (position) =>
    `#${Buffer.from(pixel(frame.toPixel(position)).slice(0, 3)).toString("hex")}`;
  return { ...map, findings, frame, pixel, colourAt };
}

describe("the report's map", () => {
  it("draws each node at its place in its status's colour, over the legend's colours", async () => {
    const nodes = [0.1, 1.5].map((depthM, i) => ({
      name: `N${i}`,
      lat: 46.7815 + i / 1000,
      lon: -117.088,
      depthM,
    }));
    const { findings, colourAt, legend, pixel, frame } = await drawn(farm({ nodes }));
    expect(findings.result.nodes.map(({ status }) => status)).toEqual(["reliable", "failing"]);
    for (const node of findings.result.nodes) expect(colourAt(node)).toBe(STATUS_COLOURS[node.status]);

    const nearGateway = pixel(frame.toPixel({ lat: 46.782, lon: -117.0883 }));
    const ample = Buffer.from(legend[1].items[0].icon.layers[0].fill.slice(1), "hex");
    for (const [i, value] of ample.entries()) expect(Math.abs(nearGateway[i] - value)).toBeLessThan(3);
  });

  it("has north up and the same scale both ways", () => {
    const { toLatLon } = frameAround(extentOf(farm()), ASPECT);
    const [up, right] = [
      { x: 300, y: 200 },
      { x: 400, y: 300 },
    ].map((to) => course(toLatLon({ x: 300, y: 300 }), toLatLon(to)));
    expect(up.bearingDeg).toBeCloseTo(0);
    expect(up.distanceM / right.distanceM).toBeCloseTo(1, 2);
  });

  it("lays the project's picture map under it, with its credit", async () => {
    const tile = createCanvas(256, 256);
    Object.assign(tile.getContext("2d"), { fillStyle: "#ff00ff" }).fillRect(0, 0, 256, 256);
    const { left, top } = tileRange(extentOf(farm()), 13);
    const sql = `${TILES_TABLE} INSERT INTO tiles VALUES (13, ${left}, ${2 ** 13 - 1 - top}, @data); INSERT INTO metadata VALUES ('attribution', 'Aerial survey');`;
    const projectPath = makeProject({ plan: FARM, files: [mbtilesFile(sql, tile.toBuffer("image/png"))] });
    using file = new ProjectFile(projectPath);
    const { project } = file;
    const { colourAt, caption } = await drawn(currentPlan(project), { project, projectPath });
    expect(colourAt({ lat: 46.7835, lon: -117.0902 })).toBe("#ff00ff");
    expect(caption).toContain("Base map: Aerial survey.");
  });

  it("draws a stored vector map, however far it is enlarged", async () => {
    const lake = new Pbf();
    lake.writeMessage(3, () => {
      lake.writeStringField(1, "water");
      lake.writeMessage(2, () => {
        lake.writeVarintField(3, 3);
        lake.writePackedVarint(4, [9, 0, 0, 26, 8192, 0, 0, 8192, 8191, 0, 15]);
      });
    });
    const { left, top } = tileRange(extentOf(farm()), 9);
    const sql = `${TILES_TABLE} INSERT INTO tiles VALUES (9, ${left}, ${2 ** 9 - 1 - top}, @data); INSERT INTO metadata VALUES ('format', 'pbf');`;
    const projectPath = makeProject({ plan: FARM, files: [mbtilesFile(sql, gzipSync(lake.finish()))] });
    using file = new ProjectFile(projectPath);
    const { project } = file;
    const { colourAt } = await drawn(currentPlan(project), { project, projectPath });
    expect(colourAt({ lat: 46.7835, lon: -117.0902 })).toBe("#b9d6e6");
  });

  it("never lets labels overlap, or leave the map", () => {
    const coordinate = fc.integer({ min: 0, max: 200 });
    const label = fc.record({ x: coordinate, y: coordinate, width: fc.integer({ min: 5, max: 90 }) });
    fc.assert(
      fc.property(fc.array(label, { minLength: 30, maxLength: 60 }), (labels) => {
        const space = createLabelSpace({ width: 200, height: 200 });
        const placed = labels.flatMap(({ width, ...at }) => {
          const centre = space.place(at, width, 10, { besidePx: 4, whole: true });
          return centre ? [{ ...centre, width }] : [];
        });
        const apart = (a, b) => Math.abs(a.x - b.x) >= (a.width + b.width) / 2 || Math.abs(a.y - b.y) >= 10;
        const inside = ({ x, y, width }) => Math.abs(x - 100) <= 100 - width / 2 && Math.abs(y - 100) <= 95;
        return (
          placed.length > 0 && placed.every((a) => inside(a) && placed.every((b) => a === b || apart(a, b)))
        );
      }),
      { seed: 1 },
    );
  });

  it("keeps a field's label out of its holes", () => {
    const square = (half) =>
      [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ].map(([x, y]) => [7 + x * half, y * half]);
    const boundary = { type: "Polygon", coordinates: [square(0.01), square(0.006)] };
    const frame = frameAround({ west: 6.99, east: 7.01, south: -0.01, north: 0.01 }, 1);
    const [from, to] = [1, -1].map((side) => frame.toPixel({ lat: side * 0.006, lon: 7 - side * 0.006 }));
    const spots = [...areaLabelSpots(frame, boundary, 60, 12)];
    expect(spots.length).toBeGreaterThan(0);
    expect(
      spots.filter(({ x, y }) => x + 30 > from.x && x - 30 < to.x && y + 6 > from.y && y - 6 < to.y),
    ).toEqual([]);
  });

  it("puts each node on exactly one sheet", () => {
    const nodes = randomFill(FARM.fields[0].boundary, 1000, 1);
    const sheets = splitIntoSheets(nodes);
    expect(sheets.map((sheet) => sheet.length)).toEqual(Array(8).fill(125));
    expect(new Set(sheets.flat())).toEqual(new Set(nodes));
  });

  it("adds a close-up only for nodes that huddle in a large site", () => {
    const nodes = randomFill(FARM.fields[0].boundary, 20, 1).map((at, i) => ({ ...at, name: `N${i}` }));
    const [small, large] = [FARM.fields, [{ name: "All", boundary: square(-117.1, 46.77, 0.05) }]].map(
      (fields) => farm({ nodes, fields }),
    );
    expect(sheetsFor(small, small.nodes)).toEqual([]);
    expect(sheetsFor(large, large.nodes)).toEqual([large.nodes]);
  });

  it("exports as a PNG fit to print, even under a title of one long word", async () => {
    const { data } = await exported(farm({ name: "Щ".repeat(200) }), { extension: "png" });
    expect(Buffer.from(data).toString("latin1", 1, 4)).toBe("PNG");
    const { width, height } = await loadImage(data);
    expect(Math.min(width, height)).toBeGreaterThan(2000);
  });
});
