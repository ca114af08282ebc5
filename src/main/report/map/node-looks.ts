import { VERDICT_LOOKS } from "../../../sim/display/health.ts";
import { SHAPE_PATHS } from "../../../sim/display/shapes.ts";
import { STATUS_LABELS } from "../../../sim/display/status.ts";
import { NODE_STATUSES } from "../../../sim/link/status.ts";
import { VERDICTS, type Health, type Verdict } from "../../../sim/survey/health/result.ts";
import type { Findings, NodeFinding } from "../findings.ts";
import { ICONS, mark, STATUS_ICONS, type Icon } from "../icons.ts";

/** One symbol of a map's legend. A map's looks run from best to worst, and each node fits one. */
export interface NodeLook {
  icon: Icon;
  label: string;
  fits(found: NodeFinding): boolean;
}

export function statusLooks({ result }: Findings): NodeLook[] {
  if (!result) return [{ icon: ICONS.node, label: "No result", fits: () => true }];
  return NODE_STATUSES.map((status) => ({
    icon: STATUS_ICONS[status],
    label: STATUS_LABELS[status],
    fits: (found) => found.result!.status === status,
  }));
}

const VERDICT_ICONS = new Map(
  VERDICTS.map((verdict) => [
    verdict,
    mark(SHAPE_PATHS[VERDICT_LOOKS[verdict].shape], VERDICT_LOOKS[verdict].colour),
  ]),
);

export const verdictIcon = (verdict: Verdict) => VERDICT_ICONS.get(verdict)!;

export function verdictLooks({ nodes }: Health): NodeLook[] {
  const byName = new Map(nodes.map(({ name, verdict }) => [name, verdict]));
  return VERDICTS.map((verdict) => ({
    icon: verdictIcon(verdict),
    label: VERDICT_LOOKS[verdict].label,
    fits: ({ node }) => byName.get(node.name) === verdict,
  }));
}
