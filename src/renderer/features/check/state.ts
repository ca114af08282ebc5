import { useEffect, useMemo } from "react";
import type { routes } from "../../../main/api/routes/health.ts";
import { VERDICTS, type Health, type NodeHealth } from "../../../sim/survey/health/result.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { useHealthWork } from "../../state/health.ts";
import { useLayout } from "../../state/layout.ts";
import { createProjectStore } from "../../state/project-store.ts";
import { usePlan } from "../../state/project.ts";

const api = client<typeof routes>();

/** The days to judge. An end that is not given is the logs' own. */
export const usePeriod = createProjectStore((): { from?: string; to?: string } => ({}));

/** Null outside the Check stage, and in a project with no logs. */
export const useHealth = () => useHealthWork(({ work }) => work?.value ?? null);

/** Judges the logs once for all that show the result, and only while somebody is looking. */
export function FollowHealth() {
  const isShown = useLayout(({ stage, view }) => stage === "check" || view?.id === "check");
  const { from, to } = usePeriod();
  const work = useComputed(isShown ? (options) => api.health({ from, to }, options) : null, [from, to]);
  useEffect(() => useHealthWork.setState({ work }));
  return null;
}

const worstFirst = (a: NodeHealth, b: NodeHealth) =>
  VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict) || b.warnings.length - a.warnings.length;

/** The nodes, the worst first. `awaited` are those that were never heard and show no sign of being installed. */
export function useRankedNodes(health: Health) {
  const { nodes } = usePlan();
  return useMemo(() => {
    const onPaper = new Set(
      nodes
        .filter(({ devEui, survey }) => !devEui && (survey?.state ?? "planned") === "planned")
        .map(({ name }) => name),
    );
    const { ranked = [], awaited = [] } = Object.groupBy(
      health.nodes.toSorted(worstFirst),
      ({ name, verdict }) => (verdict === "neverHeard" && onPaper.has(name) ? "awaited" : "ranked"),
    );
    return { ranked, awaited };
  }, [health, nodes]);
}
