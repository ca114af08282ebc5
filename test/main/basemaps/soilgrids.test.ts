import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { SoilGridsClient, soilPlaces } from "../../../src/main/basemaps/online/soilgrids.ts";
import { consentedSoilAddress } from "../../../src/main/basemaps/online/sources.ts";
import { TileCache } from "../../../src/main/basemaps/online/tile-cache.ts";
import { Cancelled } from "../../../src/sim/base/errors.ts";
import { contains } from "../../../src/sim/geo/boundary.ts";
import { at, box } from "../../support/ground.ts";
import { scratchDir } from "../../support/scratch.ts";
import { startSoilServer } from "../../support/soilgrids.ts";

const PERIOD_MS = 300;
const placesOf = (count) => Array.from({ length: count }, (_, index) => at(300 * index));

async function setUp() {
  const server = await startSoilServer();
  const cache = new TileCache(join(scratchDir(), "cache.sqlite"));
  onTestFinished(() => cache[Symbol.dispose]());
  const client = new SoilGridsClient(cache, { calls: 5, periodMs: PERIOD_MS });
  const fetchAll = (count, { signal } = new AbortController(), progress = () => {}) =>
    client.fetchAll(server.address, placesOf(count), { signal, progress });
  return { server, fetchAll };
}

it("has no address until online maps are on", () => {
  expect(() => consentedSoilAddress({})).toThrow(/Online maps are off/);
});

it("asks about every field, and about no more than twenty places on a large one", () => {
  const ring = {
    type: "Polygon",
    coordinates: [box(0, 0, 200, 200), box(20, 20, 180, 180)].flatMap(({ coordinates }) => coordinates),
  };
  expect(soilPlaces([{ boundary: ring }]).map((place) => contains(ring, place))).toEqual([true]);
  expect(soilPlaces([{ boundary: box(0, 0, 500, 500) }])).toHaveLength(4);
  expect(soilPlaces([{ boundary: box(0, 0, 9000, 9000) }]).length).toBeLessThanOrEqual(20);
  expect(
    soilPlaces(Array.from({ length: 30 }, (_, i) => ({ boundary: box(0, 900 * i, 800, 900 * i + 800) }))),
  ).toHaveLength(30);
});

it("never sends a sixth call within the period, also across a cancel and a resume", async () => {
  const { server, fetchAll } = await setUp();
  const controller = new AbortController();
  const startedAtMs = Date.now();
  await expect(fetchAll(12, controller, (share) => share > 0.3 && controller.abort())).rejects.toThrow(
    Cancelled,
  );
  expect(await fetchAll(12)).toHaveLength(12);
  expect(server.requests).toHaveLength(12);
  for (const [index, { atMs }] of server.requests.entries())
    expect(atMs - startedAtMs).toBeGreaterThanOrEqual(PERIOD_MS * Math.floor(index / 5));
  expect(server.requests[0].query.getAll("property")).toEqual([
    "clay",
    "sand",
    "silt",
    "bdod",
    "wv0033",
    "wv1500",
  ]);
});

it("waits when it is told to, and tries again after a fault", async () => {
  const { server, fetchAll } = await setUp();
  const answers = [{ status: 500 }, { status: 429, headers: { "retry-after": "1" } }];
  server.answer = () => answers.shift();
  await fetchAll(1);
  expect(server.requests[2].atMs - server.requests[1].atMs).toBeGreaterThanOrEqual(1000);
});

it.each([
  [{ status: 404 }, /HTTP 404/, 1],
  [{ status: 503 }, /HTTP 503/, 3],
  [{ status: 429, headers: { "retry-after": "3600" } }, /Try again in 60 min/, 1],
  [{ body: "<html>Sign in</html>" }, /wants you to sign in/, 1],
])("stops after %j", async (answer, message, calls) => {
  const { server, fetchAll } = await setUp();
  server.answer = () => answer;
  await expect(fetchAll(3)).rejects.toThrow(message);
  expect(server.requests).toHaveLength(calls);
});
