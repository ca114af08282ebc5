import { describe, expect, it } from "vitest";
import { JsonRecords } from "../../../src/main/formats/uplinks/json-records.ts";
import { currentPlan } from "../../../src/sim/plan/project.ts";
import { calibrate } from "../../../src/sim/survey/calibration/calibrate.ts";
import { importing } from "../../support/importing.ts";
import { scratchDir } from "../../support/scratch.ts";
import { describeShared, sharedPath, sharedTable } from "../../support/shared.ts";
import { BARN, chirpStackUplink, jsonLines, mutated, thingsStackUplink } from "../../support/surveys.ts";

const EUI = "70B3D57ED0000001";
const SILO = { name: "North Silo", lat: 46.783, lon: -117.08, eui: "A84041FFFF000002" };
const NODES = [
  { name: "A1", lat: 46.781, lon: -117.08, devEui: EUI },
  { name: "Probe 2", lat: 46.782, lon: -117.08 },
];
const FARM = { gateways: [BARN, SILO], nodes: NODES };
const TABLE =
  "node,gateway,rssi,snr\nA1,Barn,-90,9\na1,barn,-94,9\nA1,Barn,-91,8\nProbe 2,North Silo,-118,-12\n";

async function measuring(files, options = {}) {
  const result = await importing(files, { into: FARM, ...options });
  return { ...result, rows: result.project.measurements };
}

describe("measurements from a table", () => {
  it("are known by their columns, and summed up for each link", async () => {
    const { rows, parts, notes } = await measuring({ "may.csv": TABLE });
    expect(parts[0].summary).toBe("measurements of 2 links, from 4 packets");
    expect(rows).toMatchObject([
      { survey: "may.csv", node: "A1", gateway: "Barn", rssiDbm: -91, snrDb: 9, packets: 3, moisture: "wet" },
      { node: "Probe 2", at: { lat: 46.782, depthM: 0.3 }, gatewayAt: { mastM: 6 }, moistureAssumed: true },
    ]);
    expect(rows[1].signalDbm).toBeCloseTo(-130 - 10 * Math.log10(1 + 10 ** -1.2), 9);
    expect(notes).toContain("Took the soil as wet");
  });

  it("keep radio settings, depths and moistures apart, and take silence for a result", async () => {
    const table = `DevEUI;Gateway;RSSI (dBm);SF;Power;Depth (cm);Moisture;Time
${EUI};${BARN.eui};-90,5;SF7BW125;14;;dry;1777629600
${EUI};Barn;-91;9;14;;Dry;
${EUI};Barn;-95;9;14;;;
${EUI};;not heard;10;14;60;;`;
    const { rows } = await measuring({ "a.csv": table }, { choices: { moisture: "typical" } });
    expect(rows).toMatchObject([
      { rssiDbm: -90.5, sf: 7, txDbm: 14, moisture: "dry", time: "2026-05-01T10:00:00.000Z" },
      { sf: 9, moisture: "dry" },
      { sf: 9, moisture: "typical", moistureAssumed: false },
      { gateway: "Barn", heard: false, lost: 1, at: { depthM: 0.6 } },
      { gateway: "North Silo", heard: false },
    ]);
  });

  it("may give a position and depth in place of the node", async () => {
    const table = "lat,lon,depth_m,gateway,rssi,snr\n46.7812,-117.081,0.4,GW1,-99,7\n";
    const { rows, plan } = await measuring(
      { "walk.csv": table },
      { into: { gateways: [{ ...BARN, name: "GW1" }] } },
    );
    expect(rows).toMatchObject([{ node: null, at: { lat: 46.7812, depthM: 0.4, antennaHeightM: null } }]);
    expect(plan.gateways).toHaveLength(1);
  });

  it("that match nothing are listed", async () => {
    const { rows, notes } = await measuring({
      "a.csv": `${TABLE}Z9,Barn,-80,9\nZ9,Barn,-81,9\nA1,Shed,-80,9\n`,
    });
    expect(rows).toHaveLength(2);
    expect(notes).toContain('No node matches "Z9" with 2 packets.');
    expect(notes).toContain('No gateway matches "Shed" with 1 packet.');
  });

  it("count once when imported again under any name, while other content is another survey", async () => {
    const { rows, notes } = await measuring({
      "a.csv": TABLE,
      "copy.csv": TABLE,
      "b.csv": TABLE.replace("-90", "-93"),
    });
    expect(rows.map(({ survey }) => survey)).toEqual(["a.csv", "a.csv", "b.csv", "b.csv"]);
    expect(notes).toContain('It replaces the survey "a.csv"');
  });

  it.each([
    ["A1,Barn,97,5", /Row 6: 97 under "rssi" must be from -170 to 0. Its minus sign/],
    ["A1,Barn,0,0", /Row 6: An RSSI of 0/],
    ["A1,Barn,weak,5", /Row 6: "weak" under "rssi" must be a number/],
    ["A1,Barn,-90,99", /Row 6: 99 under "snr"/],
    ["A1,,-90,5", /Row 6: It has nothing under "gateway"/],
    [",Barn,-90,5", /Row 6: It has neither a node nor a position/],
  ])("refuse the row %s, unless told to skip it", async (row, message) => {
    const files = { "a.csv": `${TABLE}${row}\n` };
    expect(await measuring(files)).toMatchObject({ error: expect.stringMatching(message), rows: [] });
    expect((await measuring(files, { skipBadRows: true })).rows).toHaveLength(2);
  });

  it("say what they need", async () => {
    const errorOf = async (text, options = {}) => (await measuring({ "a.csv": text }, options)).error;
    expect(await errorOf("node,rssi\nA1,-90\n")).toContain("which of the plan's 2 gateways");
    expect(await errorOf("node,gateway,level\nA1,Barn,-90\n", { kind: "measurements" })).toContain(
      "--column rssi=",
    );
    expect(await errorOf(TABLE, { into: {} })).toContain("the plan has no gateway");
  });
});

