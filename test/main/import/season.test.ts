import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { importing } from "../../support/importing.ts";
import { scratchDir } from "../../support/scratch.ts";
import { fromMarch, WET_FARM } from "../../support/seasons.ts";

const into = { soils: WET_FARM.soils };
const read = (text, options = {}) => importing({ "series.csv": text }, { into, ...options });
const table = (dates) => `date;vwc\n${dates.map((date, i) => `${date};${20 + i}`).join("\n")}\n`;
const column = (values, heading = "vwc") =>
  `date;${heading}\n${values.map((value, i) => `2024-03-0${i + 1};${value}`).join("\n")}\n`;

async function seasonOf(text, options = {}) {
  const { plan, error } = await read(text, options);
  expect(error).toBeUndefined();
  return plan.season;
}

describe("dates", () => {
  it.each([
    ["2024-03-05", "2024-12-25"],
    ["2024/3/5", "2024.12.25"],
    ["2024-03-05T23:30:00-08:00", "2024-12-25 00:10:00.5Z"],
    ["20240305", "20241225T235900Z"],
    ["202403052330", "20241225000000"],
    ["05/03/2024", "25/12/2024 23:59"],
    ["3/5/2024 11:30 PM", "12/25/2024 1 am"],
    ["5.3.24", "25.12.24"],
    ["5 Mar 2024", "25-DEC-2024"],
    ["Tue, March 5th, 2024", "Dec 25 2024 06:00"],
    ["5. März 2024", "mar. 25 déc. 2024"],
    ["2024年3月5日", "２０２４年１２月２５日"],
    // 1 January 2024 is a spreadsheet's day 45292, and Unix time 1704067200.
    [45292 + 64, `${45292 + 359},75`],
    [1704067200 + 64 * 86400, (1704067200 + 359.9 * 86400) * 1000],
  ])("%s and %s", async (...dates) => {
    expect((await seasonOf(table(dates))).map(({ date }) => date)).toEqual(["2024-03-05", "2024-12-25"]);
  });

  it("with two-digit years end in the year if their days run on, and are asked about otherwise", async () => {
    expect(await seasonOf(table(["01-Mar-24", "02-Mar-24", "03-Mar-24"]))).toEqual(fromMarch([20, 21, 22]));
    expect((await read(table(["24/03/01", "24/03/02", "24/03/03"]))).error).toContain("--date-order ymd");
  });

  it("come back from every local form of any days", async () => {
    const dir = scratchDir();
    const day = fc.integer({ min: 0, max: 3000 }).map((n) => new Date(Date.UTC(2018, 0, 1 + n)));
    const form = fc.constantFrom(
      ["en-US", "mdy"],
      ["en-GB", "dmy"],
      ["de", "dmy"],
      ["nl", "dmy"],
      ["ja", "ymd"],
    );
    const style = fc.constantFrom("short", "medium", "long");
    const days = fc.uniqueArray(day, { minLength: 1, maxLength: 4, selector: Number });
    const property = fc.asyncProperty(
      days,
      form,
      style,
      fc.boolean(),
      async (dates, [locale, order], dateStyle, told) => {
        const text = table(
          dates.map((date) => date.toLocaleDateString(locale, { dateStyle, timeZone: "UTC" })),
        );
        const { plan, error } = await read(text, { dir, choices: told ? { "date-order": order } : {} });
        const wasAsked = !told && error?.includes("--date-order");
        const expected = wasAsked ? [] : dates.map((date) => date.toISOString().slice(0, 10)).sort();
        expect(plan.season.map(({ date }) => date)).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 100 });
  });

  it.each([
    "year,month,day,vwc\n2024,3,1,20\n2024,3,2,21\n",
    "Year,DOY,Time,SWC (%)\n2024,61,1200,20\n2024,62,1200,21\n",
    "Day,Soil moisture\n2024-03-01,20\n2024-03-02,21\n",
    "Time,When,VWC\n12:00,2024-03-01,20\n12:00,2024-03-02,21\n",
    "2024-03-01,0.20\n2024-03-02,0.21\n",
    "station,lat,lon,date,Port1VW\nA,46.7,-117.1,2024-03-01,0.2\nA,46.7,-117.1,2024-03-02,0.21\nA,46.7,-117.1,2024-03-03,NA\n",
  ])("are found in %j", async (text) => expect(await seasonOf(text)).toEqual(fromMarch([20, 21])));

  it("are taken from a workbook's date cells", async () => {
    const cell = (day, hour) => ({
      value: new Date(Date.UTC(2024, 2, day, hour)),
      format: "dd/mm/yyyy hh:mm",
    });
    const bytes = await writeWorkbook([
      ["Datum", "Bodenfeuchte"],
      [cell(1, 23), 0.2],
      [cell(2, 0), 0.21],
    ]).toBuffer();
    expect((await importing({ "probe.xlsx": bytes })).plan.season).toEqual(fromMarch([20, 21]));
  });

  it("that read two ways are asked about, and an order that was worked out is reported", async () => {
    const text = table(["01/02/2024", "02/02/2024"]);
    expect((await read(text)).error).toMatch(
      /"01\/02\/2024" could be day\/month\/year or month\/day\/year.*--date-order/,
    );
    expect((await seasonOf(text, { choices: { "date-order": "mdy" } }))[0].date).toBe("2024-01-02");
    expect((await read(table(["01/02/2024", "13/02/2024"]))).notes).toContain("read as day/month/year");
  });

  it.each([
    [
      ["13/01/2024", "14/01/2024", "01/15/2024"],
      /Row 4: "01\/15\/2024" is not a date written day\/month\/year/,
    ],
    [["2023-02-27", "2023-02-28", "2023-02-29"], /Row 4: "2023-02-29" is not a date/],
    [["2024-03-01", "2024-03-02", ""], /Row 4: It has a water content but no date/],
    [["2024-03-01", "1954-03-02"], /from 1954-03-02 to 2024-03-01/],
    [[45292 + 336, "13/01/2024", "14/01/2024"], /swapped their day and month/],
  ])("%j are refused", async (dates, message) => expect((await read(table(dates))).error).toMatch(message));
});

