import { counted } from "../../sim/base/words.ts";
import type { Boundary } from "../../sim/geo/boundary.ts";
import { newNodeSetup } from "../../sim/link/new-node.ts";
import { applyChanges, type PlanChange } from "../../sim/plan/changes.ts";
import { nextNames } from "../../sim/plan/names.ts";
import { LISTS, type Plan } from "../../sim/plan/plan.ts";
import { edit, getPlan, useProject, usePlan } from "../state/project.ts";
import { select, useSelection, type Selection } from "../state/selection.ts";
import { attempt } from "../ui/index.ts";
import { isAreaList, isPointList, type AreaList, type MapList } from "./items.ts";

export interface MapSelection {
  list: MapList;
  names: string[];
}

let shown: { stored: Plan; draft: PlanChange[] | null; plan: Plan } | undefined;

function withDraft(stored: Plan, draft: PlanChange[] | null): Plan {
  if (shown?.stored === stored && shown.draft === draft) return shown.plan;
  shown = { stored, draft, plan: stored };
  try {
    if (draft) shown.plan = applyChanges(stored, draft);
  } catch {
    // A draft that no longer fits, as after an undo in mid-drag, is refused with a message when it is dropped.
  }
  return shown.plan;
}

/** The plan as the map shows it: with the drag in progress, or the one that is still being stored. */
export function shownPlan(): Plan {
  return withDraft(getPlan(), useProject.getState().draft);
}

export function useShownPlan(): Plan {
  const draft = useProject((state) => state.draft);
  return withDraft(usePlan(), draft);
}

/** The selection, if it is of things on the map. */
export function mapSelection(
  selection: Selection | null = useSelection.getState().selection,
): MapSelection | null {
  return isPointList(selection?.list) || isAreaList(selection?.list) ? (selection as MapSelection) : null;
}

/** An area that is selected alone, and so can be reshaped. */
export function selectedArea(
  plan: Plan,
  selection = mapSelection(),
): { list: AreaList; name: string; boundary: Boundary } | null {
  if (!isAreaList(selection?.list) || selection.names.length !== 1) return null;
  const area = plan[selection.list].find(({ name }) => name === selection.names[0]);
  return area ? { list: selection.list, name: area.name, boundary: area.boundary } : null;
}

/** "N4", or "3 nodes". */
export function describe(list: MapList, names: string[]): string {
  return names.length === 1 ? names[0] : counted(names.length, LISTS[list].noun);
}

/** Stores changes as one undo step. A refusal is shown to the user, and gives false. */
export async function submit(...args: Parameters<typeof edit>): Promise<boolean> {
  return (await attempt(() => edit(...args).then(() => true), "map edit")) ?? false;
}

/** Adds items with the next names of a series, and selects them. */
export async function addItems(list: MapList, prefix: string, values: object[]): Promise<boolean> {
  const { noun } = LISTS[list];
  let names: string[] = [];
  const stored = await submit(`Add ${values.length === 1 ? noun : counted(values.length, noun)}`, (plan) => {
    names = nextNames(prefix, plan[list], values.length);
    const usual = list === "nodes" ? newNodeSetup(plan) : {};
    const items = values.map((value, i) => ({ ...usual, ...value, name: names[i] }));
    // Where zones overlap the first counts, and a zone that is drawn over others is meant to replace them.
    const insert = items.map((item, index) => ({ index, item }));
    return [
      (list === "zones"
        ? { kind: "splice", list, names: [], insert }
        : { kind: "add", list, items }) as PlanChange,
    ];
  });
  if (stored) select(list, names);
  return stored;
}
