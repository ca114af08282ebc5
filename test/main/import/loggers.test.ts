import iconv from "iconv-lite";
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { depthInHeading } from "../../../src/main/import/season/depths.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { simulateSeason } from "../../../src/sim/season/season.ts";
import { waterByLayer } from "../../../src/sim/soil/season-water.ts";
import { at, madeSite } from "../../support/ground.ts";
import { importing } from "../../support/importing.ts";

const fixture = (name) => `test/fixtures/loggers/${name}`;
const textOf = (name) => readFileSync(fixture(name), "utf8").replace(/^\ufeff/, "");
const waterOf = ({ plan, error }) => error ?? plan.season.map(({ vwcPct }) => vwcPct);

const ZENTRA_CSV = `z6-00001,Port1,Port1,Port2,Port7
# Records: 2,TEROS 12,TEROS 12,TEROS 12,Battery
Timestamps, m³/m³ Water Content, °C Soil Temperature, m³/m³ Water Content, % Battery Percent
2026-05-01 12:00,0.21,14.5,0.25,100
2026-05-02 12:00,0.22,14.5,#N/A,100
`;
const HOBOLINK = `"Line#","Date","Water Content (S-SMD 20000001:10000001-1), m^3/m^3, North","RH (S-THB 20000001:10000002-1), %, North"
1,05/13/26 13:00:00,0.21,80
2,05/14/26 13:00:00,-888.88,81
3,05/15/26 13:00:00,0.23,82
`;
const HOBO_EVENTS = `"Plot Title: North"
"#","Date","Time, GMT+01:00","Water Content, m³/m³ (LGR S/N: 10000001, SEN S/N: 20000001)","Coupler Attached (LGR S/N: 10000001)"
1,05/13/26,13:00:00,0.21,
2,05/13/26,13:02:11,,Logged
3,05/14/26,13:00:00,0.22,
`;
const SCAN = `Somewhere SCAN Site - Provisional Data
Site Id,Date,Time,PRCP.D-1 (in) ,SMS.I-1:-2 (pct)  (loam),SMS.I-1:-8 (pct)  (loam),STO.I-1:-2 (degC) ,
1,2026-05-01,,0.000,21.0,31.0,45.0,
1,2026-05-02,,0.000,22.0,-99.9,45.0,
`;
const NOTICES = "# Provisional data, subject to revision\n".repeat(60);
const SCAN_REPORT = `${NOTICES}Date,North Fork Ranch No 2 (1) Soil Moisture Percent -8in (pct) Start of Day Values
2026-05-01,31
2026-05-02,32
`;
const DELTA_T = `Label,SM150T(1),SM150T(2),Power
Units,%vol,%vol,V
13/05/2026 10:00:00,21.5,31.5,9.1
14/05/2026 10:00:00,22.5,32.5,9.1
`;
const STEVENS = `Timestamp,Moisture 10cm [wfv],WFV 30cm,EC
5/13/2026 10:00,0.21,0.31,0.45
5/14/2026 10:00,0.22,0.32,0.45
`;
const OPEN_METEO = `latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
46.78,-117.08,790.0,0,GMT,GMT

time,soil_moisture_0_to_7cm (m³/m³),soil_moisture_7_to_28cm (m³/m³)
2026-05-01T00:00,0.21,0.31
2026-05-02T00:00,0.22,0.32

time,rain_sum (mm)
2026-05-01,0.9
`;
const LONG_FORM = `timestamp,depth_cm,measurement,value,units
2026-05-01 10:00,30,Water Content,0.31,m3/m3
2026-05-01 10:00,30,Soil Temperature,45,°F
2026-05-02 10:00,30,Water Content,0.32,m3/m3
`;

describe.each([
  ["SCAN", SCAN, [31, 22]],
  ["a SCAN report", SCAN_REPORT, [31, 32]],
  ["a table under sixty comments", `${NOTICES}date,vwc\n2026-05-01,31\n2026-05-02,32\n`, [31, 32]],
  ["DeltaLINK", DELTA_T, [31.5, 32.5]],
  ["a HydraProbe", STEVENS, [31, 32]],
  ["Open-Meteo", OPEN_METEO, [31, 32]],
  ["a row for each value", LONG_FORM, [31, 32]],
  ["Campbell's TOA5", textOf("toa5.dat"), [31, 32, 33]],
  [
    "TOA5 with a dead channel, joined twice",
    textOf("toa5.dat").replace("0.32", '"NAN"').repeat(2),
    [31, 22, 33],
  ],
  ["HOBOware", textOf("hobo.csv"), [31, 32, 33]],
  ["HOBOware with events", HOBO_EVENTS, [21, 22]],
  ["HOBOlink", HOBOLINK, [21, 23]],
  ["IrriMAX", textOf("sentek.csv"), [24.2, 27.9]],
  ["ZENTRA's CSV", ZENTRA_CSV, [25, 22]],
  ["a table with a dead channel", textOf("dead-channel.csv"), [30, 44, 45, 31]],
])("%s", (_, text, expected) => {
  const { data } = Papa.parse(text.trim());
  const withCommas = data.map((row) => row.map((cell) => cell.replace(/^(-?\d+)\.(\d+)$/, "$1,$2")));
  it.each([
    ["as written", text],
    ["with semicolons and decimal commas", Papa.unparse(withCommas, { delimiter: ";" })],
    [
      "with tabs in UTF-16",
      iconv.encode(Papa.unparse(data, { delimiter: "\t" }), "utf16le", { addBOM: true }),
    ],
    ["in Windows-1252", iconv.encode(text, "win1252")],
    ["in capitals", text.toUpperCase()],
    ["in small letters", text.toLowerCase()],
  ])("is read %s", async (_form, content) => {
    expect(waterOf(await importing({ "logger.dat": content }))).toEqual(expected);
  });
});

