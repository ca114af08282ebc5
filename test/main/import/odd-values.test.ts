import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { mergeNotes } from "../../../src/main/import/notes.ts";
import { caseFile } from "../../support/import-cases.ts";
import { importing } from "../../support/importing.ts";

const fromCase = (name, options?) => importing([caseFile(name)], options);
const cells = (heading, ...values) => ({
  "nodes.csv": `name;lat;lon;${heading}\n${values.map((value, at) => `N${at};46.78${at};-117.081;"${value.replaceAll('"', '""')}"`).join("\n")}\n`,
});

describe("forms of a value", () => {
  it.each([
    ["inches.csv", "depthM", [0.3048, 0.4572]],
    ["interval-hms.csv", "intervalS", [900, 3600]],
    ["neg-depth.csv", "depthM", [0.3, 0.45]],
    ["us-thousands.csv", "intervalS", [3600, 1800]],
  ])("reads %s", async (name, key, expected) => {
    const { plan, notes } = await fromCase(`table-forms/${name}`);
    expect(plan.nodes.map((node) => node[key])).toEqual(expected);
    expect(/negative/.test(notes)).toBe(name === "neg-depth.csv");
  });

  it.each([
    ["depth", ["1 ft 6 in", `1'-6"`, "1′6″", "1'6''", "1 feet 6 inches"], "depthM", 0.4572],
    ["depth (in)", ["6 1/2", '6-1/2"', "6½", "6½ in"], "depthM", 0.1651],
    ["interval", ["1:30:00", "1 h 30 min", "1h30m", "PT1H30M", "90 min"], "intervalS", 5400],
    ["interval (h)", ["1:30"], "intervalS", 5400],
  ])("reads %s written as %j", async (heading, values, key, expected) => {
    const { plan, error } = await importing(cells(heading, ...values));
    expect(error).toBeUndefined();
    expect(plan.nodes.map((node) => node[key])).toEqual(values.map(() => expected));
  });

  it.each([
    ["interval", ["15:00"], /00:15:00/],
    ["depth (cm)", ["10/20"], /must be a number/],
    ["depth (cm)", ["-30", "45"], /Row 2/],
    ["depth", ["6 in 1 ft"], /must be a number/],
  ])("refuses %s written as %j", async (heading, values, message) =>
    expect((await importing(cells(heading, ...values))).error).toMatch(message),
  );

  it("names the row and the cause when a spreadsheet turned a range into a date", async () => {
    expect((await fromCase("soil-row/soils.csv")).error).toMatch(/Row 3: "Oct-20".*is a date.*10-20/);
    const { plan } = await fromCase("soil-row/soils.csv", { skipBadRows: true });
    expect(plan.soils[0].layers.map(({ clayPct }) => clayPct)).toEqual([15, 35]);
  });

  it("reads NRCS headings and textures", async () => {
    const { plan } = await fromCase("soil-nasis-headings/horizons.csv");
    expect(plan.soils.map(({ layers }) => layers.map(({ clayPct }) => clayPct))).toEqual([
      [12, 26],
      [24, 38],
    ]);
    const codes =
      "upedonid,hzdept,hzdepb,texture\nP,0,3,SPM\nP,3,20,GRV-ASHY-SIL\nP,20,50,LFS\nP,50,70,CB-CL\nP,70,90,BR\n";
    const { layers } = (await importing({ "pedon.csv": codes })).plan.soils[0];
    expect(layers.map(({ bottomM, clayPct }) => [bottomM, clayPct])).toEqual([
      [0.03, 15],
      [0.2, 15],
      [0.5, 5],
      [0.7, 35],
      [0.9, 35],
    ]);
  });
});

describe("a guess from a heading", () => {
  it("does not take a colour for a density", async () => {
    const text = readFileSync(caseFile("soil-colour-as-density/horizons.csv"), "utf8");
    for (const table of [text, text.replace(/0\.3\d$/gm, "0.82"), text.replace("d_r,d_g", "red,green")]) {
      const { plan, notes } = await importing({ "horizons.csv": table });
      expect(plan.soils[0].layers[0].estimated).toContain("bulkDensity");
      expect(notes).toMatch(/"d_b" was not taken for the bulk density/);
    }
    const real = await importing({ "lab.csv": "soil,sand,clay,Db\nA,40,20,1.35\n" });
    expect(real.plan.soils[0].layers[0].bulkDensity).toBe(1.35);
  });

  it.each([
    ["SF", "2400"],
    ["TX", "868.1"],
  ])("leaves %s unused when it holds %s", async (heading, value) => {
    const { plan, notes } = await importing(cells(heading, value));
    expect(plan.nodes).toMatchObject([{ sf: "auto", txDbm: null }]);
    expect(notes).toMatch(/was not taken for/);
  });

  it("stores no height above the sea as a mast's or a post's", async () => {
    expect((await importing(cells("Antenna height (m)", "85"))).error).toMatch(/above the sea/);
    const file = cells("Antenna height (m)", "412");
    expect((await importing(file, { kind: "gateways" })).error).toMatch(/not above the sea/);
    const { plan } = await importing(file, { kind: "gateways", columns: { mast: "Antenna height (m)" } });
    expect(plan.gateways[0].mastM).toBe(412);
  });
});

