import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { logAssets } from "../../../src/sim/plan/project.ts";
import { calibrate } from "../../../src/sim/survey/calibration/calibrate.ts";
import { removeLog } from "../../../src/sim/survey/health/logs.ts";
import { importing } from "../../support/importing.ts";
import { logProject } from "../../support/logs.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";
import { BARN, chirpStackUplink, jsonLines, thingsStackUplink } from "../../support/surveys.ts";

const CASES = join(import.meta.dirname, "../../fixtures/logs");
const EUI = "70B3D57ED0000001";
const A1 = { name: "A1", lat: 46.781, lon: -117.08, devEui: EUI };
const FARM = { settings: { region: "EU868" }, gateways: [BARN], nodes: [A1] };
const frame = (count, more = {}) => ({ eui: EUI, count, heardBy: [["barn", BARN.eui, -100, 6]], ...more });
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const things = (counts) => counts.map((count) => thingsStackUplink(frame(count)));
const timeOf = (count) => new Date(Date.UTC(2026, 4, 1) + 600_000 * count).toISOString();

async function importCase(folder, name) {
  const project = logProject(JSON.parse(readFileSync(join(CASES, folder, "plan.json"), "utf8")));
  return { ...project, ...(await project.add([join(CASES, folder, name)])) };
}

