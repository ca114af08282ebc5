import { zipSync } from "fflate";
import { writeOds } from "hucre/ods";
import { describe, expect, it } from "vitest";
import { resolveCrs } from "../../../src/main/formats/crs.ts";
import { caseFile } from "../../support/import-cases.ts";
import { collection, importing, square } from "../../support/importing.ts";

const bytes = (text) => new TextEncoder().encode(text);
const GML = '<?xml version="1.0"?><ogr:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2"/>';
const PROBE = { name: "Süd 1", lat: 46.781, lon: -117.081, depthM: 0.45 };

describe("workbooks", () => {
  it("reads .ods", async () => {
    const rows = [
      ["Name", "Lat", "Lon", "Depth (cm)"],
      ["Süd 1", 46.781, -117.081, 45],
    ];
    const { plan } = await importing({ "probes.ods": await writeOds({ sheets: [{ name: "A", rows }] }) });
    expect(plan.nodes).toMatchObject([PROBE]);
  });

  it("reads .xls, with a time as the interval", async () => {
    expect((await importing([caseFile("probes.xls")])).plan.nodes).toMatchObject([
      { ...PROBE, intervalS: 900 },
    ]);
  });
});

describe("formats that are not read", () => {
  it.each([
    ["fields.gml", GML, /is GML.*ogr2ogr/],
    ["wfs.xml", GML, /is GML/],
    ["download", bytes("PAR1\x15\x04\x15"), /is GeoParquet/],
    [
      "farm.zip",
      zipSync({ "farm.gdb/a1.gdbtable": bytes("\x03\0"), "farm.gdb/gdb": bytes("\x05\0") }),
      /is a File Geodatabase/,
    ],
    ["farm.agsetup", zipSync({ "a.bin": bytes("\0") }), /machine's display.*shapefile/],
    ["Setup.zip", zipSync({ "MasterData.xml": bytes("<SetupFile/>") }), /machine's display/],
  ])("says what %s is and how to convert it", async (name, content, message) => {
    const { error, parts } = await importing({ [name]: content });
    expect(error).toMatch(message);
    expect(parts.length).toBeLessThan(2);
  });

  it("passes over one beside something that can be read", async () => {
    const zip = zipSync({ "a.gml": bytes(GML), "a.geojson": bytes(JSON.stringify(collection([square()]))) });
    expect((await importing({ "both.zip": zip })).plan.fields).toHaveLength(1);
  });

  const deep = `${"[".repeat(50_000)}${"]".repeat(50_000)}`;
  it.each([`{"type":"Feature","properties":${deep}}`, `{"format":1,"nodes":${deep}}`])(
    "refuses JSON that is nested too deeply",
    async (text) => expect((await importing({ "deep.json": text })).error).toMatch(/nested more than 100/),
  );
});

describe("a coordinate system's name", () => {
  it.each([
    ["UTM 11N", 32611],
    ["utm zone 33 south", 32733],
    ["UTM32U", 32632],
    ["NAD83 / UTM zone 11N", 26911],
    ["NAD_1983_UTM_Zone_11N", 26911],
    ["ETRS89 UTM 32", 25832],
    ["NAD83(HARN) UTM 11N", 3741],
    ["British National Grid", 27700],
    ["RD New", 28992],
    ["Lambert-93", 2154],
  ])("%s is EPSG:%i", async (name, epsg) => expect((await resolveCrs(name)).epsg).toBe(epsg));

  it.each([
    ["UTM 11", /11N .* or .*11S/],
    ["Washington South", /could be/],
    ["UTM 11S", /band S/],
  ])("%s is in doubt", (name, message) =>
    expect(resolveCrs(name, { x: 4e5, y: 3.8e6 })).rejects.toThrow(message),
  );
});

it("misses a plan's terrain only when it did not come along", async () => {
  const plan = { "plan.json": { format: 1, terrain: "gis/dem.asc", nodes: [PROBE] } };
  const dem = "ncols 2\nnrows 2\nxllcorner -117.082\nyllcorner 46.78\ncellsize 0.001\n780 781\n782 783\n";
  expect((await importing(plan)).notes).toMatch(/terrain .* was not read/);
  const { notes, project } = await importing({ ...plan, "dem.asc": dem });
  expect([notes.includes("not read"), project.assets.length]).toEqual([false, 1]);
});