describe("water content", () => {
  it.each([
    [["0.07", "0.29"], "theta"],
    [["0,07", "0,29"], "VWC (m³/m³)"],
    [["7%", "29 %"], "Water content"],
    [["6.91", "28.95"], "Soil moisture (%)"],
  ])("%j under %s is 7% and 29%", async (values, heading) => {
    expect(await seasonOf(column(values, heading))).toEqual(fromMarch([7, 29]));
  });

  it.each([
    "",
    "NA",
    "NaN",
    "-9999",
    "-999.0",
    "-99.9",
    "-1",
    "9999",
    "99.9",
    "7999",
    "0",
    "#DIV/0!",
    "-INF",
  ])("%j is a gap, and leaves the unit alone", async (code) => {
    const { plan, notes } = await read(column(["0.2", code, "0.3"]));
    expect(plan.season).toEqual(fromMarch([20, null, 30]));
    expect(notes).toContain("1 day has no reading");
  });

  it.each([
    [["0.31", "0.32", "3.3"], /Row 2: "0.31" .* may mix fractions/],
    [["NA", "-9999"], /None of its rows/],
  ])("%j is refused", async (values, message) => expect((await read(column(values))).error).toMatch(message));

  it.each(["-4", "140", "-888.88", "6553.5", "Logged"])("%j costs its own cell, with a note", async (bad) => {
    const { plan, notes } = await read(column(["0.31", bad, "0.33"]));
    expect(plan.season).toEqual(fromMarch([31, null, 33]));
    expect(notes).toMatch(/row 3: .* no reading/);
  });

  it("is the wettest of a day's readings and depths, unless a column is chosen", async () => {
    const text =
      "time,VWC 10 cm,VWC 30 cm,VWC flag,Temp\n2024-03-01 06:00,20,25,50,60\n2024-03-01 18:00,31,26,50,60\n2024-03-02 06:00,22,27,50,60\n";
    expect(await seasonOf(text)).toMatchObject(fromMarch([31, 27]));
    expect(await seasonOf(text, { columns: { vwc: "VWC 30 cm" } })).toMatchObject(fromMarch([26, 27]));
  });

  it("is not taken from a tensiometer, unless the user vouches for the unit", async () => {
    const text = column([12, 14], "Soil moisture (cb)");
    expect((await read(text)).error).toMatch(/a suction, not a water content/);
    expect(await seasonOf(text, { units: { vwc: "%" } })).toEqual(fromMarch([12, 14]));
  });

  it("is not taken from a column that is headed as something else", async () => {
    expect((await read(column([12, 14], "Temperature"))).error).toMatch(/only "Temperature".*--column vwc=/);
  });
});

