import { describe, expect, it } from "vitest";
import { uniformStream } from "../../../src/sim/base/random.ts";
import { surfaceFromPoints } from "../../../src/sim/geo/surface/surface.ts";
import { Terrain } from "../../../src/sim/link/path/terrain.ts";
import { at } from "../../support/ground.ts";
import { drivePasses, normalStream, rollingM } from "../../support/passes.ts";

function surfaceOf(given) {
  const points = [...given];
  const [lon, lat, heightM] = ["lon", "lat", "heightM"].map((key) =>
    Float64Array.from(points, (each) => each[key]),
  );
  const surface = surfaceFromPoints({ lon, lat, heightM });
  const terrain = new Terrain([{ id: "", name: "", crs: "+proj=longlat +datum=WGS84", ...surface.grid }]);
  const heightAt = (x, y) => terrain.elevationM(terrain.place(at(x, y)));
  /** Over the inside of the field. A shift of the whole surface changes no link, so it is left out. */
  const errorAgainst = (truthM) => {
    const errorsM = [];
    for (let x = 25; x < 325; x += 3.7)
      for (let y = 25; y < 375; y += 4.3) errorsM.push(heightAt(x, y) - truthM(x, y));
    const meanM = errorsM.reduce((a, b) => a + b) / errorsM.length;
    const sizesM = errorsM.map((errorM) => Math.abs(errorM - meanM));
    return { rmsM: Math.hypot(...sizesM) / Math.sqrt(sizesM.length), worstM: Math.max(...sizesM), meanM };
  };
  return { ...surface, heightAt, errorAgainst };
}

describe("passes over known ground", () => {
  it("give that ground, up to two pass widths beyond them", () => {
    const surface = surfaceOf(drivePasses(at, rollingM));
    expect(surface).toMatchObject({ cellM: 4, spikes: 0, passes: 30, lagM: 0 });
    expect(surface.spacingM).toBeCloseTo(12, 1);
    expect(surface.noiseM).toBeLessThan(0.02);
    const { worstM, meanM } = surface.errorAgainst(rollingM);
    expect(worstM + Math.abs(meanM)).toBeLessThan(0.03);
    expect(Math.abs(surface.heightAt(-20, 200) - rollingM(-20, 200))).toBeLessThan(0.5);
    expect([surface.heightAt(-28, 200), surface.heightAt(100, 428)]).toEqual([NaN, NaN]);
  });

  it("leave a gap where more than four widths were not driven", () => {
    const inPond = ({ lat, lon }) =>
      lon > at(120).lon && lon < at(220).lon && lat > at(0, 150).lat && lat < at(0, 250).lat;
    const { heightAt } = surfaceOf([...drivePasses(at, rollingM)].filter((point) => !inPond(point)));
    expect(heightAt(170, 200)).toBeNaN();
    expect(heightAt(130, 200)).toBeCloseTo(rollingM(130, 200), 0);
  });

  it.each([0.05, 0.3, 1])("show a noise of %s m", (sdM) => {
    const noise = normalStream(1, sdM);
    const { noiseM, spikes } = surfaceOf(drivePasses(at, (x, y) => rollingM(x, y) + noise()));
    expect(noiseM / sdM).toBeCloseTo(1, 0.7);
    expect(spikes).toBeLessThan(5);
  });

  it("lose their spikes, alone and in runs, and points far astray", () => {
    const [random, noise] = [uniformStream(2), normalStream(3, 0.03)];
    const points = [...drivePasses(at, (x, y) => rollingM(x, y) + noise())];
    for (let count = 0; count < 60; count++) {
      const [first, jumpM] = [
        100 * count + Math.floor(80 * random()),
        (random() < 0.5 ? -1 : 1) * (1 + 20 * random()),
      ];
      for (const point of points.slice(first, first + 1 + (count % 4))) point.heightM += jumpM;
    }
    const strays = [
      { ...at(40_000, 900), heightM: 310 },
      { lat: 1, lon: 2, heightM: 5 },
    ];
    const surface = surfaceOf([...points, ...strays]);
    expect(surface.errorAgainst(rollingM).worstM).toBeLessThan(0.2);
    expect(surface.strays).toBe(2);
  });

  it("are levelled against each other", () => {
    const offsetsM = Array.from({ length: 30 }, normalStream(4, 0.4));
    const surface = surfaceOf(drivePasses(at, (x, y, pass) => rollingM(x, y) + offsetsM[pass]));
    const stepsM = offsetsM.slice(4, -4).map((_, pass) => {
      const x = 12 * (pass + 4);
      return (
        surface.heightAt(x, 200) - surface.heightAt(x - 12, 200) - rollingM(x, 200) + rollingM(x - 12, 200)
      );
    });
    // As logged, neighbours differ by 0.4 × √2 m.
    expect(Math.hypot(...stepsM) / Math.sqrt(stepsM.length)).toBeLessThan((0.4 * Math.SQRT2) / 4);
    expect(surface.noiseM / surface.errorAgainst(rollingM).rmsM).toBeGreaterThan(0.5);
  });

  it("are levelled across a jump between two days, and across the antenna's lead", () => {
    const noise = normalStream(5, 0.03);
    const days = surfaceOf(drivePasses(at, (x, y, pass) => rollingM(x, y) + noise() + (pass >= 18 ? 2 : 0)));
    expect(days.errorAgainst(rollingM).worstM).toBeLessThan(0.15);
    const led = surfaceOf(drivePasses(at, (x, y, pass) => rollingM(x, y + (pass % 2 ? -6 : 6)) + noise()));
    expect(led.lagM).toBeCloseTo(6, 0);
    expect(led.errorAgainst(rollingM).worstM).toBeLessThan(0.15);
  });

  it.each([
    ["a bank across them", (x, y) => 1.2 * Math.exp(-(((y - 200) / 5) ** 2))],
    ["a ridge along them", (x) => 1.2 * Math.exp(-(((x - 180) / 25) ** 2))],
    ["swells along them", (x) => 1.2 * Math.cos(((x - 180) / 100) * 2 * Math.PI)],
  ])("keep %s", (_, riseM) => {
    const noise = normalStream(6, 0.02);
    const { heightAt } = surfaceOf(drivePasses(at, (x, y) => 300 + riseM(x, y) + noise()));
    expect(heightAt(180, 200)).toBeGreaterThan(301);
  });
});

it("makes terrain of scattered points, without their spikes", () => {
  const random = uniformStream(7);
  const points = Array.from({ length: 1500 }, (_, index) => {
    const [x, y] = [350 * random(), 400 * random()];
    return { ...at(x, y), heightM: rollingM(x, y) + (index % 100 === 50 ? 15 : 0) };
  });
  const surface = surfaceOf(points);
  expect(surface).toMatchObject({ passes: 0, spikes: 15 });
  expect(surface.errorAgainst(rollingM).rmsM).toBeLessThan(0.05);
});

it.each([
  [[at(0), at(10), at(10, 10)], /at least 4 points/],
  [[0, 10, 20, 30, 40].map((x) => at(x)), /one line/],
  [[at(0), at(5000), at(0, 5000), at(5000, 5000)], /5 km apart/],
])("refuses points that give no surface: %#", (places, message) => {
  expect(() => surfaceOf(places.map((place) => ({ ...place, heightM: 300 })))).toThrow(message);
});