describe("files as servers and testers write them", () => {
  it.each([
    ["tts-console-export", "events.json", { packets: 1, sf: 9 }],
    ["server-logs", "tts-verbose.json", { packets: 11, lost: 10 }],
    ["server-logs", "chirpstack3-download.json", { packets: 10, sf: 10 }],
    ["server-logs", "chirpstack4-database-rows.json", { packets: 5, sf: 7 }],
    [
      "server-logs",
      "chirpstack3-default-with-reset.txt",
      {
        packets: 21,
        lost: 19,
        sf: 7,
        firstTime: "2026-06-01T00:00:00.000Z",
        time: "2026-06-01T03:20:00.000Z",
      },
    ],
  ])("%s/%s", async (folder, name, expected) => {
    expect((await importCase(folder, name)).rows).toMatchObject([expected]);
  });

  it.each([
    ["log-rssi-zero", "uplinks.ndjson", 3, "no possible RSSI"],
    ["server-logs", "chirpstack4-relayed.json", 10, "relay's hop"],
  ])("%s/%s keeps its frames and no level", async (folder, name, uplinks, note) => {
    const { rows, notes, file } = await importCase(folder, name);
    expect(rows).toEqual([]);
    expect(notes).toContain(note);
    expect(logAssets(file.project)).toMatchObject([{ uplinks }]);
    expect(file.logs()[0].columns.rssiDbm.every(Number.isNaN)).toBe(true);
  });

  it("TTN Mapper's walk counts only our gateway's packets", async () => {
    const { rows, notes, packets, site } = await importCase("ttnmapper-gwaddr", "walk.csv");
    expect(packets()).toBe(10);
    expect(notes).toContain('No gateway matches "BB555A0000000002" with 10 packets');
    expect(Math.abs(calibrate(site(), rows).extraLossDb - 20)).toBeLessThan(3);
    expect(site().logs).toEqual([]);
  });

  it("a RAK tester's log gives the uplink's level, and its zeros as silence", async () => {
    expect((await importCase("rak-field-tester", "0001-log.csv")).rows).toMatchObject([
      { rssiDbm: -90, snrDb: null, sf: 7, at: { lat: 48.001 } },
      { rssiDbm: -112 },
      { heard: false, at: { lat: 48.006 } },
    ]);
    const linkCheck =
      "time;Mode;Gw;Lat;Lng;RX RSSI;RX SNR;Demod\n2026-05-01 10:00;0;1;46.781;-117.08;-91;8;29\n";
    expect((await logProject(FARM).add({ "a.csv": linkCheck })).error).toContain("FieldTester mode");
  });

  it("a tracker that is no node is kept, and not said to be left out", async () => {
    const { rows, notes } = await importCase("unmatched-note", "walk.csv");
    expect(rows).toHaveLength(2);
    expect(notes).not.toMatch(/left out|No node matches/);
  });

  const counts = [0, 1, 4];
  const version4 = counts.map((count) => ({ ...chirpStackUplink(frame(count)), devAddr: "01AB01AB" }));
  const quote = (value) => `"${JSON.stringify(value).replaceAll('"', '""')}"`;
  const network = things(counts).map(
    ({ received_at, end_device_ids, uplink_message: { f_cnt, ...rest } }) => ({
      name: "ns.up.data.process",
      time: received_at,
      identifiers: [{ device_ids: { ...end_device_ids, dev_addr: "01AB01AB" } }],
      data: { ...rest, payload: { mac_payload: { f_hdr: { dev_addr: "01AB01AB", f_cnt } } } },
    }),
  );
  const version3 = counts.map((count) => ({
    received_at: timeOf(count).replace("T", " ").replace("Z", "+00"),
    dev_eui: `\\x${EUI.toLowerCase()}`,
    frequency: 868_100_000,
    dr: 3,
    f_cnt: count,
    rx_info: JSON.stringify([{ gatewayID: BARN.eui, rssi: -100, loRaSNR: 6 }]),
  }));
  const flat = counts.map((count) => `${timeOf(count)},${EUI},${count},9,-100,6,${BARN.eui}`);
  const flatTable = ["time,dev_eui,fcnt,sf,rssi,snr,gateway_id", ...flat, ...flat].join("\n");

  it.each(
    Object.entries({
      "network-events.json": [
        ...network,
        ...network.map(({ time, data }) => ({ name: "gs.up.receive", time, data: { message: data } })),
        { ...network[0], name: "ns.up.join.process", time: timeOf(9) },
      ],
      "event-stream.ndjson": jsonLines([...network, ...things(counts)].map((result) => ({ result }))),
      "flow.json": version4.map((payload) => ({ topic: "application/1/device/2/event/up", payload })),
      "console-stream.json": version4.map((body) => ({ description: "up", body: JSON.stringify(body) })),
      "frames.json": [
        version4[0],
        ...version4.map(({ time, fCnt, rxInfo, txInfo }) => ({
          time,
          phy_payload: {
            mhdr: { m_type: "ConfirmedDataUp" },
            payload: { fhdr: { devaddr: "01ab01ab", f_cnt: fCnt } },
          },
          rx_info: rxInfo,
          tx_info: txInfo,
        })),
      ],
      "gateway-bridge.json": [
        version4[0],
        ...version4.map(({ time, fCnt, rxInfo: [heard], txInfo }) => ({
          phyPayload: Buffer.from([0x40, 0xab, 1, 0xab, 1, 0, fCnt, 0, 1, 2, 3, 4]).toString("base64"),
          rxInfo: { ...heard, nsTime: time },
          txInfo,
        })),
        { phyPayload: Buffer.alloc(23).toString("base64"), rxInfo: version4[0].rxInfo[0] },
      ],
      "archive.json": version4.map((data) => ({ dev_eui: EUI, data })),
      "other-events.json": [
        ...version4,
        { devEUI: EUI, devAddr: "01AB01AB", rxInfo: version4[0].rxInfo, publishedAt: timeOf(9) },
        { devEUI: EUI, fCnt: 40, acknowledged: true },
      ],
      "device_up.json": version3,
      "event_up.csv": [
        "time,dev_eui,f_cnt,rx_info,tx_info",
        ...version4.map((each) => [each.time, EUI, each.fCnt, quote(each.rxInfo), quote(each.txInfo)].join()),
      ].join("\r\n"),
      "webhooks.csv": ["id,content", ...things(counts).map((each, i) => `${i},${quote(each)}`)].join("\n"),
      "plain.csv": flatTable,
      "plain-wide.csv": Buffer.from(`\ufeff${flatTable.toUpperCase().replaceAll(",", "\t")}`, "utf16le"),
      "two-columns.csv": [
        "Date;Time;DevEUI;FCnt;SF;RSSI;SNR",
        ...counts.map((count) => `01.05.2026;00:${count}0:00;${EUI};${count};9;-100,0;6`),
      ].join("\n"),
    }),
  )("%s holds three uplinks of five", async (name, content) => {
    const { rows, error } = await logProject(FARM).add(
      { [name]: content },
      { choices: { "date-order": "dmy" } },
    );
    expect(error).toBeUndefined();
    expect(rows).toMatchObject([
      { node: "A1", rssiDbm: -100, snrDb: 6, sf: 9, packets: 3, lost: 2, time: timeOf(4) },
    ]);
  });
});

describe("a plain table", () => {
  it("past the limit of other tables is read in pieces, and a bad row is named", async () => {
    const rows = range(0, 250_001).map((count) => `${EUI};${count};"-100,5";Barn\r\n`);
    const files = { "a.csv": `DevEUI;FCnt;RSSI (dBm);Gateway\r\n${rows.join("")}${EUI};7\r\n` };
    const { rows: stored, parts } = await logProject(FARM).add(files, { skipBadRows: true });
    expect(stored).toMatchObject([{ packets: 250_002, rssiDbm: -100.5, lost: 0 }]);
    expect(parts[0].notes[0].where).toBe("row 250004");
  });

  it("with no counter does not take a row without a level for a packet", async () => {
    const rows = range(0, 19).map((count) => `${count},${timeOf(count)},${EUI},${count < 10 ? -100 : ""}`);
    const project = logProject(FARM);
    await project.add({ "a.csv": ["id,time,dev_eui,rssi", ...rows].join("\n") });
    expect(logAssets(project.file.project)).toMatchObject([{ uplinks: 10, devices: [{ eui: EUI }] }]);
  });
});

