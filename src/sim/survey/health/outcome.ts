import type { Health, NodeHealth } from "./result.ts";

export const countFaulty = ({ nodes }: Health) => nodes.filter(({ verdict }) => verdict !== "pass").length;

export const countWarned = ({ nodes }: Health) =>
  nodes.filter(({ verdict, warnings }) => verdict === "pass" && warnings.length > 0).length;

/** Whether a node's signal was measured in soil that may have been drier than it will be. */
export const lacksMoisture = ({ headroomDb, wetHeadroomDb }: NodeHealth) =>
  headroomDb !== null && wetHeadroomDb === null;

/** Whether the period ends before a node that stopped could be called silent. */
export const isTooShort = ({ from, to, criteria }: Pick<Health, "from" | "to" | "criteria">) =>
  from !== null && Date.parse(to!) - Date.parse(from) < 3_600_000 * criteria.silentAfterH;

/** The network as a whole. It is "unproven" when no node is at fault, but the logs could not show every fault. */
export function outcomeOf(health: Health): "passed" | "failed" | "unproven" {
  if (countFaulty(health) > 0) return "failed";
  const { nodes, simulated } = health;
  const isUnjudged = nodes.some(({ warnings }) => warnings.some(({ code }) => code === "notJudged"));
  return nodes.length === 0 || simulated || isUnjudged || isTooShort(health) ? "unproven" : "passed";
}
