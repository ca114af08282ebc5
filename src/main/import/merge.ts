import { InputError } from "../../sim/base/errors.ts";
import { capitalised, counted, listed } from "../../sim/base/words.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import { nextNames } from "../../sim/plan/names.ts";
import { LISTS, type ItemInput, type ListName, type Plan } from "../../sim/plan/plan.ts";
import { validate } from "../../sim/plan/validate.ts";
import type { Converted, ImportContext } from "./importer.ts";
import { matchByName, matchItems, placeOf, type Match } from "./match.ts";

const MAX_NAME_LENGTH = 200;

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

export interface Merged extends Converted {
  changes: PlanChange[];
  /** The name that each incoming item ends up with. */
  names: string[];
  /** Which of those are new to the plan. */
  added: ReadonlySet<string>;
}

/** The incoming items' and the plan's names and places, as the matchers take them. */
export function toMatch<List extends ListName>(list: List, items: Incoming<List>[], plan: Plan) {
  const present: readonly { name: string }[] = plan[list];
  return [
    items.map(({ name, values }) => ({ name, place: placeOf(values) })),
    present.map((item) => ({ name: item.name, place: placeOf(item) })),
  ] as const;
}

/**
 * Adds items under distinct names, or updates those of the plan that they stand for, which `matches` can say.
 * Nameless ones get `prefix` and a number.
 */
export function merge<List extends ListName>(
  list: List,
  items: Incoming<List>[],
  prefix: string,
  context: ImportContext,
  matches = findMatches(list, items, prefix, context.plan),
): Merged {
  const { noun } = LISTS[list];
  const plural = list === "batteries" ? list : `${noun}s`;
  if (items.length === 0) throw new InputError(`It holds no ${plural} that can be used.`);
  const present: readonly { name: string }[] = context.plan[list];
  const existing = new Set(present.map(({ name }) => name));

  const known = matches.filter((match) => match !== undefined);
  const repeated = known.some(({ inPlace }) => inPlace);
  context.findings.existing += known.length;
  context.findings.repeated ||= repeated;
  const clash = `The plan already has ${counted(known.length, noun, plural)} named as here (${listed(
    known.map(({ name }) => name),
    3,
  )})`;
  if (repeated && context.update === undefined)
    throw new InputError(`${clash}. Update by name (--update), or add copies (--keep-both).`);

  const names = nameItems(items, matches, present, prefix, context);
  if (known.length > 0 && !context.update)
    context.note(
      "",
      `${clash}; the new ones are named like "${names[matches.indexOf(known[0])]}". To replace them instead, update by name (--update).`,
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
    while (taken.has(name)) name = `${wanted.slice(0, MAX_NAME_LENGTH - 10)} ${++number}`;
    taken.add(name);
    last.set(wanted, number);
    return name;
  };
}

/** A file's only item takes the file's name, when `prefix` is that name. */
const loneName = (items: unknown[], prefix: string) =>
  items.length === 1 && prefix.endsWith(" ") ? prefix.trim() : undefined;

function findMatches<List extends ListName>(list: List, items: Incoming<List>[], prefix: string, plan: Plan) {
  if (plan[list].length === 0) return items.map(() => undefined);
  const [placed, present] = toMatch(list, items, plan);
  const matches = matchItems(placed, present);
  const name = placed[0]?.name ?? loneName(items, prefix);
  return items.length === 1 && !matches[0] ? matchByName([{ ...placed[0], name }], present) : matches;
}

/** The name that each item ends up with: its match's in an update, and otherwise one that is free. */
function nameItems<List extends ListName>(
  items: Incoming<List>[],
  matches: (Match | undefined)[],
  present: readonly { name: string }[],
  prefix: string,
  context: ImportContext,
): string[] {
  const stated = items.flatMap(({ name }) => (name ? [{ name }] : []));
  const lone = loneName(items, prefix);
  const series = (
    lone ? [lone] : nextNames(prefix, [...present, ...stated], items.length - stated.length)
  ).values();
  const wanted = items.map(({ name }, index) => name ?? matches[index]?.name ?? series.next().value!);
  const firstNameless = wanted[items.findIndex(({ name }) => !name)];

  const taken = new Set(present.map(({ name }) => name));
  const distinct = distinctNames([...taken, ...wanted]);
  const seen = new Set<string>();
  let example: string | undefined;
  return wanted.map((name, index) => {
    const { where } = items[index];
    const isRepeat = seen.has(name);
    seen.add(name);
    if (context.update && matches[index]) return matches[index].name;
    if (!items[index].name)
      context.note(stated.length > 0 ? where : "", `No name given; named like "${firstNameless}".`);
    if (!isRepeat && !taken.has(name)) return name;
    const changed = distinct(name);
    if (isRepeat || !matches[index])
      context.note(where, `The name is used more than once; numbered like "${(example ??= changed)}".`);
    return changed;
  });
}