describe("an uplink counts once", () => {
  it("across overlapping files, servers' forms and undo", async () => {
    const project = logProject(FARM);
    await project.add({ "a.json": things(range(0, 24)) });
    await project.add({ "b.json": range(10, 40).map((count) => chirpStackUplink(frame(count))) });
    expect(project.packets()).toBe(41);
    await project.add({ "again.json": things(range(0, 24)) });
    expect((await project.add({ "part.json": things(range(5, 9)) })).parts[0].summary).toContain(
      "no uplinks",
    );
    expect([project.packets(), project.file.logs().length]).toEqual([41, 2]);
    project.file.edit("Remove", removeLog(project.file.project, logAssets(project.file.project)[1]));
    expect([project.packets(), project.file.logs().length]).toEqual([25, 1]);
    project.file.travel("undo");
    expect([project.packets(), project.file.logs().length]).toEqual([41, 2]);
  });

  it("among the files of one import", async () => {
    const project = logProject(FARM);
    await project.add({ "a.json": things(range(0, 24)), "b.json": things(range(0, 40)) });
    expect(project.packets()).toBe(41);
  });

  it("but the same counter after a reset is another", async () => {
    const later = things([1, 2]).map((each, i) => ({ ...each, received_at: timeOf(50 + i) }));
    expect((await logProject(FARM).add({ "a.json": [...things([1, 2]), ...later] })).rows[0].packets).toBe(4);
  });

  it("when its survey was stored before logs were kept", async () => {
    const project = logProject(FARM);
    const old = { source: "old", node: "A1", gateway: "Barn", rssiDbm: -100, moisture: "wet", packets: 3 };
    const insert = [
      { ...old, survey: "same.json", time: timeOf(2) },
      { ...old, survey: "other.json", time: timeOf(99) },
    ];
    project.file.edit("Import", [{ kind: "spliceMeasurements", insert }]);
    const { rows } = await project.add({ "a.json": things(range(0, 4)) });
    expect(rows.map(({ survey }) => survey)).toEqual(["other.json", "a.json"]);
  });
});

describe("an unmatched radio", () => {
  const nodes = ["North 1", "North 2", "South 7"].map((name, i) => ({
    name,
    lat: 46.781 + i / 1e3,
    lon: -117.08,
  }));
  const plan = { gateways: [{ ...BARN, eui: null }], nodes };
  const log = (count) => [
    thingsStackUplink(frame(count, { id: "soil-07", heardBy: [["roof", undefined, -99, 6]] })),
  ];

  it("is put to the user, the likeliest first, and the answer is remembered", async () => {
    const project = logProject(plan);
    const refused = await project.add({ "a.json": log(1) });
    expect(refused.error).toContain(`--choose device:${EUI}=NAME`);
    expect(JSON.stringify(refused.parts[0])).toMatch(
      /"key":"device:70B3[^\]]*?"options":\[\{"value":"South 7"/,
    );
    const choices = { [`device:${EUI}`]: "South 7", "gateway:roof": "Barn" };
    expect((await project.add({ "a.json": log(1) }, { choices })).rows).toMatchObject([{ node: "South 7" }]);
    expect(project.site().plan.nodes[2].devEui).toBe(EUI);
    expect((await project.add({ "b.json": log(2) })).rows[1]).toMatchObject({
      node: "South 7",
      gateway: "Barn",
    });
  });

  it("cannot share a node with another", async () => {
    const both = [...log(1), thingsStackUplink(frame(1, { eui: "00000000000000AA" }))];
    const choices = { [`device:${EUI}`]: "South 7", "device:00000000000000AA": "South 7" };
    expect((await logProject(plan).add({ "a.json": both }, { choices })).error).toContain("cannot all be");
  });
});

describe("a column about gateways", () => {
  const walk = (heading, ours, theirs) =>
    `lat,lon,rssi,${heading}\n46.781,-117.081,-100,${ours}\n46.782,-117.081,-50,${theirs}\n`;

  it.each(["gw_mac", "Hotspot Name", "rx_metadata.0.gateway_ids.eui", "gateways", "heard_at_site"])(
    "%s keeps a stranger's packets out",
    async (heading) => {
      const { rows, notes } = await logProject(FARM).add({
        "a.csv": walk(heading, BARN.eui, "BB555A0000000002"),
      });
      expect(rows).toMatchObject([{ rssiDbm: -100 }]);
      expect(notes).toContain("No gateway matches");
    },
  );

  it.each(["Gw", "gateway_count"])(
    "%s is a count, and the best of several is not taken for ours",
    async (heading) => {
      const { rows, notes } = await logProject(FARM).add({ "a.csv": walk(heading, 1, 3) });
      expect(rows).toMatchObject([{ rssiDbm: -100 }]);
      expect(notes).toContain("heard by several gateways");
    },
  );

  it("is named when it goes unused", async () => {
    const { notes } = await logProject(FARM).add({ "a.csv": walk("gateway_owner", "me", "you") });
    expect(notes).toContain('"gateway_owner" may name gateways');
  });

  it("decides between a season and measurements", async () => {
    const table = (more, value) =>
      `time,device,rssi,snr,soil moisture${more}\n${[1, 2, 3].map((day) => `2026-05-0${day} 10:00,A1,-100,6,3${day}${value}\n`).join("")}`;
    expect((await logProject(FARM).add({ "a.csv": table("", "") })).parts[0].kind).toBe("season");
    const { parts, notes } = await logProject(FARM).add({ "a.csv": table(",gateway", ",Barn") });
    expect(parts[0].kind).toBe("measurements");
    expect(notes).toContain("--as season");
  });
});

