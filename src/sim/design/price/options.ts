import type { Plan } from "../../plan/plan.ts";
import type { Project } from "../../plan/project.ts";
import { nodeCount } from "../../plan/scatter.ts";
import { MAX_OPTIONS } from "../../plan/schema/proposal.ts";

const hardwareOf = ({ gateways, nodes, scatter }: Plan) => JSON.stringify([gateways, nodes, scatter]);

/** The other scenarios that could be offered beside `plan`, the current one: those with a network that differs. */
export function possibleOptions({ scenarios, current }: Project, plan: Plan): Project["scenarios"] {
  const own = hardwareOf(plan);
  return scenarios.filter(
    ({ name, plan: other }) =>
      name !== current && other.gateways.length > 0 && nodeCount(other) > 0 && hardwareOf(other) !== own,
  );
}

/** Those that the proposal shows. */
export function shownOptions(project: Project, plan: Plan): Project["scenarios"] {
  const { options } = plan.proposal;
  return possibleOptions(project, plan)
    .filter(({ name }) => options?.includes(name) ?? true)
    .slice(0, MAX_OPTIONS);
}
