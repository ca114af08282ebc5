import type { PartReport } from "../../../main/import/report.ts";
import {
  DeviceField,
  MountingChoice,
  MountingFields,
  useNewNodeForm,
} from "../../panels/nodes/setup-fields.tsx";
import { usePlan } from "../../state/project.ts";

const MOUNTING_COLUMNS = ["mounting", "antenna", "antennaHeight", "device"];

/** Asks how a plan's first nodes are mounted, where their file does not say. The answer is the plan's new node. */
export function FirstNodes({ part }: { part: PartReport }) {
  const { nodes } = usePlan();
  const form = useNewNodeForm();
  const has = (...keys: string[]) => part.columns.some(({ key, heading }) => heading && keys.includes(key));
  if (part.kind !== "nodes" || part.error || nodes.length > 0 || has(...MOUNTING_COLUMNS)) return null;
  const needsLength = form.items[0].antennaHeightM || !has("depth", "probeDepth");
  return (
    <div className="stack" role="group" aria-label="How are they mounted?">
      <strong>How are they mounted?</strong>
      <DeviceField form={form} />
      {needsLength ? <MountingFields form={form} brief /> : <MountingChoice form={form} />}
    </div>
  );
}
