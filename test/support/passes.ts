import { uniformStream } from "../../src/sim/base/random.ts";
import type { LatLon } from "../../src/sim/geo/geodesy.ts";

/** Rolling ground, 300 m above the sea. */
export const rollingM = (x: number, y: number) =>
  300 + 6 * Math.sin(x / 70) + 4 * Math.cos(y / 55) * Math.cos(x / 120);

/** Normal draws of a standard deviation, by Box and Muller's method. */
export function normalStream(seed: number, sd: number) {
  const random = uniformStream(seed);
  return () => sd * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A machine's log, driven north and south from the origin of `at`. */
export function* drivePasses(
  at: (x: number, y: number) => LatLon,
  heightAt: (x: number, y: number, pass: number) => number,
  { passes = 30, widthM = 12, lengthM = 400, stepM = 2 } = {},
) {
  for (let pass = 0; pass < passes; pass++)
    for (let alongM = 0; alongM <= lengthM; alongM += stepM) {
      const [x, y] = [pass * widthM, pass % 2 ? lengthM - alongM : alongM];
      yield { ...at(x, y), heightM: heightAt(x, y, pass) };
    }
}
