import { sumOf } from "../../../sim/base/statistics.ts";
import { course, type LatLon } from "../../../sim/geo/geodesy.ts";
import { gatewayModelValues } from "../../../sim/link/hardware-values.ts";
import { gatewayModelsOf } from "../../../sim/lorawan/presets.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import {
  Advanced,
  Checkbox,
  LengthField,
  NumberField,
  Section,
  Select,
  shared,
  TextField,
} from "../../ui/index.ts";
import { subjectOf, useItemForm } from "./form.ts";
import { GroupOutcome } from "./NodeOutcome.tsx";
import { PositionFields } from "./PositionFields.tsx";

export const POWER_SOURCES = [
  { value: null, label: "As its site allows" },
  { value: "mains", label: "Mains" },
  { value: "solar", label: "Solar" },
] as const;

export const ANTENNAS = [
  { value: false, label: "All round" },
  { value: true, label: "Sector" },
];

/** A new sector faces the middle of the plan's nodes. */
function bearingToNodes(gateway: LatLon, nodes: readonly LatLon[]): number {
  const mean = (axis: keyof LatLon) => sumOf(nodes, (node) => node[axis]) / nodes.length;
  return nodes.length === 0
    ? 0
    : Math.round(course(gateway, { lat: mean("lat"), lon: mean("lon") }).bearingDeg);
}

export function GatewayHardware({ names }: { names: string[] }) {
  const form = useItemForm("gateways", names);
  const plan = usePlan();
  const models = gatewayModelsOf(plan);
  const sector = shared(form.items, ({ bearingDeg }) => bearingDeg !== null);

  function pickModel(picked: string | null) {
    const model = models.find(({ name }) => name === picked);
    return form.set("Model", model ? gatewayModelValues(model) : { model: null });
  }

  function pickAntenna(toSector: boolean) {
    const items = form.items.map((gateway) => ({
      name: gateway.name,
      bearingDeg: toSector ? (gateway.bearingDeg ?? bearingToNodes(gateway, plan.nodes)) : null,
    }));
    return edit(`Change the antenna of ${subjectOf("gateways", names)}`, [
      { kind: "updateEach", list: "gateways", items },
    ]);
  }

  return (
    <Section title="Hardware">
      <Select
        label="Model"
        value={form.value("model")}
        options={[
          { value: null, label: "Not chosen" },
          ...models.map(({ name }) => ({ value: name, label: name })),
        ]}
        onChange={pickModel}
      />
      <Select label="Antenna" value={sector} options={ANTENNAS} onChange={pickAntenna} />
      {sector === true && (
        <>
          <NumberField {...form.number("bearingDeg", "Bearing")} unit="°" step={5} decimals={1} />
          <NumberField
            {...form.number("beamWidthDeg", "Beam width")}
            unit="°"
            step={5}
            decimals={1}
            help="The bearing is clockwise from true north. Take the width and the gain from the antenna's data sheet."
          />
        </>
      )}
      <NumberField {...form.number("gainDbi", "Antenna gain")} unit="dBi" term="gain" />
      <NumberField {...form.number("cableLossDb", "Cable loss")} unit="dB" step={0.5} term="db" />
    </Section>
  );
}

export function GatewaySettings({ names }: { names: string[] }) {
  const form = useItemForm("gateways", names);
  const { currency } = usePlan().prices;
  return (
    <Section title="Installation">
      <LengthField {...form.number("mastM", "Mast height")} kind="height" term="mast" />
      <Select {...form.choice("power", "Power")} options={POWER_SOURCES} />
      <PositionFields form={form} />
      <NumberField
        {...form.number("cost", "Installed cost")}
        unit={currency}
        step={50}
        decimals={2}
        placeholder="From the prices"
      />
    </Section>
  );
}

export function GatewayNodes({ names }: { names: string[] }) {
  const { result, stale } = useResults();
  const nodes = result?.nodes.filter(({ gateway }) => gateway !== null && names.includes(gateway));
  if (!nodes?.length) return null;
  return (
    <Section title="Nodes heard best here" stale={stale}>
      <GroupOutcome nodes={nodes} />
    </Section>
  );
}

export function GatewayAdvanced({ names }: { names: string[] }) {
  const form = useItemForm("gateways", names);
  return (
    <Advanced>
      <NumberField
        {...form.number("txDbm", "Transmit power")}
        unit="dBm"
        placeholder="The limit"
        term="txPower"
        help="For acknowledgements. Left empty: what the region allows, up to 27 dBm radiated."
      />
      {names.length === 1 && (
        <TextField
          {...form.text("eui", "Gateway EUI")}
          placeholder="16 hex digits"
          term="eui"
          help="Matches a network server's logs to this gateway."
        />
      )}
    </Advanced>
  );
}

export function SiteSettings({ names }: { names: string[] }) {
  const form = useItemForm("sites", names);
  return (
    <Section title="A place for a gateway">
      <LengthField
        {...form.number("mastM", "Antenna height")}
        kind="height"
        placeholder="Needs a mast"
        help="The height that a roof or pole here already gives."
      />
      <Checkbox {...form.flag("serviced", "Has power and internet")} help="A site without them costs more." />
      <PositionFields form={form} />
    </Section>
  );
}
