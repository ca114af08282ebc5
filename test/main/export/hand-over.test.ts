import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { handOver } from "../../../src/main/export/hand-over/hand-over.ts";
import { readKeys } from "../../../src/main/export/hand-over/keys.ts";
import { CATALOGUE_DEVICES, catalogueNote } from "../../../src/sim/lorawan/catalogue.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { makeProject } from "../../support/app.ts";
import { loamlink } from "../../support/cli.ts";
import { writeScratch } from "../../support/geo-files.ts";
import { BARN } from "../../support/surveys.ts";

const NAMES = [
  "North 01",
  "north-01",
  "Süd/Ost",
  "北",
  "A",
  `${"Long ".repeat(20)}1`,
  `${"Long ".repeat(20)}2`,
  'x; "y"',
];
const euiOf = (i) => `00000000000000A${i}`;
const keyOf = (i) => `${i}F`.repeat(16);
const JOIN_EUI = "00000000000000B1";
const OLDER = CATALOGUE_DEVICES.find(({ name }) => catalogueNote(name).profile?.macVersion === "1.0.2").name;
const INPUT = {
  format: 1,
  gateways: [BARN, { name: "Shed", lat: 46.79, lon: -117.08 }],
  nodes: [
    ...NAMES.map((name, i) => ({
      name,
      lat: 46.78 + i / 1000,
      lon: -117.08,
      devEui: euiOf(i),
      device: i === 0 ? OLDER : null,
    })),
    { name: "No EUI", lat: 46.77, lon: -117.08 },
    { name: "No key", lat: 46.77, lon: -117.09, devEui: euiOf(9) },
  ],
};
const PLAN = parsePlan(INPUT);
const SHEET = `DevEUI,JoinEUI,AppKey\n${NAMES.map((_, i) => `${euiOf(i)},${JOIN_EUI},${keyOf(i)}\n`).join("")}${euiOf(9)},${JOIN_EUI},\n`;
const fileOf = (data, name = "keys.csv") => ({ name, path: writeScratch(name, data) });
const objectsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const ID = /^[a-z\d](?:-?[a-z\d]){2,}$/;

describe("the hand-over to The Things Stack", () => {
  it("has each device with a valid id of its own, its keys and its position, and lists the rest", async () => {
    const { files, warnings } = await handOver(PLAN, "out.json", { server: "tts" }, fileOf(SHEET));
    const [devices, gateways] = files.map(({ data }) => objectsOf(data));
    expect(devices[0]).toMatchObject({
      ids: { dev_eui: euiOf(0), join_eui: JOIN_EUI },
      name: "North 01",
      frequency_plan_id: "US_902_928_FSB_2",
      lorawan_version: "MAC_V1_0_2",
      lorawan_phy_version: "RP001_V1_0_2_REV_B",
      supports_join: true,
      root_keys: { app_key: { key: keyOf(0) } },
      locations: { user: { latitude: 46.78, longitude: -117.08, source: "SOURCE_REGISTRY" } },
    });
    const ids = [...devices.map((each) => each.ids.device_id), gateways[0].ids.gateway_id];
    expect(new Set(ids).size).toBe(NAMES.length + 1);
    expect(ids.filter((id) => !ID.test(id) || id.length > 36)).toEqual([]);
    expect([ids[2], Math.max(...devices.map(({ name }) => name.length))]).toEqual(["sud-ost", 50]);
    expect(gateways).toMatchObject([
      { ids: { eui: BARN.eui }, antennas: [{ gain: 3, location: { latitude: BARN.lat } }] },
    ]);
    expect(warnings.join("\n")).toMatch(/no DevEUI: No EUI\.\n.*no AppKey.*: No key\.[^]*no EUI: Shed/);
  });

  it("is a table with semicolons and no empty cell", async () => {
    const { files } = await handOver(PLAN, "out.csv", { server: "tts" }, fileOf(SHEET));
    const rows = Papa.parse(files[0].data, { header: true, delimiter: ";", skipEmptyLines: true }).data;
    expect(rows.map((row) => [row.dev_eui, row.app_key])).toEqual(NAMES.map((_, i) => [euiOf(i), keyOf(i)]));
    expect([rows.at(-1).name, rows.flatMap(Object.values).includes("")]).toEqual([NAMES.at(-1), false]);
  });

  it.each([
    [{ region: "EU868" }, "EU_863_870_TTN", "eu868"],
    [{ region: "AU915" }, "AU_915_928_FSB_2", "au915_1"],
    [{ region: "US915", channelsMHz: [902.3, 902.5] }, "US_902_928_FSB_1", "us915_0"],
    [{ region: "CN470", channelsMHz: [486.3, 487.7] }, "CN_470_510_FSB_11", "cn470_10"],
    [{ region: "AS923" }, "AS_920_923", "as923"],
  ])("names the channels of %j as each server does", async (settings, plan, config) => {
    const textFor = async (server) =>
      (await handOver(parsePlan({ ...INPUT, settings }), "o.json", { server }, fileOf(SHEET))).files[0].data;
    expect(objectsOf(await textFor("tts"))[0].frequency_plan_id).toBe(plan);
    expect(JSON.parse(await textFor("chirpstack"))[0].body.deviceProfile.regionConfigId).toBe(config);
  });
});