describe("uplink logs", () => {
  const heardBy = [
    ["barn-gw", BARN.eui, -100, 6],
    ["barn-gw", BARN.eui, -109, 2],
    ["north-silo", SILO.eui, -115, 0],
    ["stranger", "0000000000000009", -120, -9],
  ];
  const frames = [0, 1, 4].map((count) => ({
    id: "other-name",
    eui: EUI,
    count,
    heardBy: heardBy.slice(0, count === 1 ? 1 : 4),
  }));
  const things = frames.map(thingsStackUplink);
  const base64 = (eui) => Buffer.from(eui, "hex").toString("base64");
  const version3 = frames.map(({ count, heardBy: gateways }) => ({
    devEUI: base64(EUI),
    fCnt: count,
    rxInfo: gateways.map(([, eui, rssi, snr]) => ({ gatewayID: base64(eui), rssi, loRaSNR: snr })),
    txInfo: { loRaModulationInfo: { spreadingFactor: 9 } },
  }));

  it.each(
    Object.entries({
      "lines.ndjson": jsonLines(things),
      "list.json": JSON.stringify(things.toReversed(), null, 2),
      "unindented.json": JSON.stringify(things, null, 1).replace(/^ +/gm, ""),
      "stored.txt": jsonLines(things.map((result) => ({ result }))).replaceAll("\n", "\r\n\r\n"),
      "wrapped.json": JSON.stringify({ result: things }),
      "console.json": JSON.stringify([{ name: "ns.up.join", data: {} }, ...things.map((data) => ({ data }))]),
      "overlapping.jsonl": jsonLines([...things, ...things]),
      "wide.json": Buffer.from(`\ufeff${jsonLines(things)}`, "utf16le"),
      "mqtt.log": jsonLines(frames.map(chirpStackUplink)).replace(/^\{/gm, "application/1/event/up {"),
      "quoted.json": JSON.stringify(things, (_, value) =>
        typeof value === "number" ? String(value) : value,
      ),
      "version3.json": JSON.stringify(version3),
    }),
  )("%s gives each gateway's link, and the packets that it lost", async (name, content) => {
    const { rows, notes } = await measuring({ [name]: content });
    expect(rows).toMatchObject([
      { node: "A1", gateway: "Barn", rssiDbm: -100, snrDb: 6, sf: 9, packets: 3, lost: 2 },
      { node: "A1", gateway: "North Silo", rssiDbm: -115, snrDb: 0, packets: 2, lost: 3 },
    ]);
    expect(notes).toMatch(/No gateway matches .*0000000000000009.* with 2 packets/);
  });

  it("match a name as a server spells it, but not a namesake with another EUI", async () => {
    const from = (id) =>
      thingsStackUplink({ id, eui: "00000000000000AA", heardBy: [["north-silo", undefined, -90, 9]] });
    const { rows, notes } = await measuring({ "a.json": [from("probe-2"), from("a1")] });
    expect(rows).toMatchObject([{ node: "Probe 2", gateway: "North Silo" }]);
    expect(notes).toContain('No node matches "a1" (00000000000000AA)');
  });

  it("name a broken line, and can go on without it", async () => {
    const lines = jsonLines(things).split("\n");
    const files = { "a.ndjson": lines.with(1, lines[1].slice(0, 70)).join("\n") };
    expect((await measuring(files)).error).toContain("Message 2 (line 2): It is cut off");
    expect((await measuring(files, { skipBadRows: true })).rows[0].packets).toBe(2);
    expect((await measuring({ "a.json": JSON.stringify(things).slice(0, -1) })).error).toContain("cut off");
  });

  it("are cut into the same records wherever a piece ends", () => {
    const text = jsonLines(things);
    for (const size of [1, 2, 7, 100]) {
      const found = [];
      const records = new JsonRecords((json) => found.push(`${json}\n`));
      for (let at = 0; at < text.length; at += size) records.push(text.slice(at, at + size));
      expect(found).toEqual(things.map((each) => jsonLines([each])));
    }
  });

  it.each(
    Object.entries({
      "a.csv": TABLE,
      "a.ndjson": jsonLines(things),
      "a.json": JSON.stringify(frames.map(chirpStackUplink)),
    }),
  )("a damaged %s is refused or gives a finite fit", async (name, text) => {
    const dir = scratchDir();
    const fits = [];
    for (let seed = 0; seed < 100; seed++) {
      const { project, rows } = await measuring({ [name]: mutated(text, seed) }, { dir, skipBadRows: true });
      if (rows.length > 0) fits.push(calibrate({ plan: currentPlan(project), terrain: [] }, rows));
    }
    expect(fits.length).toBeGreaterThan(30);
    expect(fits.filter((fit) => !Number.isFinite(fit.extraLossDb + fit.fadingDb + fit.after.rmseDb))).toEqual(
      [],
    );
  });
});

describeShared("real measurements", () => {
  const path = (name) => [sharedPath("data/lorawan", name)];

  it.each([
    ["tts_v3_uplink.json", "70B3D57BA0000BCE", "B827EBFFFE9F2DA9", { rssiDbm: -16, snrDb: 8.5, sf: 11 }],
    [
      "chirpstack_v4_uplink.json",
      "48E663FFFE3000DD",
      "00800000A000E250",
      { rssiDbm: -70, snrDb: 13.5, sf: 7 },
    ],
  ])("%s names the EUIs that it needs, and then opens", async (name, devEui, eui, expected) => {
    expect((await measuring(path(name))).error).toMatch(new RegExp(`${devEui}.*${eui}`, "i"));
    const into = { nodes: [{ ...NODES[0], devEui }], gateways: [{ ...BARN, eui }] };
    expect((await measuring(path(name), { into })).rows).toMatchObject([expected]);
  });

  it("reads all 41 stored uplinks", async () => {
    const into = {
      nodes: [{ ...NODES[0], devEui: "A8404194A1875FF3" }],
      gateways: [{ ...BARN, eui: "A84041FFFF24A438" }],
    };
    const { parts } = await measuring(path("tts_v3_storage_lse01.ndjson"), { into });
    expect(parts[0].summary).toBe("measurements of 1 link, from 41 packets");
  });

  it("reads a drive test as one above ground", async () => {
    const into = { gateways: [{ name: "Roof", lat: 45.786304, lon: 4.87976 }] };
    const { parts, notes } = await measuring(path("lyon_drive_test.csv"), { into });
    expect(parts[0].summary).toContain("from 459 packets");
    expect(notes).toContain("1.5 m above ground");
  });

  it("finds the vineyard's medians in its hourly table and in its summary", async () => {
    const into = (await importing(path("vineyard_nodes_coordinates.txt"))).plan;
    const summary = sharedTable("data/lorawan/vineyard_nodes.csv");
    const expected = summary.map(({ id, rssi_median_dbm: rssiDbm }) => ({
      node: id,
      rssiDbm: expect.closeTo(rssiDbm, 0.99),
    }));
    const hourly = (await measuring(path("vineyard_hourly.csv"), { into })).rows.toSorted((a, b) =>
      a.node.localeCompare(b.node),
    );
    expect(hourly).toMatchObject(expected);
    expect(hourly.map(({ packets }) => packets)).toEqual(summary.map(({ hours }) => hours));
    expect((await measuring(path("vineyard_nodes.csv"), { into, kind: "measurements" })).rows).toMatchObject(
      expected,
    );
    expect((await importing(path("vineyard_nodes.csv"))).plan.nodes).toHaveLength(8);
  });
});
