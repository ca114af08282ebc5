import { useEffect } from "react";
import { create } from "zustand";
import type { SHAPE_PATHS } from "../../sim/display/shapes.ts";
import type { NodeResult } from "../../sim/network/result.ts";
import type { PlanNode } from "../../sim/plan/plan.ts";

export type NodeShape = keyof typeof SHAPE_PATHS;

export interface NodeClass {
  label: string;
  /** Any CSS colour, `var(--token)` included. */
  colour: string;
  shape: NodeShape;
}

/** A way to colour nodes, offered in the legend. */
export interface NodeColouring {
  id: string;
  label: string;
  classes: NodeClass[];
  /** An index into `classes`, or null for "not known". A scatter's nodes have a result and no `node`. */
  classify(node: PlanNode | undefined, result: NodeResult | undefined): number | null;
}

export const useColourings = create(() => ({ offered: [] as NodeColouring[], chosenId: "status" }));

/** Offers a colouring while the component is mounted. Keep its identity stable, with `useMemo` if need be. */
export function useNodeColouring(colouring: NodeColouring | null): void {
  useEffect(() => {
    if (!colouring) return;
    useColourings.setState(({ offered }) => ({ offered: [...offered, colouring] }));
    return () =>
      useColourings.setState(({ offered }) => ({ offered: offered.filter((other) => other !== colouring) }));
  }, [colouring]);
}

/** The built-in colouring is "status". */
export function chooseNodeColouring(id: string): void {
  useColourings.setState({ chosenId: id });
}

/** Offers a colouring and chooses it. Once it is gone, the earlier choice holds again. */
export function useChosenColouring(colouring: NodeColouring | null): void {
  useNodeColouring(colouring);
  const id = colouring?.id;
  useEffect(() => {
    if (!id) return;
    const { chosenId } = useColourings.getState();
    chooseNodeColouring(id);
    return () => chooseNodeColouring(chosenId);
  }, [id]);
}
