import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import {
  checkNothingLost,
  estimate,
  fetchAll,
  planDownload,
} from "../../../src/main/basemaps/online/download.ts";
import {
  addressFault,
  consentedSource,
  onlineSettings,
  tileSources,
  tileUrl,
} from "../../../src/main/basemaps/online/sources.ts";
import { TileCache } from "../../../src/main/basemaps/online/tile-cache.ts";
import { TileClient } from "../../../src/main/basemaps/online/tile-client.ts";
import { stagedParts } from "../../../src/main/formats/staged-asset.ts";
import { run as packOffline } from "../../../src/main/jobs/tasks/pack-offline.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { Cancelled } from "../../../src/sim/base/errors.ts";
import { Terrain } from "../../../src/sim/link/path/terrain.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { scratchDir } from "../../support/scratch.ts";
import { planeHeightM, startTileServer } from "../../support/tile-server.ts";

const AREA = { west: -117.09, south: 46.775, east: -117.075, north: 46.785 };
const TILE = { zoom: 14, x: 2863, y: 5777 };
const { signal } = new AbortController();
const quietly = { signal, progress() {} };

async function setUp() {
  const server = await startTileServer();
  const cachePath = join(scratchDir(), "cache.sqlite");
  const cache = new TileCache(cachePath);
  onTestFinished(() => cache[Symbol.dispose]());
  const sourceOf = (id) =>
    consentedSource({ onlineMaps: { enabled: true, addresses: server.addresses } }, id);
  return { server, cachePath, client: new TileClient(cache, 1), sourceOf, imagery: sourceOf("imagery") };
}

describe("sources, which these tests never contact", () => {
  const custom = (customAddress, customOffline) =>
    tileSources(onlineSettings({ onlineMaps: { customAddress, customOffline } })).find(
      ({ id }) => id === "custom",
    );

  it.each([undefined, "yes", { enabled: "true" }, { enabled: false }])(
    "are off with the preference %j",
    (onlineMaps) => {
      expect(() => consentedSource({ onlineMaps }, "street")).toThrow(/Online maps are off/);
    },
  );

  it("may be saved only where the terms allow it", () => {
    const [street, imagery] = tileSources(onlineSettings({}));
    expect(() => planDownload(street, AREA)).toThrow(/terms do not allow/);
    expect(() => planDownload(imagery, { west: 11, south: 43, east: 11.1, north: 43.1 })).toThrow(
      /does not cover/,
    );
    expect(custom(street.address, true).offlineRefusal).toMatch(/terms do not allow/);
    expect(custom("http://127.0.0.1/{z}/{x}/{y}", false).offlineRefusal).toMatch(/First confirm/);
    expect(custom("http://127.0.0.1/{z}/{x}/{y}", true).offlineRefusal).toBeNull();
  });

  it("have web addresses with a place for each number", () => {
    expect(addressFault("file:///{z}/{x}/{y}")).toMatch(/https/);
    expect(addressFault("http://127.0.0.1/{z}/{x}")).toMatch(/must hold/);
    expect(tileUrl("/{z}/{y}/{x}/{-y}", { zoom: 3, x: 1, y: 2 })).toBe("/3/2/1/5");
  });

  it("give less detail for a large area, and no terrain finer than what was measured", () => {
    const [, imagery, terrain] = tileSources(onlineSettings({}));
    const deepest = (source, area) => planDownload(source, area).ranges.at(-1).zoom;
    expect(deepest(imagery, AREA)).toBe(16);
    expect(deepest(imagery, { west: -118, south: 46, east: -117, north: 47 })).toBe(14);
    expect(deepest(terrain, AREA)).toBe(13);
    expect(deepest(terrain, { ...AREA, west: 8, east: 8.01 })).toBe(12);
  });
});

describe("tiles for the map", () => {
  it("name the app, and are asked for once while they are fresh", async () => {
    const { server, client, imagery } = await setUp();
    expect(await client.view(imagery, TILE, signal)).toEqual(await client.view(imagery, TILE, signal));
    expect(server.requests).toMatchObject([{ path: "/imagery/14/2863/5777" }]);
    expect(server.requests[0].headers["user-agent"]).toMatch(/^Loamlink\/\d/);
  });

  it("are checked by their tag once expired, with no no-cache header, and kept when the signal goes", async () => {
    const { server, client, imagery } = await setUp();
    server.answer = ({ headers }) => ({
      status: headers["if-none-match"] ? 304 : 200,
      headers: { etag: '"a"', "cache-control": "max-age=0" },
    });
    const first = await client.view(imagery, TILE, signal);
    expect(await client.view(imagery, TILE, signal)).toEqual(first);
    expect(server.requests[1].headers["if-none-match"]).toBe('"a"');
    expect(Object.keys(server.requests[1].headers).filter((name) => /pragma|cache/.test(name))).toEqual([]);
    server.stop();
    expect(await client.view(imagery, TILE, signal)).toEqual(first);
    await expect(client.view(imagery, { ...TILE, x: 1 }, signal)).rejects.toThrow(/cannot be reached/);
  });

  it("come two at a time", async () => {
    const { server, client, imagery } = await setUp();
    server.answer = () => sleep(15);
    await Promise.all([1, 2, 3, 4, 5, 6].map((x) => client.view(imagery, { ...TILE, x }, signal)));
    expect([server.requests.length, server.mostOpen]).toEqual([6, 2]);
  });

  it.each([{ status: 404 }, { status: 204 }, { headers: { "blank-tile": "true" } }])(
    "are missing after %j",
    async (answer) => {
      const { server, client, imagery } = await setUp();
      server.answer = () => answer;
      expect(await client.view(imagery, TILE, signal)).toHaveLength(0);
    },
  );

  it("leave the cache oldest first, and a damaged cache starts afresh", () => {
    const path = join(scratchDir(), "cache.sqlite");
    writeFileSync(path, "not a database".repeat(100));
    using cache = new TileCache(path, 250);
    for (const url of ["a", "b", "c"])
      cache.put(url, { data: Buffer.alloc(100), etag: null, fetchedAtMs: 0, expiresAtMs: 0 });
    cache.trim();
    expect(["a", "b", "c"].filter((url) => cache.get(url))).toEqual(["b", "c"]);
  });
});

