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

describe.each([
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
