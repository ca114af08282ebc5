import { formatNumber } from "../../../sim/base/units.ts";
import { linkBudget } from "../../../sim/link/budget.ts";
import { radioPlan } from "../../../sim/lorawan/radio-plan.ts";
import type { NodeSetup, Plan } from "../../../sim/plan/plan.ts";
import { nodeSetupShape, scatterSchema } from "../../../sim/plan/schema/radios.ts";
import { usePlan } from "../../state/project.ts";
import {
  Advanced,
  Checkbox,
  LengthField,
  MIXED,
  NumberField,
  Section,
  Select,
  shared,
  TextField,
} from "../../ui/index.ts";
import { SoilPicker } from "../soil/SoilPicker.tsx";
import { Form, useItemForm } from "./form.ts";
import { PositionFields } from "./PositionFields.tsx";

/** A node's form and a scatter's both fit this. */
type SetupForm = Pick<Form<NodeSetup>, "items" | "value" | "number" | "choice" | "flag" | "set">;

const ANTENNAS = [
  { value: "vertical", label: "Upright" },
  { value: "horizontal", label: "Laid flat" },
] as const;

function IntervalField({ form }: { form: SetupForm }) {
  const suffixes = new Map([
    ["s", 1],
    ["h", 3600],
    ["d", 86_400],
  ]);
  return (
    <NumberField
      {...form.number("intervalS", "Reading interval")}
      unit="min"
      scale={60}
      suffixes={suffixes}
    />
  );
}

function RadioFields({ form }: { form: SetupForm }) {
  const { settings } = usePlan();
  const allowed = new Set(radioPlan(settings).rates.map((rate) => rate.sf));
  const sfs = ([7, 8, 9, 10, 11, 12] as const).filter((sf) => allowed.has(sf) || form.value("sf") === sf);
  const usualDbm = shared(form.items, (node) => linkBudget(settings, node).txDbm);
  return (
    <>
      <Select
        {...form.choice("antenna", "Antenna")}
        options={ANTENNAS}
        term="antenna"
        help="Laid flat, it reaches farther in one direction."
      />
      {form.value("antenna") !== "vertical" && (
        <NumberField
          {...form.number("bearingDeg", "Antenna bearing")}
          unit="°"
          step={5}
          decimals={1}
          placeholder="At the gateway"
          help="Clockwise from true north."
        />
      )}
      <LengthField
        {...form.number("antennaHeightM", "Raised antenna")}
        kind="height"
        step={0.1}
        placeholder="Buried"
        help="Its height above the ground, on a cable from the node."
      />
      <Select
        {...form.choice("sf", "Spreading factor")}
        options={[
          { value: "auto", label: "Automatic" },
          ...sfs.map((sf) => ({ value: sf, label: `SF${sf}` })),
        ]}
        term="sf"
        help="Higher reaches farther and uses more battery."
      />
      <NumberField
        {...form.number("txDbm", "Transmit power")}
        unit="dBm"
        placeholder={usualDbm === MIXED ? "Usual" : `Usual, ${formatNumber(usualDbm, 1)}`}
        term="txPower"
        help="Left empty: 20 dBm, or the region's limit if that is lower."
      />
      <NumberField
        {...form.number("gainDbi", "Antenna gain")}
        unit="dBi"
        term="gain"
        help="From the antenna's data sheet."
      />
      <NumberField
        {...form.number("payloadBytes", "Payload")}
        unit="bytes"
        term="payload"
        help="The size of one reading."
      />
      <Checkbox
        {...form.flag("confirmed", "Ask for acknowledgement")}
        term="ack"
        help="Sends a reading again until a gateway confirms it."
      />
    </>
  );
}

export function NodeSettings({ names }: { names: string[] }) {
  const form = useItemForm("nodes", names);
  return (
    <Section title="In the ground">
      <LengthField {...form.number("depthM", "Depth")} kind="depth" />
      <SoilPicker
        value={form.value("soil")}
        defaultLabel="The field's soil"
        changeOf={(soil) => ({ kind: "update", list: "nodes", names, values: { soil } })}
      />
      <IntervalField form={form} />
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
        <LengthField {...setup.number("depthM", "Depth")} kind="depth" />
        <SoilPicker
          value={setup.value("soil")}
          defaultLabel="The field's soil"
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
