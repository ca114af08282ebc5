import { create } from "zustand";
import type { ListName, Plan } from "../../sim/plan/plan.ts";

/** Scatters have no names, so they are selected by index: "0", "1", … */
export type SelectionKind = ListName | "scatter";

/** One or more items of one list. */
export interface Selection {
  list: SelectionKind;
  names: string[];
}

interface SelectionState {
  selection: Selection | null;
  /** Rises when other items are selected, and not when a selected one is renamed. Forms take it as their key. */
  serial: number;
}

export const useSelection = create<SelectionState>(() => ({ selection: null, serial: 0 }));

export function select(list: SelectionKind, names: readonly string[]): void {
  const before = selectedNames(list);
  if (names.length > 0 && names.length === before.length && names.every((name, i) => name === before[i]))
    return;
  const selection = names.length > 0 ? { list, names: [...new Set(names)] } : null;
  useSelection.setState(({ serial }) => ({ selection, serial: serial + 1 }));
}

export const clearSelection = () => select("nodes", []);

const NONE: string[] = [];
const namesIn = (selection: Selection | null, list: SelectionKind) =>
  selection?.list === list ? selection.names : NONE;

function selectedNames(list: SelectionKind): string[] {
  return namesIn(useSelection.getState().selection, list);
}

export function useSelectedNames(list: SelectionKind): string[] {
  return useSelection(({ selection }) => namesIn(selection, list));
}

/** Adds an item to the selection, or takes it out. An item of another list starts a new selection. */
export function toggleSelected(list: SelectionKind, name: string): void {
  const names = selectedNames(list);
  select(list, names.includes(name) ? names.filter((other) => other !== name) : [...names, name]);
}

export function namesOf(plan: Plan, list: SelectionKind): string[] {
  return list === "scatter" ? plan.scatter.map((_, i) => String(i)) : plan[list].map((item) => item.name);
}

/** Keeps the selection true to a changed plan: it follows a renamed item, and drops what is gone. */
export function followPlan(plan: Plan, before: Plan): void {
  const { selection } = useSelection.getState();
  if (!selection || plan[selection.list] === before[selection.list]) return;
  const names = namesOf(plan, selection.list);
  const present = new Set(names);
  if (selection.names.every((name) => present.has(name))) return;
  const oldNames = namesOf(before, selection.list);
  const differing = oldNames.flatMap((name, i) => (name === names[i] ? [] : [i]));
  const renamed = names.length === oldNames.length && differing.length === 1 ? [names[differing[0]]] : [];
  const kept = selection.names.filter((name) => present.has(name));
  if (renamed.length === 0) select(selection.list, kept);
  else useSelection.setState({ selection: { list: selection.list, names: [...kept, ...renamed] } });
}