it("takes a workbook's processed sheet, and says that it left the raw one", async () => {
  const read = await importing([fixture("zentra.xlsx")]);
  expect(waterOf(read)).toEqual([21, 22, 23]);
  expect(read.notes).toContain("raw counts");
});

it("keeps the wettest reading of a day that two files share, in either order", async () => {
  const [early, late] = [
    "date,vwc\n2026-05-01,20\n2026-05-02,35\n",
    "date,vwc\n2026-05-02,22\n2026-05-03,23\n",
  ];
  expect(waterOf(await importing({ "a.csv": early, "b.csv": late }))).toEqual([20, 35, 23]);
  expect(waterOf(await importing({ "a.csv": late, "b.csv": early }))).toEqual([20, 35, 23]);
});

it.each([
  "date,lat,lon,vwc\n2026-05-01,46.7,-117.1,20\n2026-05-02,46.7001,-117.1,21\n",
  "id,date,lat,lon,vwc\n1,2026-05-01,46.7,-117.1,20\n2,2026-05-02,46.7,-117.1,21\n",
])("takes %j for a season", async (text) =>
  expect(waterOf(await importing({ "a.csv": text }))).toEqual([20, 21]),
);

describe("depths", () => {
  it.each([
    ["VWC_10cm_Avg (m^3/m^3)", 0.1],
    ["VWC_2_30cm", 0.3],
    ["Soil moisture 0-10 cm", 0.05],
    ["theta 0,45 m", 0.45],
    ["VWC 150 mm", 0.15],
    ["VWC_6in_Avg", 0.1524],
    ["Port 1 m3/m3", undefined],
    ["Sensor 2 in %", undefined],
  ])("in %j are %s m", (heading, depthM) => expect(depthInHeading(heading)).toBe(depthM));

  it.each([
    textOf("toa5.dat"),
    "date,depth (cm),vwc\n2026-05-01,30,31\n2026-05-01,10,21\n2026-05-01,10,20\n",
  ])("are kept beside the day's wettest", async (text) => {
    const depths = [
      { depthM: 0.1, vwcPct: 21 },
      { depthM: 0.3, vwcPct: 31 },
    ];
    expect((await importing({ "a.csv": text })).plan.season[0]).toEqual({
      date: "2026-05-01",
      vwcPct: 31,
      soil: null,
      depths,
    });
  });

  const soilOf = (...bottomsM) => ({
    name: "S",
    layers: bottomsM.map((bottomM) => ({ bottomM, sandPct: 20, clayPct: 30 })),
  });

  it("give a layer the wettest channel inside it, or else the nearest", () => {
    const [soil] = parsePlan({ format: 1, soils: [soilOf(0.02, 0.2, 0.25, 0.55, 0.58, 1)] }).soils;
    const depths = [
      [0.05, 18],
      [0.15, 24],
      [0.6, 40],
    ].map(([depthM, vwcPct]) => ({ depthM, vwcPct }));
    expect(waterByLayer({ vwcPct: 40, depths }, soil)).toEqual([18, 24, 24, 40, 40, 40]);
  });

  it("keep a wet subsoil from silencing a node in the dry topsoil", () => {
    const day = { date: "2026-05-01", vwcPct: 45 };
    const depths = [
      { depthM: 0.2, vwcPct: 5 },
      { depthM: 1.2, vwcPct: 45 },
    ];
    const siteOn = (season) =>
      madeSite({ soils: [soilOf(1, 2)], nodes: [{ name: "A", ...at(250), depthM: 0.6 }], season: [season] });
    expect(simulateSeason(siteOn(day)).outcomes[0].counts.silent).toBe(1);
    expect(simulateSeason(siteOn({ ...day, depths })).outcomes[0].counts.reliable).toBe(1);
    const warns = (season) =>
      evaluate(siteOn(season)).problems.some(({ code }) => code === "seasonWetterThanWet");
    expect([warns(day), warns({ ...day, depths })]).toEqual([true, false]);
  });
});