describe("thousands of points", () => {
  const points = (heading, row) => ({
    "points.csv": `${heading}\n${Array.from({ length: 1200 }, (_, at) => row(at)).join("\n")}\n`,
  });
  const along = (at, stepDeg) => `${46.78 + Math.floor(at / 100) * 0.0002},${-117.08 + (at % 100) * stepDeg}`;

  it.each([
    ["lie along passes", points("id,lat,lon", (at) => `${at},${along(at, 0.00003)}`)],
    ["lie far apart along a machine's passes", points("lat,lon,yield", (at) => `${along(at, 0.0002)},7`)],
    ["share a place", points("name,lat,lon", (at) => `S${at % 3},46.78${at % 3},-117.08`)],
  ])("are no nodes if they %s, unless the user says so", async (_, file) => {
    expect((await importing(file)).error).toMatch(/1,200 points.*--as nodes/);
    expect((await importing(file, { kind: "nodes" })).plan.nodes).toHaveLength(1200);
  });

  it("are nodes on a grid", async () => {
    const { plan } = await importing(points("lat,lon", (at) => along(at, 0.0002)));
    expect(plan.nodes).toHaveLength(1200);
  });
});

describe("hardware columns", () => {
  it("gives nodes their mounting and probe depth", async () => {
    const table =
      "name,lat,lon,mounting,probe depth (cm),post height (m)\nA,46.78,-117.08,On a post,60,2\nB,46.781,-117.08,Buried flat,45,\nC,46.782,-117.08,surface,20,\n";
    expect((await importing({ "nodes.csv": table })).plan.nodes).toMatchObject([
      { antennaHeightM: 2, probeDepthM: 0.6 },
      { antenna: "horizontal", antennaHeightM: null, depthM: 0.45 },
      { antennaHeightM: 0.1, probeDepthM: 0.2 },
    ]);
    expect((await importing(cells("Probe depth (cm)", "45"))).plan.nodes).toMatchObject([
      { depthM: 0.45, probeDepthM: null },
    ]);
    expect((await importing(cells("mounting", "balloon"))).error).toMatch(/upright, flat, surface or post/);
  });

  it("takes from a device and a model what the row does not say", async () => {
    const into = {
      devices: [{ name: "Acme Pole 2", form: "post", payloadBytes: 15, intervalS: 1200 }],
      gatewayModels: [{ name: "Acme Hub", gainDbi: 5.8 }],
    };
    const files = {
      "nodes.csv":
        "name,lat,lon,device,interval (s),mounting\nA,46.78,-117.08,pole 2,900,\nB,46.781,-117.08,ACME POLE-2,,buried\n",
      "gateways.csv": "name,lat,lon,model\nG,46.78,-117.08,acme hub\n",
    };
    const { plan } = await importing(files, { into });
    expect(plan.nodes).toMatchObject([
      { device: "Acme Pole 2", payloadBytes: 15, intervalS: 900, antennaHeightM: 1.5 },
      { intervalS: 1200, antennaHeightM: null },
    ]);
    expect(plan.gateways).toMatchObject([{ model: "Acme Hub", gainDbi: 5.8 }]);
  });

  it("gives new nodes the rest of the plan's new node, and leaves the others alone", async () => {
    const into = {
      newNode: { antennaHeightM: 2, payloadBytes: 15 },
      nodes: [{ name: "N0", lat: 46.78, lon: -117.081 }],
    };
    const { plan } = await importing(cells("depth (cm)", "20", "40"), { into, update: true });
    expect(plan.nodes).toMatchObject([
      { depthM: 0.2, antennaHeightM: null, payloadBytes: 10 },
      { depthM: 0.4, antennaHeightM: 2, payloadBytes: 15 },
    ]);
  });

  it("gives gateways their sector and power", async () => {
    const table =
      "name,lat,lon,mast_m,azimuth,beamwidth,power\nA,46.78,-117.08,8,270,65,Solar\nB,46.79,-117.08,8,omni,,230 V\n";
    expect((await importing({ "masts.csv": table })).plan.gateways).toMatchObject([
      { bearingDeg: 270, beamWidthDeg: 65, power: "solar" },
      { bearingDeg: null, power: "mains" },
    ]);
  });
});

it("makes one note of many that differ only in what they quote", () => {
  const notes = [..."ABCDE"].map((name, at) => ({ where: `row ${at + 2}`, text: `No soil "${name}".` }));
  expect(mergeNotes(notes)).toEqual([
    { where: "rows 2–6", text: 'No soil "A". Likewise for "B", "C", "D" and "E".' },
  ]);
});

it("takes the names in our own exports letter for letter", async () => {
  const names = ["a  b", "Su\u0308d", "a\u00a0b", "a\u200bb", "a\nb", "x".repeat(200), "007", "gateway-01"];
  const rows = names.map((name) => `"${name}",46.78,-117.08,node\n`);
  const { plan } = await importing({ "nodes.csv": `name,lat,lon,kind\n${rows.join("")}` });
  expect(plan.nodes.map(({ name }) => name)).toEqual(names);
});
