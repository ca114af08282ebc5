// The map's kernel compiles this file as AssemblyScript too, under the same rules as ../link/path/smooth-earth.ts.

const MEAN_RADIUS_M: number = 6_371_009;
const LENGTHENING_PER_M2: number = 1 / (24 * MEAN_RADIUS_M * MEAN_RADIUS_M);

/** The distance along the ground, from the parts of the straight chord. */
export function arcM(dx: number, dy: number, dz: number): number {
  const chord2 = dx * dx + dy * dy + dz * dz;
  return Math.sqrt(chord2) * (1 + chord2 * LENGTHENING_PER_M2);
}

/** The chord that `arcM` lengthens to this distance, within 2 mm up to 200 km. */
export function chordM(distanceM: number): number {
  return distanceM / (1 + distanceM * distanceM * LENGTHENING_PER_M2);
}
