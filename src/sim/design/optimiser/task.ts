import { receiverOf } from "../placement/candidates.ts";
import type { Receiver } from "../placement/reach.ts";
import { withCandidates, type Brief, type PlacementTask } from "../placement/task.ts";
import { variantsOf, type Variant } from "./variants.ts";

/** Pairs of a variant and a candidate. Posts reach most candidates, so fewer fit than when placing gateways alone. */
const MAX_LINKS = 4_000_000;
const MIN_CANDIDATES = 600;
/** Finding and screening spots to move to takes about a third of a time limit at this many nodes a second. */
const MOVED_NODES_PER_S = 2000;

/** A task whose nodes may change. Its table has a row for each variant, and a column for each of `receiversOf`. */
export interface DesignTask extends PlacementTask {
  variants: Variant[];
}

export function designTask(given: Brief): DesignTask {
  const brief = withoutSlowMoves(given);
  const variants = variantsOf(brief);
  const maxLinks = Math.max(MAX_LINKS, MIN_CANDIDATES * variants.length);
  return { ...withCandidates(brief, variants.length, maxLinks), variants };
}

function withoutSlowMoves(brief: Brief): Brief {
  const { options, site, notes } = brief;
  const allow = options.allow!.filter((kind) => kind !== "move");
  const inTime = site.plan.nodes.length <= MOVED_NODES_PER_S * (options.totalTimeLimitS ?? Infinity);
  if (inTime || allow.length === options.allow!.length) return brief;
  return {
    ...brief,
    options: { ...options, allow },
    notes: [...notes, "To keep to the time limit, no moves were tried."],
  };
}

export function receiversOf({ existing, candidates, options }: PlacementTask): Receiver[] {
  return [...existing, ...candidates.map((candidate) => receiverOf(candidate, options))];
}