it.each([
  ["SCAN's inches", SCAN, [0.0508, 0.2032]],
  ["Open-Meteo's ranges", OPEN_METEO, [0.035, 0.175]],
  ["a column of depths", LONG_FORM, [0.3]],
  ["no channel's water", "Date,Depth 100 (m3/m3),Depth 200 (m3/m3)\n2026-05-01,0.2,0.3\n", undefined],
])("takes for the depths %s", async (_, text, depthsM) => {
  const { plan } = await importing({ "logger.csv": text });
  expect(plan.season[0].depths?.map(({ depthM }) => depthM)).toEqual(depthsM);
});

it("names a column that may be water and was not read", async () => {
  const { notes } = await importing({ "a.csv": "Date,VWC 10 cm,Probe B,EC\n2026-05-01,0.2,0.4,0.3\n" });
  expect(notes).toContain('Not used: "Probe B".');
});

it("takes neither a TOMST logger's temperatures for a position, nor its counts for water", async () => {
  const text =
    "0;2026.05.01 11:30;4;21.5625;22.0625;23.125;2148;202;0\n1;2026.05.01 11:45;4;21.5;22.5;23;2150;202;0\n";
  expect((await importing({ "data_1_0.csv": text })).error).toMatch(/TOMST logger's raw counts/);
});

it("takes a harvest's 40,960 points neither for a season nor for nodes", async () => {
  const rows = Array.from({ length: 40_960 }, (_, i) =>
    [-93.28 + (i >> 8) * 1e-4, 41.53 + (i & 255) * 2e-5, "10/13/2025", 17.5, 190].join(),
  );
  const text = `Longitude,Latitude,Time,Moisture(%),Yld Vol(Dry)(bu/ac)\n${rows.join("\n")}\n`;
  expect((await importing({ "corn.csv": text })).error).toMatch(
    /40,960 points lie close together along passes/,
  );
});

describe("a second logger", () => {
  const log = (heading, pct) => `date,${heading}\n2026-05-01,${pct}\n`;

  it("adds its depths to the first one's", async () => {
    const first = await importing({ "deep.csv": log("VWC 30 cm", 40) });
    const { plan } = await importing(
      { "top.csv": log("VWC 10 cm", 20) },
      { into: { season: first.plan.season } },
    );
    const depths = [
      { depthM: 0.1, vwcPct: 20 },
      { depthM: 0.3, vwcPct: 40 },
    ];
    expect(plan.season).toEqual([{ date: "2026-05-01", soil: null, vwcPct: 40, depths }]);
  });

  it("says so when it makes a day drier", async () => {
    const into = { season: [{ date: "2026-05-01", vwcPct: 40 }] };
    expect((await importing({ "b.csv": log("vwc", 20) }, { into })).notes).toContain("1 day drier");
  });

  it("can be given a soil of its own", async () => {
    const layers = [{ sandPct: 30, clayPct: 30 }];
    const { plan } = await importing(
      { "a.csv": log("vwc", 40), "b.csv": log("vwc", 20) },
      {
        into: { soils: ["Low", "Ridge"].map((name) => ({ name, layers })) },
        choices: { "a.csv:soil": "Low", "b.csv:soil": "ridge" },
      },
    );
    expect(plan.season.map(({ soil, vwcPct }) => [soil, vwcPct])).toEqual([
      ["Low", 40],
      ["Ridge", 20],
    ]);
  });
});

it.each([
  "Soil moisture (V)",
  "Soil moisture (Hz)",
  "Soil moisture mV",
  "Soil moisture (% of capacity)",
  "Soil moisture (% available)",
  "Soil Moisture Depletion (%)",
  "Soil moisture permittivity",
  "Leaf moisture (%)",
])("never takes %s for water by volume", async (heading) => {
  const alone = await importing({ "a.csv": `Date,${heading}\n2026-05-01,42\n2026-05-02,43\n` });
  expect(alone.error).toContain(heading);
  const beside = await importing({ "a.csv": `Date,${heading},VWC (v/v)\n2026-05-01,42,0.2\n` });
  expect(waterOf(beside)).toEqual([20]);
});

it.each([
  ["dates", "2026-05-13 10:00,0.213,0.313\n2026-05-14 10:00,0.214,0.314\n", 0],
  ["Campbell's years and days", "101,2026,131,1200,12.5,15.21,0.21\n101,2026,132,1200,12.4,15.3,0.22\n", 0],
  [
    "dates and a receiver's positions",
    "2026-05-13,46.781234,-117.08123\n2026-05-14,46.78234,-117.08234\n",
    2,
  ],
])("counts the nodes of a table with no header and with %s", async (_, text, nodes) => {
  expect((await importing({ "a.dat": text })).plan.nodes).toHaveLength(nodes);
});
