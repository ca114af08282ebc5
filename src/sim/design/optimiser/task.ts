import { receiverOf } from "../placement/candidates.ts";
import type { Receiver } from "../placement/reach.ts";
import { withCandidates, type Brief, type PlacementTask } from "../placement/task.ts";
import { variantsOf, type Variant } from "./variants.ts";

/** Pairs of a variant and a candidate. Posts reach most candidates, so fewer fit than when placing gateways alone. */
const MAX_LINKS = 4_000_000;
const MIN_CANDIDATES = 600;

/** A task whose nodes may change. Its table has a row for each variant, and a column for each of `receiversOf`. */
export interface DesignTask extends PlacementTask {
  variants: Variant[];
}

export function designTask(brief: Brief): DesignTask {
  const variants = variantsOf(brief);
  const maxLinks = Math.max(MAX_LINKS, MIN_CANDIDATES * variants.length);
  return { ...withCandidates(brief, variants.length, maxLinks), variants };
}

export function receiversOf({ existing, candidates, options }: PlacementTask): Receiver[] {
  return [...existing, ...candidates.map((candidate) => receiverOf(candidate, options))];
}
