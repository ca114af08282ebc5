import type { Fix } from "../../checks/problem.ts";
import type { NodeStatus } from "../../link/status.ts";
import type { NodeResult } from "../../network/result.ts";

export type AdviceKind =
  | "sf"
  | "power"
  | "horizontalAntenna"
  | "mast"
  | "depth"
  | "move"
  | "raisedAntenna"
  | "fewerAcks"
  | "longerInterval";

/** One thing that would help a node. It is a `Fix`: its label says what to do, and its changes do it. */
export interface Advice extends Fix {
  kind: AdviceKind;
  /** What it costs, or what to watch for. */
  detail: string;
  /** How much the node's headroom rises. Null for advice on traffic. */
  gainDb: number | null;
  /** The node's margin, headroom and chance afterwards. */
  marginDb: number;
  headroomDb: number;
  chance: number;
  /** Whether it is a cure by itself. If it was not simulated, this rests on the link alone. */
  enough: boolean;
  /** The node, and the plan's count of reliable nodes, in a simulation with the advice applied. */
  simulated: { status: NodeStatus; der: number; reliableNodes: number } | null;
}

export interface DepthLimit {
  /** How deep the link keeps its margin, or null if at no depth. `orMore` is set where the scan ends first. */
  deepest: { depthM: number; orMore: boolean } | null;
  tillageDepthM: number;
}

export interface NodeAdvice extends DepthLimit {
  name: string;
  status: NodeStatus;
  marginDb: number | null;
  headroomDb: number | null;
  chance: number;
  tested: NodeResult["tested"];
  der: number;
  /** What keeps the node from being reliable. Null when it is. */
  limit: "signal" | "traffic" | "terrainGap" | "noReadings" | "noGateway" | null;
  /** Cures first, the least work first; then what only helps, the greatest gain first. */
  advice: Advice[];
}