describe("the hand-over to ChirpStack", () => {
  const api = (name) => createRequire(import.meta.url)(`@chirpstack/chirpstack-api/${name}_pb.js`);
  const [device, profile, gateway, common] = [
    "api/device",
    "api/device_profile",
    "api/gateway",
    "common/common",
  ].map(api);
  const REQUESTS = [
    [/^\/api\/device-profiles$/, profile.CreateDeviceProfileRequest],
    [/^\/api\/devices$/, device.CreateDeviceRequest],
    [/^\/api\/devices\/[\da-f]{16}\/keys$/, device.CreateDeviceKeysRequest],
    [/^\/api\/gateways$/, gateway.CreateGatewayRequest],
  ];
  const MESSAGES = {
    deviceProfile: profile.DeviceProfile,
    device: device.Device,
    deviceKeys: device.DeviceKeys,
    gateway: gateway.Gateway,
    location: common.Location,
  };
  const ENUMS = {
    region: common.Region,
    macVersion: common.MacVersion,
    regParamsRevision: common.RegParamsRevision,
    source: common.LocationSource,
  };

  /** Fills a message through the API's own setters, and checks each value against its wire form. */
  function messageOf(Type, body) {
    const message = new Type();
    const { tags = {}, ...fields } = body;
    for (const tag of Object.entries(tags)) message.getTagsMap().set(...tag);
    for (const [key, value] of Object.entries(fields)) {
      const name = key[0].toUpperCase() + key.slice(1);
      const wanted =
        key in MESSAGES ? messageOf(MESSAGES[key], value) : key in ENUMS ? ENUMS[key][value] : value;
      expect(wanted, key).toBeDefined();
      message[`set${name}`](wanted);
      const sent = Type.deserializeBinary(message.serializeBinary())[`get${name}`]();
      expect(sent.toObject?.() ?? sent, key).toEqual(wanted.toObject?.() ?? wanted);
    }
    return message;
  }

  it("has requests that fit the types of its API, with the AppKey as the network key", async () => {
    const tenantId = "52f14cd4-c6f1-4fbd-8f87-4025e1d49242";
    const { files, warnings } = await handOver(
      PLAN,
      "out.json",
      { server: "chirpstack", tenantId },
      fileOf(SHEET),
    );
    const requests = JSON.parse(files[0].data);
    const messages = requests.map(({ path, body }) =>
      messageOf(REQUESTS.find(([pattern]) => pattern.test(path))[1], body),
    );
    expect(REQUESTS.map(([, Type]) => messages.filter((each) => each instanceof Type).length)).toEqual([
      2,
      NAMES.length,
      NAMES.length,
      1,
    ]);
    expect(requests[2].body.device).toMatchObject({
      name: "North 01",
      deviceProfileId: requests[0].returns,
      tags: { latitude: "46.7800000" },
    });
    expect(requests[3].body).toEqual({
      deviceKeys: { devEui: euiOf(0).toLowerCase(), nwkKey: keyOf(0).toLowerCase() },
    });
    expect(requests.at(-1).body.gateway.tenantId).toBe(tenantId);
    expect(warnings.at(-1)).toContain("{{APPLICATION_ID}}");
  });
});

describe("the supplier's sheet", () => {
  const [EUI, KEY] = ["A84041000181D9E1", "2B7E151628AED2A6ABF7158809CF4F3C"];

  it.each([
    `Order 17\n\nSN;DEV EUI;APP EUI;APPSKEY;APP KEY\n1;${EUI};${JOIN_EUI};${"1".repeat(32)};${KEY}\nTotal;;;;\n`,
    `app_key\tjoin_eui\tdev_eui\n${KEY.toLowerCase()}\t0x${JOIN_EUI}\t${EUI.replace(/..\B/g, "$&:")}\n`,
    `Device EUI (MSB),JoinEUI/AppEUI,Application Key\r\n${EUI},${JOIN_EUI},${KEY.replace(/..\B/g, "$& ")}\r\n`,
    Buffer.from(`\ufeffQR code,AppKey\nLW:D0:${JOIN_EUI}:${EUI}:00000000:OTOKEN,${KEY}\n`, "utf16le"),
  ])("is read under its usual headings: %#", async (data) =>
    expect([...(await readKeys(fileOf(data)))]).toEqual([[EUI, { joinEui: JOIN_EUI, appKey: KEY }]]),
  );

  it.each([
    [`${EUI},${JOIN_EUI},${KEY}\n`, "columns headed DevEUI and AppKey"],
    [`DevEUI,AppKey\n${EUI},${KEY.slice(0, -1)}\n`, "keys.csv: Row 2: the AppKey must be 32 hex digits"],
    [`DevEUI,AppKey\n${KEY},${EUI}\n`, "Row 2: the DevEUI must be 16"],
    [`DevEUI,AppKey\n1.23457E+15,${KEY}\n`, "format the column as text"],
    [`DevEUI,AppKey\n${EUI},${KEY}\n${EUI},${keyOf(1)}\n`, "Row 3: its DevEUI is on an earlier row"],
    [`DevEUI (LSB),AppKey\n${EUI},${KEY}\n`, "reverse order"],
  ])("is refused without a key in the message: %#", async (data, message) => {
    const error = await readKeys(fileOf(data)).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain(KEY.slice(0, 8));
  });
});

it("loamlink export --for leaves no key in the project or on the screen", () => {
  const project = makeProject({ plan: INPUT });
  const [keys, out] = ["keys.csv", "devices.csv"].map((name) => join(dirname(project), name));
  writeFileSync(keys, SHEET);
  const { status, stdout, stderr } = loamlink(["export", project, "-o", out, "--for", "tts", "--keys", keys]);
  expect([status, existsSync(join(dirname(project), "devices.gateways.json"))]).toEqual([0, true]);
  expect(readFileSync(out, "utf8")).toContain(keyOf(1));
  expect(stdout + stderr + readFileSync(project, "latin1")).not.toContain(keyOf(1));
  expect(loamlink(["export", project, "-o", out, "--keys", keys]).status).toBe(2);
  expect(loamlink(["export", project, "-o", out, "--for", "chirpstack"]).stderr).toContain(
    "must end in .json",
  );
});
