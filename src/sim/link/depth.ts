/** How far from its planned depth a node may well end up. */
export const DEPTH_TOLERANCE_M = 0.05;
const SCAN_STEP_M = 0.01;

/**
 * The depths to try within the tolerance of `depthM`: every centimetre, and both sides of each layer
 * boundary, since the loss jumps there and ripples in between.
 */
export function depthsNear(layers: readonly { bottomM: number }[], depthM: number): number[] {
  const steps = Math.round(DEPTH_TOLERANCE_M / SCAN_STEP_M);
  const depthsM = Array.from({ length: 2 * steps + 1 }, (_, i) =>
    Math.max(0, depthM + (i - steps) * SCAN_STEP_M),
  );
  for (const { bottomM } of layers.slice(0, -1))
    if (Math.abs(bottomM - depthM) <= DEPTH_TOLERANCE_M + 1e-9) depthsM.push(bottomM, bottomM + 1e-6);
  return depthsM;
}
