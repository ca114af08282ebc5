import { depthsNear } from "../../link/depth.ts";
import type { Gateway, Layer, PlanNode } from "../../plan/plan.ts";
import type { LinkJudge, NodeLink } from "./node-link.ts";
import type { NodeAdvice } from "./types.ts";

const MIN_DEPTH_CM = 5;
const MAX_DEPTH_CM = 500;
/** How much deeper advice looks, for a layer that loses less. */
const DEEPER_CM = 50;

/**
 * A node's link by depth. The loss jumps at the soil's layers, so every centimetre is tried, and each is judged
 * by the worst depth near it.
 */
export class DepthScan {
  private readonly nowCm: number;
  private readonly layers: Layer[];
  private readonly linkAt: (depthM: number) => NodeLink;

  /** Depth costs much the same towards every gateway, so only the best of `near` is tried. */
  constructor(judge: LinkJudge, node: PlanNode, near: readonly Gateway[]) {
    const gateways = [judge(node, near).gateway];
    const known = new Map<number, NodeLink>();
    const trial = { ...node };
    this.nowCm = Math.round(100 * node.depthM);
    this.layers = judge.layersAt(node);
    this.linkAt = (depthM) => {
      const key = Math.round(depthM * 1e7);
      if (!known.has(key)) known.set(key, judge(Object.assign(trial, { depthM: key / 1e7 }), gateways));
      return known.get(key)!;
    };
  }

  works(cm = this.nowCm): boolean {
    return depthsNear(this.layers, cm / 100).every((depthM) => this.linkAt(depthM).works);
  }

  private worstDb(cm: number): number {
    return Math.min(...depthsNear(this.layers, cm / 100).map((depthM) => this.linkAt(depthM).headroomDb));
  }

  /** The working depth nearest to the present one and no shallower than `minDepthM`; failing that, the best depth. */
  suggestDepth(minDepthM: number): { depthM: number; works: boolean } | null {
    const firstCm = Math.max(MIN_DEPTH_CM, Math.ceil(100 * minDepthM - 1e-9));
    const lastCm = Math.min(2000, Math.max(this.nowCm, firstCm) + DEEPER_CM);
    const depths = Array.from({ length: lastCm - firstCm + 1 }, (_, i) => firstCm + i).sort(
      (a, b) => Math.abs(a - this.nowCm) - Math.abs(b - this.nowCm),
    );
    const working = depths.find((cm) => this.works(cm));
    if (working !== undefined) return { depthM: working / 100, works: true };
    const worst = depths.map((cm) => this.worstDb(cm));
    const bestCm = depths[worst.indexOf(Math.max(...worst))];
    return bestCm === this.nowCm ? null : { depthM: bestCm / 100, works: false };
  }

  /** The bottom of the unbroken run of working depths that the node is in, or of the nearest run above it. */
  findDeepest(): NodeAdvice["deepest"] {
    let cm = Math.max(MIN_DEPTH_CM, this.nowCm);
    while (cm >= MIN_DEPTH_CM && !this.works(cm)) cm--;
    if (cm < MIN_DEPTH_CM) return null;
    while (cm < MAX_DEPTH_CM && this.works(cm + 1)) cm++;
    return { depthM: cm / 100, orMore: cm >= MAX_DEPTH_CM };
  }
}
