import { SlidersHorizontal } from "lucide-react";
import { MAX_RADIUS_M } from "../../../sim/coverage/grid.ts";
import type { LayerName } from "../../../sim/coverage/layer-names.ts";
import { describeProbe, type Probe } from "../../../sim/coverage/probe.ts";
import { maxNodeTxDbm, linkBudget } from "../../../sim/link/budget.ts";
import { radioPlan } from "../../../sim/lorawan/radio-plan.ts";
import { usePlan } from "../../state/project.ts";
import { Button, Checkbox, LengthField, NumberField, Popover, Select, useUnits } from "../../ui/index.ts";
import { useChoices, USUAL_RADIUS_M } from "./choices.ts";
import { useProbe } from "./question.ts";

const change = (values: Partial<Probe>) =>
  useChoices.setState(({ probe }) => ({ probe: { ...probe, ...values } }));
const setRadius = (radiusM: number | null) => useChoices.setState({ radiusM });

export function ProbeControl({ layer }: { layer: LayerName }) {
  const probe = useProbe();
  const units = useUnits();
  return (
    <Popover
      label="Probe node"
      className="coverage-probe"
      trigger={(props) => (
        <Button {...props} size="small" icon={SlidersHorizontal} tip="Change the node that this map supposes">
          <span className="truncate">
            {layer === "depth"
              ? `For a ${probe.antenna} antenna`
              : `For a node ${describeProbe(probe, layer, units)}`}
          </span>
        </Button>
      )}
    >
      <ProbeFields probe={probe} layer={layer} />
    </Popover>
  );
}

function ProbeFields({ probe, layer }: { probe: Probe; layer: LayerName }) {
  const { settings, fields } = usePlan();
  const { probe: changed, radiusM } = useChoices();
  const rates = radioPlan(settings).rates.map(({ sf }) => ({ value: sf as Probe["sf"], label: `SF${sf}` }));
  const raised = layer !== "depth" && Boolean(probe.antennaHeightM) && "The antenna is above the ground.";
  return (
    <>
      <strong>Probe node</strong>
      <p className="muted">
        The map shows how this node would do at each spot. Your own nodes are not changed.
      </p>
      <LengthField
        label="Depth"
        kind="depth"
        value={probe.depthM}
        min={0}
        max={20}
        disabledReason={layer === "depth" ? "This layer tries every depth." : raised}
        onCommit={(depthM) => change({ depthM })}
      />
      <Select
        label="Antenna"
        term="antenna"
        value={probe.antenna}
        options={[
          { value: "vertical", label: "Vertical" },
          { value: "horizontal", label: "Horizontal, aimed" },
        ]}
        onChange={(antenna) => change({ antenna })}
      />
      {layer !== "depth" && (
        <LengthField
          label="Raised to"
          kind="height"
          value={probe.antennaHeightM}
          min={0}
          max={100}
          step={0.1}
          placeholder="buried"
          onCommit={(antennaHeightM) => change({ antennaHeightM })}
          onClear={() => change({ antennaHeightM: null })}
        />
      )}
      <Select
        label="Spreading factor"
        term="sf"
        value={probe.sf}
        options={[{ value: "auto", label: "Automatic" }, ...rates]}
        onChange={(sf) => change({ sf })}
      />
      <NumberField
        label="Power"
        term="txPower"
        unit="dBm"
        value={probe.txDbm}
        min={-30}
        max={maxNodeTxDbm(settings, probe.gainDbi)}
        placeholder={String(linkBudget(settings, { ...probe, txDbm: null }).txDbm)}
        onCommit={(txDbm) => change({ txDbm })}
        onClear={() => change({ txDbm: null })}
      />
      <NumberField
        label="Antenna gain"
        term="gain"
        unit="dBi"
        value={probe.gainDbi}
        min={-40}
        max={30}
        onCommit={(gainDbi) => change({ gainDbi })}
      />
      <Checkbox
        label="Confirmed"
        term="ack"
        checked={probe.confirmed}
        onChange={(confirmed) => change({ confirmed })}
      />
      <Button
        size="small"
        disabledReason={Object.keys(changed).length === 0 && "It is already like most of your nodes."}
        onClick={() => useChoices.setState({ probe: {} })}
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
