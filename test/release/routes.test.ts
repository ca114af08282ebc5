import { createCanvas } from "@napi-rs/canvas";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { startHost } from "../support/cli.ts";
import { scratchDir } from "../support/scratch.ts";
import { startSoilServer } from "../support/soilgrids.ts";
import { BIN, copyProject, expectReleasedShape, recorded } from "./release.ts";

const CHART = {
  title: "DER",
  x: { label: "Depth (m)" },
  y: { label: "DER" },
  lines: [{ label: "Wet", points: [0, 1].map((x) => ({ x, y: x })) }],
};
const DEEPEN = [{ kind: "update", list: "nodes", names: ["H2"], values: { depthM: 0.5 } }];
const EXPORTS = ["csv", "geojson", "gpkg", "gpx", "html", "json", "kml", "pdf", "png", "xlsx"];

/** Serves one tile at every address on loopback, and returns the address pattern. */
async function startTileServer() {
  const tile = createCanvas(256, 256).toBuffer("image/png");
  const server = createServer((_request, response) => response.end(tile)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/{z}/{x}/{y}.png`;
}

it("accepts a released request on every released route, and answers with the released keys", async () => {
  const home = scratchDir();
  const path = copyProject(home);
  const savedBytes = readFileSync(path);
  const host = await startHost(home, path, {}, BIN);
  onTestFinished(() => host.stop());

  const called = new Set<string>();
  async function pin(route: string, request: unknown = {}) {
    const answer = await host.call(route, request).catch((error) => {
      throw new Error(`${route} refused ${JSON.stringify(request)}: ${error.message}`);
    });
    expectReleasedShape("routes.json", route, answer);
    called.add(route);
    return answer;
  }
  async function upload(name: string, body: BodyInit) {
    return (await (await host.request(`/api/upload?name=${name}`, { method: "POST", body })).json()).result;
  }

  // Reading and calculating.
  await pin("about");
  const { open, revision } = await pin("state");
  await pin("evaluate", { scenario: "Main" });
  await pin("linkDetail", { node: "H1", gateway: "Yard", changes: DEEPEN });
  await pin("coverage", { layer: "margin", maxCells: 400, radiusM: 200, changes: DEEPEN });
  await pin("compare", { first: "Main", second: "Tall mast" });
  await pin("differenceMap", { first: "Main", second: "Tall mast", ownProbes: true });
  await pin("advise", { node: "Well", units: "us" });
  await pin("depthLimit", { node: "H1" });
  await pin("optimize", { targetPct: 100, sites: "edges", keepExisting: false, maxCandidates: 60 });
  await pin("design", { targetPct: 100, sites: "edges", maxCandidates: 60 });
  await pin("layout", { by: "field", amount: 9 });
  await pin("fieldCoverage");
  await pin("season");
  await pin("compareMeasurements");
  await pin("calibrate");
  await pin("terrainFacts");
  await pin("reliefTile", { zoom: 12, x: 921, y: 1529 });

  // Studies and files.
  await pin("sweep", { variations: [{ key: "nodes.depthM", values: [0.2, 0.4] }], runs: 2 });
  await pin("drawChart", { chart: CHART, look: { widthPx: 400, heightPx: 300, dark: true } });
  await pin("saveChart", { chart: CHART, name: "chart" });
  await pin("saveSeason", { by: "day" });
  await pin("paperClaims");
  const { plan, csv, svg } = await pin("paperFigure", { number: 1 });
  await pin("savePaper", { figures: [1, 5, 7, 8, 9].map((number) => ({ number, plan, csv, svg })) });
  const saved = await pin("saveStudyFile", { name: "table", extension: "csv", text: "a,b" });
  expect(await (await host.request(saved.downloads[0].url)).text()).toBe("a,b");
  const formats = await pin("exportFormats");
  expect(formats.map(({ extension }) => extension)).toEqual(expect.arrayContaining(EXPORTS));
  await pin("export", { extension: "geojson", units: "us", paper: "Letter" });
  await pin("previewDocument", { document: "proposal" });
  await pin("setUserValue", { key: "hardware", value: { a: 1 }, before: null });
  await pin("userValue", { key: "hardware" });

  // Editing and importing.
  const edited = await pin("edit", { label: "Deepen", changes: DEEPEN, revision });
  await pin("undo", { revision: edited.revision });
  await pin("redo");
  const uploads = [await upload("nodes.csv", "name,lat,lon,depth\nN1,41.4121,-98.9881,30\n")];
  const preview = await pin("previewImport", { uploads, options: { kind: "nodes", units: { depth: "cm" } } });
  await pin("commitImport", { id: preview.id });
  await pin("discardImport");
  await pin("releaseUploads", { ids: uploads });

  // Maps. Every source points at the local server.
  const address = await startTileServer();
  const addresses = {
    street: address,
    imagery: address,
    terrain: address,
    soilgrids: (await startSoilServer()).address,
  };
  const custom = { customAddress: address, customMaxZoom: 3, customOffline: true };
  await pin("setPreferences", { onlineMaps: { enabled: true, addresses, ...custom } });
  await pin("onlineMaps");
  await pin("checkTileAddress", { address });
  await pin("estimateOffline", { sources: ["custom"], marginM: 0 });
  await pin("takeOffline", { sources: ["custom"], marginM: 0 });
  expect((await host.request("/api/tiles/online/custom/0/0/0")).status).toBe(200);
  const events = (await host.request("/api/events")).body!.getReader();
  const [firstLine] = Buffer.from((await events.read()).value!)
    .toString()
    .split("\n");
  expect(JSON.parse(firstLine)).toMatchObject({ type: "revision", revision: expect.any(Number) });
  await events.cancel();

  await pin("estimateSoilFetch");
  await pin("fetchSoils");

  // Projects.
  await pin("showScenario", { name: "Tall mast" });
  await pin("saveProjectAs");
  await pin("createProject", { name: "New", region: "EU868", example: false });
  await pin("openUploadedProject", { id: await upload("sent.loamlink", savedBytes) });
  await pin("listProjects");
  await pin("openProject", { path: open.path });
  // Only the example farm comes with logs.
  await host.call("createProject", { name: "Example", example: true });
  await pin("health");
  const identify = { kind: "update", list: "nodes", names: ["H1"], values: { devEui: "0011223344556677" } };
  await host.call("edit", { label: "Identify", changes: [identify] });
  const keys = `DevEUI,JoinEUI,AppKey\n${identify.values.devEui},${"0".repeat(16)},${"A1".repeat(16)}\n`;
  await pin("handOver", { server: "tts", keysId: await upload("keys.csv", keys) });
  await pin("closeProject");

  expect(called).toEqual(new Set(recorded("routes.json").map(({ key }) => key)));
  expect(called.size).toBe(54);
});
