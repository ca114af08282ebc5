import { InputError } from "../../../sim/base/errors.ts";
import { toDecimals } from "../../../sim/base/numbers.ts";
import { quantile } from "../../../sim/base/statistics.ts";
import { resolveCrs, WGS84, type Crs } from "../crs.ts";
import type { Note } from "../reader.ts";
import { boxOf } from "./rings.ts";
import { runsOf, type SourceFeature } from "./source.ts";

/** What a file says of its coordinates. */
export type StatedCrs =
  /** The format allows nothing but WGS 84. */
  | { fixed: true }
  | { declared: string | number }
  /** It says nothing, because of `missing`, such as "It has no .prj file". Some formats then mean WGS 84. */
  | { missing: string; meansWgs84?: boolean };

/** Numbers that are small enough for degrees and spread no wider than this are not a farm in metres. */
const MAX_SPREAD_DEG = 10;

/** The system to read a layer in: the user's choice, or else the file's. It is checked against the coordinates. */
export async function chooseCrs(
  features: SourceFeature[],
  stated: StatedCrs,
  chosen: string | undefined,
): Promise<{ crs: Crs; notes: Note[] }> {
  const [x, y] = middleOf(features);
  const [minX, minY, maxX, maxY] = boxOf(features.flatMap(runsOf));
  const couldBeDegrees = Math.abs(x) <= 360 && Math.abs(y) <= 180;
  const looksLikeDegrees = couldBeDegrees && Math.max(maxX - minX, maxY - minY) < MAX_SPREAD_DEG;
  const example = `such as ${toDecimals(x, 5)}, ${toDecimals(y, 5)}`;
  const notes: Note[] = [];
  const note = (text: string) => notes.push({ where: "", text });

  let crs = chosen && !("fixed" in stated) ? await resolveCrs(chosen, { x, y }) : undefined;
  if (crs && !crs.geographic && looksLikeDegrees) {
    note(`Its coordinates are degrees, so ${crs.name} was not applied to it.`);
    crs = undefined;
  }
  if ("declared" in stated) {
    const own = await resolveCrs(stated.declared, { x, y }).catch((error: unknown) => {
      if (!crs) throw error;
    });
    if (crs && own && !agree(crs, own, x, y))
      note(`Read as ${crs.name}, as asked, though the file says ${own.name}.`);
    crs ??= own!;
  }
  if (!crs && "missing" in stated) {
    if (!(stated.meansWgs84 ? couldBeDegrees : looksLikeDegrees))
      throw new InputError(
        `${stated.missing}, and its coordinates (${example}) are projected, not degrees. Name the coordinate system with --crs, such as --crs EPSG:32611 for UTM zone 11N; whoever made the file will know it.`,
      );
    if (!stated.meansWgs84)
      note(`${stated.missing}. Its coordinates look like degrees, and were read as WGS 84.`);
  }
  crs ??= WGS84;

  if (!crs.geographic && looksLikeDegrees)
    throw new InputError(
      `It says that it is in ${crs.name}, but its coordinates (${example}) look like degrees. If they are, use --crs EPSG:4326.`,
    );
  if (Number.isNaN(crs.toWgs84(x, y)[0])) {
    if (crs.geographic && !Number.isNaN(crs.toWgs84(y, x)[0]))
      throw new InputError(
        `Latitude and longitude seem to be swapped: ${toDecimals(y, 5)} cannot be a latitude. Swap them in the file, or export it again.`,
      );
    const cure =
      "fixed" in stated
        ? "This format takes only degrees: export it again in WGS 84."
        : "Name the right coordinate system with --crs.";
    throw new InputError(`Its coordinates (${example}) are not positions in ${crs.name}. ${cure}`);
  }
  return { crs, notes: [...notes, ...crs.notes] };
}

/** The median of the features' first positions, which a few stray ones do not move. */
function middleOf(features: SourceFeature[]): [number, number] {
  const firsts = features.map((feature) => runsOf(feature).find((run) => run.length > 0)![0]);
  const median = (axis: number) =>
    quantile(
      firsts.map((each) => each[axis]),
      0.5,
    );
  return [median(0), median(1)];
}

/** To about a metre. */
function agree(a: Crs, b: Crs, x: number, y: number): boolean {
  const [first, second] = [a.toWgs84(x, y), b.toWgs84(x, y)];
  return Math.hypot(first[0] - second[0], first[1] - second[1]) < 1e-5;
}
