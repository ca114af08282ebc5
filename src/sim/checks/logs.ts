import { counted, listed } from "../base/words.ts";
import type { NodeResult } from "../network/result.ts";
import type { Site } from "../plan/site.ts";
import { judgeFrames, readActivity, type Activity } from "../survey/health/activity.ts";
import { SortedLogs } from "../survey/health/logs.ts";
import { findLoggedSpan } from "../survey/health/period.ts";
import { USUAL_CRITERIA } from "../survey/health/result.ts";
import type { Problem } from "./problem.ts";

const FAULTS = { silent: "silent", lossy: "losing frames", neverHeard: "never heard" } as const;

/** Caches the last activity: most edits leave it as it is, and a long log takes a second or two to read. */
let latest: { key: string; activity: Activity } | undefined;

function findActivity({ plan, logs = [] }: Site): Activity {
  const sorted = new SortedLogs(plan, logs);
  const key = JSON.stringify([
    logs.map(({ id }) => id),
    sorted.receiverIndexes,
    sorted.receivers.map(({ gateway }) => gateway?.name),
    sorted.devices.map((device) => [
      device.node?.name,
      device.node?.intervalS,
      device.entries,
      sorted.likelyReceiver(device),
    ]),
  ]);
  if (latest?.key !== key) {
    const logged = findLoggedSpan(logs);
    latest = { key, activity: readActivity(sorted, { logged, period: logged }) };
  }
  return latest.activity;
}

/** The nodes that the logs do not show working. One that is "absent" may not be in the ground yet. */
export type LogFaults = ReadonlyMap<string, keyof typeof FAULTS | "absent">;

export function findLogFaults(site: Site): LogFaults {
  if (!site.logs?.length) return new Map();
  const activity = findActivity(site);
  return new Map(
    site.plan.nodes.flatMap(({ name, intervalS, devEui, survey }) => {
      const verdict = judgeFrames(activity.nodes.get(name), intervalS, USUAL_CRITERIA);
      const absent = verdict === "neverHeard" && !devEui && survey?.state !== "installed";
      return verdict ? [[name, absent ? "absent" : verdict] as const] : [];
    }),
  );
}

/** Names the nodes that the result calls reliable, and the logs do not. */
export function logProblems(logFaults: LogFaults, results: readonly NodeResult[]): Problem[] {
  const reliable = results.filter(({ name, status }) => status === "reliable" && logFaults.has(name));
  const groups = Map.groupBy(reliable, ({ name }) => logFaults.get(name));
  const namesOf = (key: keyof typeof FAULTS | "absent") => groups.get(key)?.map(({ name }) => name) ?? [];
  const faults = (Object.keys(FAULTS) as (keyof typeof FAULTS)[]).filter((key) => groups.has(key));
  const [failing, absent] = [faults.flatMap(namesOf), namesOf("absent")];
  const problems: Problem[] = [
    {
      code: "logsDisagree",
      severity: "warning",
      message: `${counted(failing.length, "node that is predicted to be reliable fails", "nodes that are predicted to be reliable fail")} in the logs: ${faults.map((key) => `${listed(namesOf(key), 3)} ${FAULTS[key]}`).join("; ")}. Trust the logs: the Check stage gives the causes.`,
      subjects: { list: "nodes", names: failing },
      fixes: [],
    },
    {
      code: "notInLogs",
      severity: "warning",
      message: `The logs never heard ${listed(absent, 3)}, so "reliable" is only a prediction there. If installed, give ${absent.length === 1 ? "it its DevEUI" : "them their DevEUIs"}.`,
      subjects: { list: "nodes", names: absent },
      fixes: [],
    },
  ];
  return problems.filter(({ subjects }) => subjects!.names.length > 0);
}
