import { insertInOrder, type Stretch } from "../../geo/outlines.ts";
import type { Cover } from "./covers.ts";
import type { Profile } from "./profile.ts";

/**
 * The loss along `insideM` metres of canopy, after Recommendation ITU-R P.833. Its figures are for woodland
 * near 450 and 900 MHz, so for crops it is an estimate. Other frequencies take the nearer pair.
 */
export function vegetationLossDb(insideM: number, frequencyMHz: number): number {
  const low = frequencyMHz < 675;
  const dbPerM = low ? 0.12 : 0.17;
  const maxDb = low ? 18 : 26.5;
  return maxDb * (1 - Math.exp((-insideM * dbPerM) / maxDb));
}

type Canopy = Stretch<Cover>;

/** The share of the whole path, between `start` and `end`, on which the ray is under a canopy's top. */
function shareUnder(profile: Profile, mastM: number, nodeM: number, { item, start, end }: Canopy): number {
  const { intervals, reliefM } = profile;
  const fallM = mastM - nodeM;
  const topM = item.heightM - mastM;
  let under = 0;
  let from = start;
  let fromM = profile.reliefAt(start) + topM + fallM * start;
  for (let i = Math.floor(start * intervals) + 1; from < end; i++) {
    const to = Math.min(end, i / intervals);
    const toM = (to < end ? reliefM[i] : profile.reliefAt(end)) + topM + fallM * to;
    if (fromM >= 0 && toM >= 0) under += to - from;
    else if (fromM > 0 || toM > 0) under += ((to - from) * Math.max(fromM, toM)) / Math.abs(toM - fromM);
    from = to;
    fromM = toM;
  }
  return under;
}

/** Where canopies overlap, as a tree belt does a crop, only the tallest counts. */
function keepTallest(canopies: readonly Canopy[]): Canopy[] {
  const cuts: number[] = [];
  for (const { start, end } of canopies) {
    insertInOrder(cuts, start);
    insertInOrder(cuts, end);
  }
  const pieces: Canopy[] = [];
  for (let i = 1; i < cuts.length; i++) {
    const start = cuts[i - 1];
    const end = cuts[i];
    let item: Canopy["item"] | undefined;
    for (const canopy of canopies)
      if (canopy.start <= start && canopy.end >= end && canopy.item.heightM > (item?.heightM ?? 0))
        item = canopy.item;
    if (item && start < end) pieces.push({ item, start, end });
  }
  return pieces;
}

/** The length of the straight ray, from the mast's top to `nodeM` above the ground, that is below treetop or crop. */
export function insideCanopyM(
  profile: Profile,
  mastM: number,
  nodeM: number,
  canopies: readonly Canopy[],
): number {
  let share = 0;
  for (const canopy of canopies.length > 1 ? keepTallest(canopies) : canopies)
    share += shareUnder(profile, mastM, nodeM, canopy);
  return share * profile.distanceM;
}

/** The same length, for each crop or belt that has any of it, in the order that the ray from the mast meets them. */
export function insideEachM(profile: Profile, mastM: number, nodeM: number, canopies: readonly Canopy[]) {
  const lengthsM = new Map<Cover, number>();
  for (const canopy of keepTallest(canopies)) {
    const lengthM = shareUnder(profile, mastM, nodeM, canopy) * profile.distanceM;
    if (lengthM > 0) lengthsM.set(canopy.item, (lengthsM.get(canopy.item) ?? 0) + lengthM);
  }
  return lengthsM;
}
