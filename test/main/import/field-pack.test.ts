import Database from "better-sqlite3";
import { readFileSync, writeFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { prepareImport } from "../../../src/main/import/pipeline.ts";
import { run } from "../../../src/main/jobs/tasks/export.ts";
import { destination } from "../../../src/sim/geo/geodesy.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { applyProjectChanges } from "../../../src/sim/plan/project-changes.ts";
import { currentPlan, projectOf } from "../../../src/sim/plan/project.ts";
import { writeScratch } from "../../support/geo-files.ts";
import { squareRing } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";
import { BARN, logDistancePlan, spiral } from "../../support/surveys.ts";

const square = (size) => ({ type: "Polygon", coordinates: [squareRing(-117.085, 46.775, size)] });
const PROJECT = projectOf(
  parsePlan({
    ...logDistancePlan(spiral(4, 100, 300), { durationH: 1 }),
    soils: [{ name: "Silt", layers: [{ sandPct: 10, clayPct: 20 }] }],
    fields: [{ name: "North", boundary: square(0.01) }],
    zones: [{ name: "Low", soil: "Silt", boundary: square(0.005) }],
  }),
);
const PLAN = currentPlan(PROJECT);
const LABEL = "LW:D0:1122334455667788:AABBCCDDEEFF0011:AABB1122:OSECRETTOKEN";

async function exported(extension, project = PROJECT, units = "metric") {
  const site = { plan: currentPlan(project), terrain: [] };
  const request = {
    extension,
    fileName: `pack.${extension}`,
    site,
    project,
    projectPath: null,
    units,
    paper: "A4",
  };
  const [{ name, data }] = (await run(request, () => {})).files;
  return { name, path: writeScratch(name, data) };
}

/** A GeoPackage after these statements, in which `point(lon, lat)` makes a geometry. */
async function packWith(sql, project = PROJECT) {
  const file = await exported("gpkg", project);
  const db = new Database(file.path);
  const header = Buffer.from("47500001e61000000101000000", "hex");
  db.function("point", (lon, lat) => Buffer.concat([header, Buffer.from(Float64Array.of(lon, lat).buffer)]));
  db.exec(sql);
  db.close();
  return file;
}

async function imported(file, project = PROJECT, options = {}) {
  const request = { project, files: [file], local: true, options, scratchDir: scratchDir() };
  const { error, changes, parts } = await prepareImport(request);
  const after = applyProjectChanges(project, changes);
  const notes = parts.flatMap((part) => part.notes.map(({ text }) => text)).join("\n");
  return {
    error,
    changes,
    parts,
    notes,
    project: after,
    plan: currentPlan(after),
    measurements: after.measurements,
  };
}
const edited = (changes, project = PROJECT) => applyProjectChanges(project, changes);
const update = (name, values, list = "nodes") => ({ kind: "update", list, names: [name], values });

describe("a field pack that comes back", () => {
  const moved = destination(PLAN.nodes[0], 90, 12);
  const FILLED = `
    UPDATE nodes SET state = 'installed', devEui = '${LABEL}', trueDepthM = 0.42, rssi = -101, snr = 4.5, testSf = 9,
      moisture = 'dry', note = 'By the gate' || char(10) || '=1+1', geom = point(${moved.lon}, ${moved.lat}) WHERE name = 'N0';
    UPDATE nodes SET heard = 'no' WHERE name = 'N1';
    UPDATE gateways SET state = 'installed', trueMastM = 7.5, note = 'On the silo';`;

  it.each(["gpkg", "xlsx"])(
    "changes nothing as an untouched .%s, whatever the plan did meanwhile",
    async (extension) => {
      const meanwhile = edited([
        update("N0", { depthM: 0.5 }),
        update("N1", { name: "Gate" }),
        { kind: "remove", list: "nodes", names: ["N2"] },
        update("North", { boundary: square(0.02) }, "fields"),
      ]);
      const file = await exported(extension, PROJECT, "us");
      for (const project of [PROJECT, meanwhile])
        expect(await imported(file, project)).toMatchObject({ error: undefined, changes: [] });
    },
  );

  it("brings states, labels, true places, readings and notes, once however often it is imported", async () => {
    const file = await packWith(FILLED);
    const { plan, measurements, project, changes, notes } = await imported(file);
    const { lat, lon } = PLAN.nodes[0];
    expect(plan.nodes[0]).toMatchObject({
      ...moved,
      depthM: 0.42,
      devEui: "AABBCCDDEEFF0011",
      survey: { state: "installed", note: "By the gate\n=1+1", planned: { lat, lon, depthM: 0.3 } },
    });
    expect(plan.nodes.slice(1).map(({ survey }) => survey?.state)).toEqual(["tested", undefined, undefined]);
    expect(plan.gateways[0]).toMatchObject({
      mastM: 7.5,
      survey: { state: "installed", note: "On the silo", planned: { mastM: 6 } },
    });
    expect(measurements).toMatchObject([
      {
        node: "N0",
        gateway: "Barn",
        rssiDbm: -101,
        snrDb: 4.5,
        sf: 9,
        moisture: "dry",
        at: { ...moved, depthM: 0.42 },
        gatewayAt: { mastM: 7.5 },
      },
      { node: "N1", heard: false, moistureAssumed: true },
    ]);
    expect(notes).toContain("Took the soil as wet");
    expect(JSON.stringify([changes, notes])).not.toContain("SECRET");
    expect((await imported(file, project, { update: true })).changes).toEqual([]);

    const later = await packWith("UPDATE nodes SET rssi = -99 WHERE name = 'N0'", project);
    expect((await imported(later, project)).measurements).toHaveLength(3);
  });

  it("brings only its readings as measurements", async () => {
    const { error, plan, measurements } = await imported(await packWith(FILLED), PROJECT, {
      kind: "measurements",
    });
    expect([error, plan]).toEqual([undefined, PLAN]);
    expect(measurements).toMatchObject([{ rssiDbm: -101, at: { depthM: 0.42 } }, { heard: false }]);
  });

  it("shows what both sides changed, and lets either win", async () => {
    const file = await packWith(
      "UPDATE nodes SET trueDepthM = 0.4, note = 'Stony' WHERE name IN ('N0', 'N1')",
    );
    const project = edited([update("N0", { depthM: 0.6, sf: 9 }), update("N1", { name: "Gate" })]);
    const taken = await imported(file, project);
    expect(taken.notes).toContain(`N0's depth has changed in the plan (0.6 m) and in the file (0.4 m)`);
    expect(taken.plan.nodes.slice(0, 2)).toMatchObject([
      { depthM: 0.4, sf: 9 },
      { name: "Gate", depthM: 0.4 },
    ]);
    for (const choices of [{ conflicts: "plan" }, { "conflict:N0:depthM": "plan" }])
      expect((await imported(file, project, { choices })).plan.nodes.slice(0, 2)).toMatchObject([
        { depthM: 0.6, survey: { note: "Stony" } },
        { depthM: 0.4 },
      ]);
  });

  it("takes renamed and added rows, and removes deleted ones only when told to", async () => {
    const file = await packWith(`
      UPDATE nodes SET name = 'Pond', sf = '8' WHERE name = 'N0';
      DELETE FROM nodes WHERE name = 'N3';
      INSERT INTO nodes (name, geom, state, trueDepthM, rssi) VALUES ('New', point(-117.081, 46.781), 'installed', 0.5, -90);
      UPDATE fields SET cropHeightM = 2;`);
    const { error, plan, measurements } = await imported(file);
    expect(error).toBeUndefined();
    expect(plan.nodes).toMatchObject([
      { name: "Pond", sf: 8 },
      {},
      {},
      { name: "N3" },
      { name: "New", depthM: 0.5, survey: { state: "installed" } },
    ]);
    expect([plan.fields[0].cropHeightM, measurements[0].node]).toEqual([2, "New"]);
    const removed = await imported(file, PROJECT, { choices: { "missing:nodes": "remove" } });
    expect(removed.plan.nodes.map(({ name }) => name)).toEqual(["Pond", "N1", "N2", "New"]);
  });

  it("adds a copied row and a nameless one once, and leaves the original alone", async () => {
    const file = await packWith(`
      UPDATE nodes SET rssi = -80 WHERE name = 'N0';
      INSERT INTO nodes (name, geom, asExported, rssi) SELECT name, point(-117.081, 46.781), asExported, -90 FROM nodes WHERE name = 'N0';
      INSERT INTO nodes (geom) VALUES (point(-117.082, 46.781));`);
    const { plan, project, measurements } = await imported(file, PROJECT, { update: true });
    expect(plan.nodes.map(({ name }) => name)).toEqual(["N0", "N1", "N2", "N3", "N0 2", "N4"]);
    expect([plan.nodes[0].lat, measurements.map(({ node }) => node)]).toEqual([
      PLAN.nodes[0].lat,
      ["N0", "N0 2"],
    ]);
    expect(await imported(file, project)).toMatchObject({ error: undefined, changes: [] });
  });

  it.each([
    ["devEui = 'AABBCCDDEEFF0011'", /N0, N1, N2 and N3 would have the same DevEUI/],
    ["rssi = 0 WHERE name = 'N1'", /Feature 2: N1 has an RSSI of 0/],
    ["rssi = -90, heard = 'no'", /marked as not heard/],
    ["rssi = -90, testGateway = 'Shed'", /no gateway "Shed"/],
    ["state = 'done'", /must be planned, tested or installed/],
    ["trueDepthM = 15", /15 m deep/],
    ["geom = point(-116, 46.78)", /km from where the plan has it/],
  ])("is refused whole with %s", async (sql, message) => {
    expect(await imported(await packWith(`UPDATE nodes SET ${sql}`))).toMatchObject({
      error: expect.stringMatching(message),
      changes: [],
    });
  });

  it("is an ordinary file to another farm's project", async () => {
    const far = (item) => ({ ...item, lat: item.lat + 0.2 });
    const other = projectOf(parsePlan({ format: 1, nodes: PLAN.nodes.map(far), gateways: [far(BARN)] }));
    expect((await imported(await exported("xlsx"), other)).plan.nodes).toHaveLength(8);
  });

  it("makes the same round trip as a workbook, in its own units", async () => {
    const file = await exported("xlsx", PROJECT, "us");
    const entries = unzipSync(readFileSync(file.path));
    const strings = [...strFromU8(entries["xl/sharedStrings.xml"]).matchAll(/<si>(.*?)<\/si>/gs)].map(
      ([, xml]) => xml.replace(/<.*?>/g, ""),
    );
    let sheet = strFromU8(entries["xl/worksheets/sheet1.xml"]);
    const headings = [...sheet.matchAll(/<c r="([A-Z]+)1"[^>]*><v>(\d+)/g)].map(([, letters, index]) => [
      letters,
      strings[index],
    ]);
    const typed = {
      State: "Installed",
      "True depth (in)": "18",
      "RSSI (dBm)": "-97,5",
      Note: "Wet",
      DevEUI: "00-00-00-00-00-00-0e-10",
    };
    const cells = headings.map(([letters, heading]) =>
      heading in typed
        ? `<c r="${letters}2" t="inlineStr"><is><t>${typed[heading]}</t></is></c>`
        : (new RegExp(`<c r="${letters}2"[^>]*?(?:/>|>.*?</c>)`).exec(sheet)?.[0] ?? ""),
    );
    sheet = sheet.replace(/(<row r="2"[^>]*>).*?<\/row>/s, (_, open) => `${open}${cells.join("")}</row>`);
    writeFileSync(file.path, zipSync({ ...entries, "xl/worksheets/sheet1.xml": strToU8(sheet) }));

    const { error, plan, measurements } = await imported(file);
    expect(error).toBeUndefined();
    expect(plan.nodes[0]).toMatchObject({
      depthM: 0.4572,
      devEui: "0000000000000E10",
      survey: { state: "installed", note: "Wet" },
    });
    expect(plan.nodes.slice(1)).toEqual(PLAN.nodes.slice(1));
    expect(measurements).toMatchObject([{ node: "N0", rssiDbm: -97.5 }]);
  });

  it("takes a state, a note and a reading from an export with no baseline too", async () => {
    const file = await packWith(`${FILLED} ALTER TABLE nodes DROP COLUMN asExported;`);
    const { plan, measurements } = await imported(file, PROJECT, { update: true });
    expect(plan.nodes[0]).toMatchObject({ depthM: 0.42, survey: { state: "installed" } });
    expect(measurements).toHaveLength(2);
  });
});

it("keeps a reading when a spreadsheet has respelt the headings and the spaces", async () => {
  const project = edited([update(PLAN.nodes[0].name, { name: "Low 1" })]);
  const workbook = await exported("xlsx", project);
  const [sheet] = await readWorkbook(workbook.path);
  const rows = sheet.data.map((row) => row.map((cell) => (cell === "Low 1" ? "Low\u00a01" : cell)));
  const at = rows[0].indexOf("RSSI (dBm)");
  [rows[0][at], rows[1][at]] = ["Rssi（dBm）", -101];
  const back = await imported(
    { name: "back.csv", path: writeScratch("back.csv", Papa.unparse(rows)) },
    project,
  );
  expect(back.measurements).toMatchObject([{ node: "Low 1", rssiDbm: -101 }]);
});
