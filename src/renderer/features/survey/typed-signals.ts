import type { Reading } from "../../../sim/survey/record.ts";
import { createProjectStore } from "../../state/project-store.ts";
import { usePlan, useProject } from "../../state/project.ts";

type Signal = Pick<Reading, "rssiDbm" | "snrDb">;
export const NO_SIGNAL: Signal = { rssiDbm: null, snrDb: null };

const storageKey = () => `typed signals of ${useProject.getState().open?.path}`;

/** Figures that are typed and not yet recorded, by node. They outlast a look at another node, and a reload. */
const useTyped = createProjectStore(() => ({
  signals: new Map<string, Signal>(JSON.parse(sessionStorage.getItem(storageKey()) ?? "[]")),
}));

export function setTypedSignal(name: string, values: Partial<Signal>): void {
  const signals = new Map(useTyped.getState().signals);
  signals.set(name, { ...NO_SIGNAL, ...signals.get(name), ...values });
  useTyped.setState({ signals });
  sessionStorage.setItem(storageKey(), JSON.stringify([...signals]));
}

export const useTypedSignal = (name: string) => useTyped(({ signals }) => signals.get(name) ?? NO_SIGNAL);

/** The first node whose RSSI is typed and not recorded. */
export function useUnrecordedNode(except?: string): string | undefined {
  const { nodes } = usePlan();
  const { signals } = useTyped();
  return nodes.find(({ name }) => name !== except && signals.get(name)?.rssiDbm != null)?.name;
}
