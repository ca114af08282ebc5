/** The types found at each path of a JSON value, such as `{ "$.nodes[].sf": "null|number" }`. */
export type Shape = Record<string, string>;

/** Lists whose entries depend on calculated values, so that corrected physics may empty or change them. */
const VARYING_LIST = /\.(problems|warnings|notes|blockers|fixes|changes)\[\]/;

const typeOf = (value: unknown) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

export function shapeOf(json: unknown): Shape {
  const types = new Map<string, Set<string>>();
  const visit = (value: unknown, path: string) => {
    types.set(path, (types.get(path) ?? new Set<string>()).add(typeOf(value)));
    if (Array.isArray(value)) for (const item of value) visit(item, `${path}[]`);
    else if (typeOf(value) === "object")
      for (const [key, item] of Object.entries(value as object)) visit(item, `${path}.${key}`);
  };
  visit(json, "$");
  return Object.fromEntries([...types].map(([path, found]) => [path, [...found].sort().join("|")]));
}

/** Lists the keys of `released` that `current` has lost or given another type. New keys are allowed. */
export function findBreaks(released: Shape, current: Shape): string[] {
  return Object.entries(released).flatMap(([path, types]) => {
    if (!(path in current)) return mayBeAbsent(path, current) ? [] : [`${path} is gone`];
    // The recording does not show what such a key holds when it has a value.
    if (types === "null") return [];
    const allowed = types.split("|");
    const found = current[path].split("|");
    // Which entries of a list have a null depends on the results, so only a null in all of them counts.
    const checked = found.length > 1 ? found.filter((type) => type !== "null") : found;
    return checked.every((type) => allowed.includes(type))
      ? []
      : [`${path} was ${types}, is ${current[path]}`];
  });
}

/** An entry of a varying list need not exist. One that does must have its own keys, though what they hold varies. */
function mayBeAbsent(path: string, current: Shape): boolean {
  const match = VARYING_LIST.exec(path);
  if (!match) return false;
  const entry = path.slice(0, match.index + match[0].length);
  const isOwnKey = /^\.\w+$/.test(path.slice(entry.length));
  // The keys of a change depend on its kind.
  return !(entry in current && isOwnKey) || (match[1] === "changes" && path !== `${entry}.kind`);
}
