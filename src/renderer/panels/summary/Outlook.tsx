import { formatWorking } from "../../../sim/base/figures.ts";
import { describeNarrowing } from "../../../sim/display/status.ts";
import type { SimulationResult } from "../../../sim/network/result.ts";
import { usePlan } from "../../state/project.ts";
import { Help } from "../../ui/index.ts";

/** How many nodes to expect to work, and what would make that surer. */
export function Outlook({ result: { working, nodes } }: { result: SimulationResult }) {
  return (
    <span className="headline muted">
      Expect {formatWorking(working, nodes.length)}. {describeNarrowing(usePlan(), nodes)}
      <Help term="working" />
    </span>
  );
}