describe("a download", () => {
  it("waits as long as it is told to, and tries again after a fault", async () => {
    const { server, client, imagery } = await setUp();
    const answers = [{ status: 500 }, { status: 429, headers: { "retry-after": "1" } }];
    server.answer = () => answers.shift();
    await client.save(imagery, TILE, signal);
    expect(server.requests).toHaveLength(3);
    expect(server.requests[2].atMs - server.requests[1].atMs).toBeGreaterThanOrEqual(1000);
  });

  it.each([
    [{ status: 403 }, /refused the request \(HTTP 403\)/, 2],
    [{ status: 429, headers: { "retry-after": "3600" } }, /Try again in 60 min/, 2],
    [{ body: "<html>Sign in</html>" }, /wants you to sign in/, 2],
    [{ status: 502 }, /has a fault/, 8],
  ])("stops after %j", async (answer, message, mostRequests) => {
    const { server, client, imagery } = await setUp();
    server.answer = () => answer;
    await expect(fetchAll([planDownload(imagery, AREA)], client, quietly)).rejects.toThrow(message);
    expect(server.requests.length).toBeLessThanOrEqual(mostRequests);
  });

  it("resumes after a cancel without fetching again what had arrived", async () => {
    const { server, client, imagery } = await setUp();
    const download = planDownload(imagery, AREA);
    const controller = new AbortController();
    const progress = (fraction) => fraction > 0.5 && controller.abort();
    await expect(fetchAll([download], client, { signal: controller.signal, progress })).rejects.toThrow(
      Cancelled,
    );
    const { tiles, heldTiles } = estimate(download, client, AREA);
    expect(heldTiles).toBeGreaterThan(tiles / 2);
    expect(heldTiles).toBeLessThan(tiles);
    await fetchAll([download], client, quietly);
    expect(new Set(server.requests.map(({ path }) => path)).size).toBe(tiles);
    // One tile may have been on its way when the download was cancelled.
    expect(server.requests.length).toBeLessThanOrEqual(tiles + 1);
    expect(estimate(download, client, AREA).bytesToFetch).toBe(0);
  });

  it("asks again for tiles that were missing, and keeps a cached tile through a 404", async () => {
    const { server, client, imagery } = await setUp();
    const download = planDownload(imagery, AREA);
    server.answer = ({ zoom }) => (zoom > 8 ? { status: 404 } : undefined);
    await fetchAll([download], client, quietly);
    expect(estimate(download, client, AREA).heldTiles).toBe(1);
    server.answer = () => undefined;
    await fetchAll([download], client, quietly);
    expect(estimate(download, client, AREA).bytesToFetch).toBe(0);

    const other = { ...TILE, x: 1 };
    server.answer = () => ({ headers: { "cache-control": "max-age=0" } });
    const first = await client.view(imagery, other, signal);
    server.answer = () => ({ status: 404 });
    expect(await client.view(imagery, other, signal)).toEqual(first);
  });

  it.each(["imagery", "terrain"])("never replaces saved %s with less", async (id) => {
    const [before, after] = [await setUp(), await setUp()];
    const downloads = [planDownload(before.sourceOf(id), AREA)];
    await fetchAll(downloads, before.client, quietly);
    const { staged } = await packOffline(
      { downloads, cachePath: before.cachePath, scratchDir: scratchDir() },
      () => {},
    );
    using file = ProjectFile.create(join(scratchDir(), "farm.loamlink"), parsePlan({ format: 1 }), staged);

    const again = planDownload(after.sourceOf(id), AREA);
    const check = async () => {
      await fetchAll([again], after.client, quietly);
      await checkNothingLost(again, after.client, file, [staged[0].asset]);
    };
    after.server.answer = ({ zoom }) => (zoom > 8 ? { status: 404 } : undefined);
    await expect(check()).rejects.toThrow(/now lacks \d+ tiles? that the project has/);
    after.server.answer = () => undefined;
    await expect(check()).resolves.toBeUndefined();
  });

  it("becomes terrain with the right heights, and with gaps for missing tiles", async () => {
    const { server, client, cachePath, sourceOf } = await setUp();
    server.answer = ({ x }) => (x === 1432 ? { status: 404 } : undefined);
    const downloads = [planDownload(sourceOf("terrain"), { ...AREA, east: -117.05 })];
    await fetchAll(downloads, client, quietly);
    const { staged, warnings } = await packOffline(
      { downloads, cachePath, scratchDir: scratchDir() },
      () => {},
    );
    const [{ data }] = [...stagedParts(staged[0])];
    const terrain = new Terrain([
      { ...staged[0].asset.grid, elevationsM: new Float32Array(new Uint8Array(data).buffer) },
    ]);
    const spot = { lat: 46.7811, lon: -117.0828 };
    expect(terrain.elevationM(terrain.place(spot))).toBeCloseTo(planeHeightM(spot), 2);
    expect(terrain.elevationM(terrain.place({ ...spot, lon: -117.055 }))).toBeNaN();
    expect(warnings).toEqual([expect.stringMatching(/lacks \d of \d tiles/)]);
  });
});