describe("decoded payloads", () => {
  const withPayload = (object, model = "") => {
    const uplink = chirpStackUplink(frame(1));
    return [{ ...uplink, deviceInfo: { ...uplink.deviceInfo, deviceProfileName: model }, object }];
  };

  it.each([
    [{ water_SOIL: "31.50 %", Bat: "3.384 V" }, "", [31.5, 3.384, NaN]],
    [
      { volumetric_water_content: { unit: "m³⋅m⁻³", value: 0.315 }, battery_voltage: { value: 3.1 } },
      "",
      [31.5, 3.1, NaN],
    ],
    [{ messages: [{ measurementId: "4103", measurementValue: 31.5 }, { battery: 80 }] }, "", [31.5, NaN, 80]],
    [{ humidity: 31.5, battery: 92 }, "EM500-SMTC", [31.5, NaN, 92]],
    [{ humidity: 31.5, soil_moisture: 20 }, "Weather station", [NaN, NaN, NaN]],
    [{ field1: 3.1, field2: 31.5 }, "AgroSense Soil Monitor", [31.5, 3.1, NaN]],
    [{ water_SOIL: "0.00 %" }, "", [NaN, NaN, NaN]],
  ])("%j from %s", async (object, model, expected) => {
    const project = logProject(FARM);
    await project.add({ "a.json": withPayload(object, model) });
    const { vwcPct, batteryV, batteryPct } = project.file.logs()[0].columns;
    expect([vwcPct[0], batteryV[0], batteryPct[0]]).toEqual(expected.map(Math.fround));
  });

  it("of other devices are read by a choice of field", async () => {
    const options = { choices: { "moisture-field": "probe.theta" } };
    const { rows } = await logProject(FARM).add(
      { "a.json": withPayload({ probe: { theta: 0.25 } }) },
      options,
    );
    expect(rows).toMatchObject([{ vwcPct: 25, moistureAssumed: false }]);
  });
});

describeShared("a real stored log", () => {
  it("counts 41 packets after its first 25 lines and then all of it", async () => {
    const text = readFileSync(sharedPath("data/lorawan/tts_v3_storage_lse01.ndjson"), "utf8");
    const project = logProject({
      nodes: [{ ...A1, devEui: "A8404194A1875FF3" }],
      gateways: [{ ...BARN, eui: "A84041FFFF24A438" }],
    });
    await project.add({ "log.ndjson": text.split("\n").slice(0, 25).join("\n") });
    await project.add({ "log.ndjson": text });
    expect(project.packets()).toBe(41);
  });
});

it("reads the uplinks that a webhook's recorder kept as text", async () => {
  const data = things([1, 2, 3]).map((message) => ({ content: JSON.stringify(message) }));
  const { project } = await importing({ "requests.json": { data } }, { into: FARM });
  expect(project.measurements).toMatchObject([{ packets: 3, rssiDbm: -100 }]);
});

it("joins InfluxDB's rows, one for each value, into uplinks", async () => {
  const table = (measurement, field, tag, valueOf) =>
    `#datatype,string,long\n,result,table,_time,_value,_field,_measurement,dev_eui,${tag}\n` +
    [1, 2, 5]
      .map((count) => `,,0,${timeOf(count)},${valueOf(count)},${field},${measurement},${EUI},3\n`)
      .join("");
  const text = [
    table("device_uplink", "f_cnt", "dr", (count) => count),
    table("device_uplink", "rssi", "dr", () => -100),
    table("device_uplink", "snr", "dr", () => 5),
    table("device_frmpayload_data_water_SOIL", "value", "f_port", () => 24),
  ].join("\n");
  const { project, notes } = await importing({ "query.csv": text }, { into: FARM });
  expect(project.measurements).toMatchObject([{ packets: 3, lost: 2, rssiDbm: -100, sf: 9 }]);
  expect(notes).toContain('Took "water_SOIL"');
});
