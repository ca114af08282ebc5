import type { z } from "zod";
import { InputError } from "../base/errors.ts";
import {
  checkSoilNames,
  checkUniqueNames,
  LISTS,
  PARTS,
  type ItemInput,
  type ListName,
  type PartName,
  type Plan,
  type Settings,
} from "./plan.ts";
import { followRename } from "./references.ts";
import { validate } from "./validate.ts";

type ListChange<List extends ListName> =
  | { kind: "add"; list: List; items: ItemInput<List>[] }
  /** Gives the same values to each named item. A new `name` is followed by all that refers to the item. */
  | { kind: "update"; list: List; names: string[]; values: Partial<ItemInput<List>> }
  /** Gives each named item values of its own. */
  | { kind: "updateEach"; list: List; items: (Partial<ItemInput<List>> & { name: string })[] }
  | { kind: "remove"; list: List; names: string[] }
  /** Takes items out, then puts items in at ascending indexes. This is the form that undo uses. */
  | { kind: "splice"; list: List; names: string[]; insert: { index: number; item: ItemInput<List> }[] };

export type PlanChange =
  | { [List in ListName]: ListChange<List> }[ListName]
  | { kind: "settings"; values: Partial<Settings> }
  | { [Part in PartName]: { kind: "set"; part: Part; value: z.input<(typeof PARTS)[Part]> } }[PartName];

type Named = { name: string };

/** Applies all of the changes or throws an `InputError`. What they leave alone keeps its identity. */
export function applyChanges(plan: Plan, changes: readonly PlanChange[]): Plan {
  const changed = changes.reduce(applyChange, plan);
  checkSoilNames(changed);
  return changed;
}

function applyChange(plan: Plan, change: PlanChange): Plan {
  if (change.kind === "settings")
    return {
      ...plan,
      settings: validate(PARTS.settings, { ...plan.settings, ...change.values }, "Settings"),
    };
  if (change.kind === "set")
    return {
      ...plan,
      [change.part]: validate(PARTS[change.part], change.value, `The plan's ${change.part}`),
    };

  const items = changedItems(plan[change.list], change);
  checkUniqueNames(items, change.list);
  const changed = { ...plan, [change.list]: items };
  if (change.kind !== "update" || change.values.name === undefined || change.names.length === 0)
    return changed;
  return followRename(changed, change.list, change.names[0], change.values.name.trim());
}

function changedItems(items: readonly Named[], change: Extract<PlanChange, { list: ListName }>): Named[] {
  const { schema, noun } = LISTS[change.list];
  const check = (item: Partial<Named>): Named =>
    validate(schema, item, `${noun[0].toUpperCase()}${noun.slice(1)} "${item.name ?? ""}"`);
  const existing = (names: string[]) => {
    const missing = new Set(names);
    for (const item of items) missing.delete(item.name);
    for (const name of missing) throw new InputError(`There is no ${noun} named "${name}".`);
    return new Set(names);
  };

  switch (change.kind) {
    case "add":
      return items.concat(change.items.map(check));
    case "update": {
      const names = existing(change.names);
      return items.map((item) => (names.has(item.name) ? check({ ...item, ...change.values }) : item));
    }
    case "updateEach": {
      const values = new Map<string, Named>(change.items.map((item) => [item.name, item]));
      existing([...values.keys()]);
      return items.map((item) =>
        values.has(item.name) ? check({ ...item, ...values.get(item.name) }) : item,
      );
    }
    case "remove":
    case "splice": {
      const names = existing(change.names);
      const kept = items.filter((item) => !names.has(item.name));
      if (change.kind === "remove") return kept;
      const merged: Named[] = [];
      let next = 0;
      for (const { index, item } of change.insert) {
        while (merged.length < index && next < kept.length) merged.push(kept[next++]);
        merged.push(check(item));
      }
      return merged.concat(kept.slice(next));
    }
  }
}
