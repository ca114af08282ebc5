/** The ground under a march, a point for each step. Point 0 is under the source. One instance serves many. */
export class Ray {
  steps = 0;
  /** The last point that lies on the terrain. */
  knownSteps = 0;
  /** Elevations. */
  groundM = new Float64Array(0);
  /** The height of the building at each point, or 0. */
  roofM = new Float64Array(0);
  private tautM = new Float64Array(0);
  /** The points that the taut string touches. */
  private touched = new Int32Array(0);

  /** Level and bare, until `groundM` is filled. */
  begin(steps: number): this {
    if (this.groundM.length <= steps) {
      this.groundM = new Float64Array(2 * steps + 1);
      this.roofM = new Float64Array(2 * steps + 1);
      this.tautM = new Float64Array(2 * steps + 1);
      this.touched = new Int32Array(2 * steps + 1);
    }
    this.steps = steps;
    this.groundM.fill(0, 0, steps + 1);
    this.roofM.fill(0, 0, steps + 1);
    return this;
  }

  /** Stands a building on every point from `start` to `end`, counted in steps, or else on the nearest. */
  addBuilding(start: number, end: number, heightM: number): void {
    let [first, last] = [Math.ceil(start - 1e-3), Math.floor(end + 1e-3)];
    if (first > last) first = last = Math.round((start + end) / 2);
    for (let i = first; i <= Math.min(this.steps, last); i++)
      this.roofM[i] = Math.max(this.roofM[i], heightM);
  }

  /** From the lowest ground to the highest roof, measured from the straight line between the ends. */
  reliefM(): number {
    const { groundM, roofM, steps } = this;
    const riseM = (groundM[steps] - groundM[0]) / steps;
    let lowestM = 0;
    let highestM = 0;
    for (let i = 0; i <= steps; i++) {
      const aboveM = groundM[i] - groundM[0] - riseM * i;
      if (aboveM < lowestM) lowestM = aboveM;
      if (aboveM + roofM[i] > highestM) highestM = aboveM + roofM[i];
    }
    return highestM - lowestM;
  }

  /** How high above each point a string would pass, pulled taut over the ground and its roofs. The next call overwrites it. */
  tautHeightsM(): Float64Array {
    const { groundM, roofM, steps, tautM, touched } = this;
    let last = -1;
    for (let i = 0; i <= steps; i++) {
      tautM[i] = groundM[i] + roofM[i];
      for (; last > 0; last--) {
        const before = touched[last - 1];
        const at = touched[last];
        if ((tautM[at] - tautM[before]) * (i - before) > (tautM[i] - tautM[before]) * (at - before)) break;
      }
      touched[++last] = i;
    }
    for (let span = 0; span < last; span++) {
      const from = touched[span];
      const to = touched[span + 1];
      const riseM = (tautM[to] - tautM[from]) / (to - from);
      for (let i = from + 1; i < to; i++) tautM[i] = tautM[from] + riseM * (i - from);
    }
    for (let i = 0; i <= steps; i++) tautM[i] -= groundM[i];
    return tautM;
  }
}
