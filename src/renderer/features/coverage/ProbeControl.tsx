import { SlidersHorizontal } from "lucide-react";
import { capitalised } from "../../../sim/base/words.ts";
import { MAX_RADIUS_M } from "../../../sim/coverage/grid.ts";
import type { LayerName } from "../../../sim/coverage/layer-names.ts";
import { describeProbe, describeRadio } from "../../../sim/coverage/probe.ts";
import { RadioFields } from "../../panels/nodes/RadioFields.tsx";
import { IntervalField, MountingFields, useNewNodeForm } from "../../panels/nodes/setup-fields.tsx";
import { edit, usePlan } from "../../state/project.ts";
import { Advanced, Button, LengthField, Popover, useUnits } from "../../ui/index.ts";
import { useChoices, USUAL_RADIUS_M } from "./choices.ts";
import { useProbe } from "./question.ts";

const setRadius = (radiusM: number | null) => useChoices.setState({ radiusM });

/** States the node that the map shows. It is the plan's new node, so changing it changes what the tools place. */
export function ProbeControl({ layer }: { layer: LayerName }) {
  const probe = useProbe();
  const { settings } = usePlan();
  const units = useUnits();
  return (
    <>
      <Popover
        label="New node"
        className="coverage-probe"
        trigger={(props) => (
          <Button
            {...props}
            size="small"
            icon={SlidersHorizontal}
            tip="Change the node that the map shows and the tools place"
          >
            For a new node
          </Button>
        )}
      >
        <ProbeFields />
      </Popover>
      <p className="coverage-note">
        <b>{capitalised(describeProbe(probe, layer, units))}</b>, {describeRadio(probe, settings).join(", ")}
      </p>
    </>
  );
}

function ProbeFields() {
  const { fields, newNode } = usePlan();
  const radiusM = useChoices((state) => state.radiusM);
  const form = useNewNodeForm();
  return (
    <>
      <strong>New node</strong>
      <p className="muted">The map shows this node, and the tools place it. Existing nodes do not change.</p>
      <MountingFields form={form} brief />
      <IntervalField form={form} />
      <Advanced>
        <RadioFields form={form} />
      </Advanced>
      <Button
        size="small"
        disabledReason={!newNode && "It is already like most of your nodes."}
        onClick={() => edit("Make new nodes like most", [{ kind: "set", part: "newNode", value: null }])}
      >
        Make it like most of my nodes
      </Button>
      <hr className="menu-separator" />
      <LengthField
        label="Around gateways"
        kind="distance"
        value={radiusM ?? (fields.length > 0 ? null : USUAL_RADIUS_M)}
        min={10}
        max={MAX_RADIUS_M}
        placeholder="fields only"
        help="Give a radius to map the land beyond the fields."
        onCommit={setRadius}
        onClear={() => setRadius(null)}
      />
    </>
  );
}
