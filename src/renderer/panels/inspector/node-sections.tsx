import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { NodeSetup, Plan } from "../../../sim/plan/plan.ts";
import { nodeSetupShape, scatterSchema } from "../../../sim/plan/schema/radios.ts";
import { edit, usePlan } from "../../state/project.ts";
import { Advanced, Button, Checkbox, LengthField, NumberField, Section, TextField } from "../../ui/index.ts";
import { RadioFields } from "../nodes/RadioFields.tsx";
import {
  DeviceField,
  IntervalField,
  MountingFields,
  useNewNodeForm,
  type SetupForm,
} from "../nodes/setup-fields.tsx";
import { SoilPicker } from "../soil/SoilPicker.tsx";
import { Form, useItemForm } from "./form.ts";
import { PositionFields } from "./PositionFields.tsx";

function BearingField({ form }: { form: SetupForm }) {
  if (!form.items.some((node) => mountingOf(node) === "flat")) return null;
  return (
    <NumberField
      {...form.number("bearingDeg", "Antenna bearing")}
      unit="°"
      step={5}
      decimals={1}
      placeholder="At the gateway"
      term="antenna"
    />
  );
}

export function NewNodeSettings() {
  const form = useNewNodeForm();
  const { newNode, nodes } = usePlan();
  const followNodes = newNode && nodes.length > 0 && (
    <Button
      size="small"
      variant="quiet"
      tip="Take the setup that most of the plan's nodes have"
      onClick={() => edit("Reset new nodes", [{ kind: "set", part: "newNode", value: null }])}
    >
      Like the others
    </Button>
  );
  return (
    <Section title="New nodes" term="mounting" actions={followNodes}>
      <DeviceField form={form} />
      <MountingFields form={form} />
      <IntervalField form={form} />
      <p className="field-help">Every tool places this node, and the map's colours are for it.</p>
    </Section>
  );
}

export function NodeSettings({ names }: { names: string[] }) {
  const form = useItemForm("nodes", names);
  return (
    <Section title="Sensor and mounting" term="mounting">
      <DeviceField form={form} />
      <MountingFields form={form} />
      <BearingField form={form} />
      <SoilPicker
        value={form.value("soil")}
        defaultLabel="From zone or field"
        changeOf={(soil) => ({ kind: "update", list: "nodes", names, values: { soil } })}
      />
      <IntervalField form={form} />
      <Checkbox {...form.flag("locked", "Locked: a design leaves it as it is")} />
    </Section>
  );
}

export function NodePosition({ names }: { names: string[] }) {
  const form = useItemForm("nodes", names);
  return (
    names.length === 1 && (
      <Section title="Position">
        <PositionFields form={form} />
      </Section>
    )
  );
}

export function NodeAdvanced({ names }: { names: string[] }) {
  const form = useItemForm("nodes", names);
  return (
    <Advanced>
      <RadioFields form={form} />
      {names.length === 1 && (
        <TextField
          {...form.text("devEui", "Device EUI")}
          placeholder="16 hex digits"
          term="eui"
          help="Matches a network server's logs to this node."
        />
      )}
    </Advanced>
  );
}

function useScatterForms(names: string[]) {
  const { scatter } = usePlan();
  const isChosen = (_: unknown, index: number) => names.includes(String(index));
  const chosen = scatter.filter(isChosen);
  const changeOf = (values: object, plan: Plan, node?: Partial<NodeSetup>) => ({
    kind: "set" as const,
    part: "scatter" as const,
    value: plan.scatter.map((one, i) =>
      isChosen(one, i) ? { ...one, ...values, node: { ...one.node, ...node } } : one,
    ),
  });
  const form = new Form(chosen, scatterSchema.shape, "a scatter", changeOf);
  const setups = chosen.map(({ node }) => node);
  const setup = new Form(setups, nodeSetupShape, "a scatter", (node, plan) => changeOf({}, plan, node));
  return { form, setup, changeOf };
}

export function ScatterSettings({ names }: { names: string[] }) {
  const { form, setup, changeOf } = useScatterForms(names);
  return (
    <>
      <Section title="Scatter" term="scatter">
        <NumberField {...form.number("count", "Node count")} />
        <LengthField {...form.number("radiusM", "Radius")} kind="distance" />
        <PositionFields form={form} />
      </Section>
      <Section title="Each node">
        <DeviceField form={setup} />
        <MountingFields form={setup} />
        <BearingField form={setup} />
        <SoilPicker
          value={setup.value("soil")}
          defaultLabel="From zone or field"
          changeOf={(soil, plan) => changeOf({}, plan, { soil })}
        />
        <IntervalField form={setup} />
      </Section>
    </>
  );
}

export function ScatterAdvanced({ names }: { names: string[] }) {
  const { form, setup } = useScatterForms(names);
  return (
    <Advanced>
      <RadioFields form={setup} />
      <NumberField
        {...form.number("confirmedPct", "Acknowledged share")}
        unit="%"
        placeholder="As above"
        help="Makes only this share of the nodes ask for acknowledgement."
      />
    </Advanced>
  );
}
