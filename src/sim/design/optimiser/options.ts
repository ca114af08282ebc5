import { mountingOf } from "../../plan/mounting.ts";
import type { Placement } from "../placement/result.ts";
import type { DesignTask } from "./task.ts";

/** What the safer design adds to each link: about the scatter from one place to the next. */
export const SAFER_HEADROOM_DB = 6;

export const DESIGN_OPTIONS = ["buried", "cheapest", "safer"] as const;
export type DesignOptionId = (typeof DESIGN_OPTIONS)[number];

/** One of the designs between which a client chooses. */
export interface DesignOption {
  id: DesignOptionId;
  title: string;
  design: Placement;
}

export function titleOf(id: DesignOptionId, { nodes }: DesignTask): string {
  if (id !== "buried") return id === "cheapest" ? "Cheapest" : "Safer";
  return nodes.every((node) => ["upright", "flat"].includes(mountingOf(node)))
    ? "All buried"
    : "No new posts";
}

/** Narrows a task and its table to one option, so that all three share one screening. */
export function narrowTo(
  id: DesignOptionId,
  task: DesignTask,
  table: Float32Array[],
): [DesignTask, Float32Array[]] {
  const { options, variants } = task;
  if (id === "cheapest") return [task, table];
  if (id === "safer") {
    const extraHeadroomDb = options.extraHeadroomDb + SAFER_HEADROOM_DB;
    return [{ ...task, options: { ...options, extraHeadroomDb } }, table];
  }
  const rows = [...variants.keys()].filter((row) => variants[row].kind !== "post");
  const allow = options.allow!.filter((kind) => kind !== "post");
  return [
    { ...task, options: { ...options, allow }, variants: rows.map((row) => variants[row]) },
    table.map((spareDb) => Float32Array.from(rows, (row) => spareDb[row])),
  ];
}

/** A search that is cut short may miss what a stricter option's found. The cheapest then takes that design. */
export function withTrueCheapest(options: DesignOption[]): DesignOption[] {
  return options.map((option) => {
    if (option.id !== "cheapest") return option;
    const own = option.design;
    const enough = Math.min(own.covered, own.needed ?? Infinity);
    const best = options.reduce(
      (least, { design }) => (design.covered >= enough && design.cost < least.cost ? design : least),
      own,
    );
    return { ...option, design: { ...best, costLowerBound: Math.min(own.costLowerBound!, best.cost) } };
  });
}