describe("soils", () => {
  const expected = [...fromMarch([30], "Clay"), ...fromMarch([20, 21], "Silt")];
  it.each([
    "date,Silt,Clay\n2024-03-01,20,30\n2024-03-02,21,\n",
    "date,VWC silt (m3/m3),clay_pct\n2024-03-01,0.2,30\n2024-03-02,0.21,-999\n",
    "soil,date,vwc\nsilt,2024-03-01,20\nCLAY,2024-03-01,30\nSilt,2024-03-02,21\n",
  ])("have their own series in %j", async (text) => expect(await seasonOf(text)).toEqual(expected));

  it("that the plan lacks are named", async () => {
    expect((await read("date,soil,vwc\n2024-03-01,Sil,20\n")).error).toMatch(
      /no soil "Sil". Did you mean "Silt"/,
    );
    const { plan, notes } = await read("date,Silt,Silt loam\n2024-03-01,20,30\n2024-03-02,21,30\n");
    expect(plan.season).toEqual(fromMarch([20, 21], "Silt"));
    expect(notes).toContain('no such soil: "Silt loam"');
  });
});

it("adds to the plan's season, replaces its days, and warns of a wetter one", async () => {
  const farm = { ...WET_FARM, season: fromMarch([10, 11, null, 13]) };
  const { plan, notes } = await read(column(["", 21, 45]), { into: farm });
  expect(plan.season).toEqual(fromMarch([10, 21, 45, 13]));
  expect(notes).toMatch(/1 value was replaced[^]*wetter than the plan's "wet"/);
});

it.each([
  ["nodes", "name,lat,lon,date,vwc\nA,46.7,-117.1,2024-03-01,20\nB,46.8,-117.1,2024-03-02,21\n"],
  ["soil", "profile,date,top (cm),bottom (cm),sand,clay,vwc\nP,2024-03-01,0,30,20,20,25\n"],
])("leaves dated %s to their own importer", async (kind, text) => {
  expect((await read(text)).parts.map((part) => part.kind)).toEqual([kind]);
});

it.each([
  "Probe 4\nDate;VWC Silt (m3/m3);Clay\n13.02.2024 06:00;0,31;33\n14.02.2024;-999;34,5\n5 Mar 2024;0,3;\n",
  "year,doy,soil,vwc\n2024,61,Silt,20\n2024,366,Clay,21.5\n",
  "timestamp,theta\n45356.5,0.2\n1709600000,0.3\n2024-03-07T10:00Z,0.25\n",
])("survives any damage to %j", async (text) => {
  const dir = scratchDir();
  expect((await read(text, { dir })).error).toBeUndefined();
  const piece = fc.constantFrom(
    ...',;/\t\n"-.:T09 %',
    "",
    "1e999",
    "NaN",
    "__proto__",
    "99999999999999999",
    "Mar",
  );
  const cuts = fc.array(fc.tuple(fc.nat(text.length), fc.nat(5), piece), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(cuts, async (all) => {
    const damaged = all.reduce(
      (now, [at, length, put]) => now.slice(0, at) + put + now.slice(at + length),
      text,
    );
    const { error, plan, notes } = await read(damaged, { dir, kind: "season" });
    expect(error === undefined).toBe(plan.season.length > 0);
    expect(`${error ?? ""} ${notes}`.replace(/"[^"]*"/g, "")).not.toMatch(/undefined|NaN|\[object|Invalid/);
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.MUTATION_RUNS ?? 100) });
});
