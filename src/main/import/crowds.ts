import { InputError } from "../../sim/base/errors.ts";
import { quantile } from "../../sim/base/statistics.ts";
import { formatNumber } from "../../sim/base/units.ts";
import { apartM, metresPerDegree, type LatLon } from "../../sim/geo/geodesy.ts";
import { wordsOf } from "./quantities.ts";

/** Fewer points than this are taken for nodes, however they lie. */
const MIN_CROWD = 1000;
/** More points than this to a square of `SQUARE_M` share a place. A probe has sensors at a few depths. */
const MAX_PER_SQUARE = 8;
const SQUARE_M = 10;
/** Machines log a point every second or few, which is at most this far apart. */
const MAX_STEP_M = { unmarked: 8, withMachineColumns: 30 };
const HARVEST_WORD = /^(?:yield|yld|yieldvol|swath|swth|swathwidth|ertrag|rendement)$/;
const MACHINE_WORD = /^(?:speed|heading|flow|harvest|pass|engine|rpm)$/;

const hasWord = (headings: string[], word: RegExp) =>
  headings.some((heading) => wordsOf(heading).some((each) => word.test(each)));

export const isHarvestLog = (headings: string[]) => hasWord(headings, HARVEST_WORD);

/** Refuses thousands of points that are a machine's or a receiver's log, and would otherwise each become a node. */
export function checkNotALog(points: { name?: string; place: LatLon }[], headings: string[]): void {
  if (points.length < MIN_CROWD) return;
  // Nobody gives each point of a log a name of its own. A running number is no name.
  const names = new Set(points.flatMap(({ name }) => (name && /\p{L}/u.test(name) ? name : [])));
  if (names.size > 0.9 * points.length) return;

  const { eastM, northM } = metresPerDegree(points[0].place.lat);
  const squares = new Set(
    points.map(
      ({ place }) =>
        `${Math.floor((place.lon * eastM) / SQUARE_M)} ${Math.floor((place.lat * northM) / SQUARE_M)}`,
    ),
  );
  const stepsM = points.slice(1).map(({ place }, at) => apartM(place, points[at].place));
  const moves = stepsM.filter((stepM) => stepM > 0);
  const isMachine = isHarvestLog(headings) || hasWord(headings, MACHINE_WORD);
  const alongPasses =
    moves.length > MIN_CROWD / 2 &&
    quantile(moves, 0.5) <= MAX_STEP_M[isMachine ? "withMachineColumns" : "unmarked"];
  if (!alongPasses && points.length <= MAX_PER_SQUARE * squares.size) return;
  throw new InputError(
    `Its ${formatNumber(points.length)} points ${alongPasses ? "lie close together along passes, as in a machine's log" : "share a few places, as in a logger's readings"}, so they were not taken for nodes. If they hold heights, import them as terrain (--as terrain). If each is a node, import them as nodes (--as nodes).`,
  );
}
