import { InputError } from "../../sim/base/errors.ts";
import { capitalised, counted, listed } from "../../sim/base/words.ts";
import type { Boundary } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import { nextNames } from "../../sim/plan/names.ts";
import { LISTS, type ItemInput, type ListName } from "../../sim/plan/plan.ts";
import { validate } from "../../sim/plan/validate.ts";
import { firstCorner } from "./boundaries.ts";
import type { Converted, ImportContext } from "./importer.ts";

/** Leaves room under the plan's limit for a number that makes it distinct. */
const MAX_NAME_LENGTH = 190;

/** What a file says of one item. What it leaves out keeps its value in an update, and its default otherwise. */
export interface Incoming<List extends ListName> {
  where: string;
  name?: string;
  values: Omit<ItemInput<List>, "name">;
}

/** Drops undefined values, and throws an `InputError` if the plan would not take the rest. */
export function incoming<List extends ListName>(
  list: List,
  where: string,
  name: string | undefined,
  given: Incoming<List>["values"],
): Incoming<List> {
  const values = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const { schema, noun } = LISTS[list];
  const short = name?.slice(0, MAX_NAME_LENGTH).trim() || undefined;
  validate(schema, { ...values, name: noun }, short ? `${capitalised(noun)} "${short}"` : `The ${noun}`);
  return { where, name: short, values: values as Incoming<List>["values"] };
}

/** Where an item lies, to about a metre. */
function placeOf(item: object): string | undefined {
  const { boundary, ...point } = item as Partial<LatLon> & { boundary?: Boundary };
  const { lat, lon } = boundary ? firstCorner(boundary) : point;
  const corners = boundary ? boundary.coordinates.flat(3).length : 0;
  return lat === undefined ? undefined : `${lat.toFixed(5)} ${lon!.toFixed(5)} ${corners}`;
}

export interface Merged extends Converted {
  changes: PlanChange[];
  /** The name that each incoming item ends up with. */
  names: string[];
  /** Which of those are new to the plan. */
  added: ReadonlySet<string>;
}

/** Adds items under distinct names, or updates those of the same name. Nameless ones get `prefix` and a number. */
export function merge<List extends ListName>(
  list: List,
  items: Incoming<List>[],
  prefix: string,
  context: ImportContext,
): Merged {
  const { noun } = LISTS[list];
  const plural = list === "batteries" ? list : `${noun}s`;
  if (items.length === 0) throw new InputError(`It holds no ${plural} that can be used.`);
  const present: readonly { name: string }[] = context.plan[list];
  const existing = new Map(present.map((item) => [item.name, item]));
  const own = ownNames(items, present, prefix, context);

  const known = own.flatMap((name, index) => (existing.has(name) ? [{ name, index }] : []));
  const repeated = known.some(
    ({ name, index }) => placeOf(existing.get(name)!) === placeOf(items[index].values),
  );
  context.findings.existing += known.length;
  context.findings.repeated ||= repeated;
  const clash = `The plan already has ${counted(known.length, noun, plural)} named as here (${listed(
    known.map(({ name }) => name),
    3,
  )})`;
  if (repeated && context.update === undefined)
    throw new InputError(`${clash}. Update by name (--update), or add copies (--keep-both).`);

  const distinct = distinctNames([...existing.keys(), ...own]);
  const names = own.map((name) => (existing.has(name) && !context.update ? distinct(name) : name));
  if (known.length > 0 && !context.update)
    context.note(
      "",
      `${clash}; the new ones are named like "${names[known[0].index]}". To replace them instead, update by name (--update).`,
    );

  const all = items.map(({ values }, index) => ({ ...values, name: names[index] }));
  const added = all.filter(({ name }) => !existing.has(name));
  const updated = all.filter(({ name }) => existing.has(name));
  const changes = [
    { kind: "updateEach", list, items: updated },
    { kind: "add", list, items: added },
  ].filter((change) => change.items.length > 0) as PlanChange[];
  const summary =
    counted(all.length, noun, plural) + (updated.length > 0 ? ` (${updated.length} updated)` : "");
  return { summary, changes, names, added: new Set(added.map(({ name }) => name)) };
}

/** Gives "name 2", "name 3" and so on without starting over each time, so many namesakes cost no more than few. */
export function distinctNames(inUse: Iterable<string>): (wanted: string) => string {
  const taken = new Set(inUse);
  const last = new Map<string, number>();
  return (wanted) => {
    let [name, number] = [wanted, last.get(wanted) ?? 1];
    while (taken.has(name)) name = `${wanted} ${++number}`;
    taken.add(name);
    last.set(wanted, number);
    return name;
  };
}

/** Names that are distinct within the file. A nameless item takes the name of one that lies in its place. */
function ownNames<List extends ListName>(
  items: Incoming<List>[],
  present: readonly { name: string }[],
  prefix: string,
  context: ImportContext,
): string[] {
  const stated = items.flatMap(({ name }) => (name ? [{ name }] : []));
  const nameless = items.length - stated.length;
  const byPlace = new Map(nameless > 0 ? present.map((item) => [placeOf(item), item.name]) : []);
  byPlace.delete(undefined);
  const alone = items.length === 1 && prefix.endsWith(" ");
  const series = (alone ? [prefix.trim()] : nextNames(prefix, [...present, ...stated], nameless)).values();
  const wanted = items.map(
    ({ name, values }) => name ?? byPlace.get(placeOf(values)) ?? series.next().value!,
  );
  const firstNameless = wanted[items.findIndex(({ name }) => !name)];

  const distinct = distinctNames(wanted);
  const seen = new Set<string>();
  let example: string | undefined;
  return wanted.map((name, index) => {
    const { where } = items[index];
    if (!items[index].name)
      context.note(stated.length > 0 ? where : "", `No name given; named like "${firstNameless}".`);
    if (!seen.has(name)) return (seen.add(name), name);
    const changed = distinct(name);
    context.note(where, `The name is used more than once; numbered like "${(example ??= changed)}".`);
    return changed;
  });
}
