import { course, type LatLon } from "../geo/geodesy.ts";
import { LIST_NAMES, PART_NAMES, type ListName, type PartName, type Plan } from "../plan/plan.ts";

type Plain = string | number | boolean | null;
type Values = Record<string, unknown>;

/** One way in which the second plan departs from the first. */
export type Difference = { part: ListName | PartName; names: string[] } & (
  | { kind: "added" | "removed" }
  | { kind: "moved"; mostM: number }
  /** `key` is null for a whole part. A value is left out unless it is plain, and the same for all of the names. */
  | { kind: "changed"; key: string | null; first?: Plain; second?: Plain }
);

function same(a: unknown, b: unknown): boolean {
  if (a === b || isPlain(a) || isPlain(b)) return a === b;
  return keysOf(a as Values, b as Values).every((key) => same((a as Values)[key], (b as Values)[key]));
}

const isPlain = (value: unknown): value is Plain => value === null || typeof value !== "object";
const keysOf = (a: Values, b: Values) => [...new Set([...Object.keys(a), ...Object.keys(b)])];

function describeChange(
  part: Difference["part"],
  names: string[],
  key: string | null,
  pairs: unknown[][],
): Difference {
  const [first, second] = pairs[0].map((value, side) =>
    isPlain(value) && pairs.every((pair) => pair[side] === value) ? value : undefined,
  );
  return { kind: "changed", part, names, key, first, second };
}

function listDifferences(part: ListName, first: Plan, second: Plan): Difference[] {
  const [before, after] = [first, second].map(
    (plan) => new Map<string, Values>(plan[part].map((item) => [item.name, item])),
  );
  const shared = [...before.keys()].filter((name) => after.has(name) && before.get(name) !== after.get(name));
  const differing = (...keys: string[]) =>
    shared.filter((name) => keys.some((key) => !same(before.get(name)![key], after.get(name)![key])));
  const moved = differing("lat", "lon");
  const movedM = (name: string) =>
    course(before.get(name) as unknown as LatLon, after.get(name) as unknown as LatLon).distanceM;
  const all: Difference[] = [
    { kind: "added", part, names: [...after.keys()].filter((name) => !before.has(name)) },
    { kind: "removed", part, names: [...before.keys()].filter((name) => !after.has(name)) },
    { kind: "moved", part, names: moved, mostM: moved.reduce((m, name) => Math.max(m, movedM(name)), 0) },
  ];
  for (const key of Object.keys(before.get(shared[0]) ?? {})) {
    const names = key === "lat" || key === "lon" ? [] : differing(key);
    const pairs = names.map((name) => [before.get(name)![key], after.get(name)![key]]);
    if (names.length > 0) all.push(describeChange(part, names, key, pairs));
  }
  return all.filter(({ names }) => names.length > 0);
}

/** The default soil follows from the order of the soils as well as from the plan's own key. */
function defaultSoilDifferences(first: Plan, second: Plan): Difference[] {
  const names = [first, second].map(
    ({ soils, defaultSoil }) => (defaultSoil === "first" && soils[0]?.name) || "assumed loam",
  );
  return names[0] === names[1] ? [] : [describeChange("soils", [], "defaultSoil", [names])];
}

function partDifferences(part: PartName, first: Plan, second: Plan): Difference[] {
  if (part === "name" || part === "defaultSoil" || same(first[part], second[part])) return [];
  if (part !== "settings" && part !== "prices")
    return [describeChange(part, [], null, [[first[part], second[part]]])];
  const [before, after]: Values[] = [first[part], second[part]];
  return keysOf(before, after)
    .filter((key) => !same(before[key], after[key]))
    .map((key) => describeChange(part, [], key, [[before[key], after[key]]]));
}

/** All that differs between two plans but their names. Items are matched by name. */
export function designDifferences(first: Plan, second: Plan): Difference[] {
  const lists = new Set<ListName>(["gateways", "nodes", ...LIST_NAMES]);
  return [
    ...[...lists].flatMap((list) => listDifferences(list, first, second)),
    ...defaultSoilDifferences(first, second),
    ...PART_NAMES.flatMap((part) => partDifferences(part, first, second)),
  ];
}
