const STEPS_PER_E_FOLD = 24;
/** Enough for any distance on earth. */
const STEPS = 18 * STEPS_PER_E_FOLD;

/** Where a distance falls in a table, as a fractional index. Losses are nearly straight lines over it. */
export const stepOf = (distanceM: number) => STEPS_PER_E_FOLD * Math.log(1 + distanceM);
export const distanceAtM = (step: number) => Math.expm1(step / STEPS_PER_E_FOLD);

/** A smooth function of distance, computed only at the steps that are asked for, and interpolated. */
export class DistanceTable {
  private readonly values = new Float64Array(STEPS).fill(NaN);
  private readonly compute: (distanceM: number) => number;

  constructor(compute: (distanceM: number) => number) {
    this.compute = compute;
  }

  at(step: number): number {
    const { values } = this;
    const i = step | 0;
    if (Number.isNaN(values[i] + values[i + 1])) this.fill(i);
    return values[i] + (values[i + 1] - values[i]) * (step - i);
  }

  private fill(first: number): void {
    for (const i of [first, first + 1])
      if (Number.isNaN(this.values[i])) this.values[i] = this.compute(distanceAtM(i));
  }
}
