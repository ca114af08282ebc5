import { batteriesOf } from "../../../sim/lorawan/presets.ts";
import type { Battery, Device, GatewayModel } from "../../../sim/plan/plan.ts";
import { REGION_NAMES } from "../../../sim/plan/schema/settings.ts";
import type { Form } from "../../panels/inspector/form.ts";
import { usePlan } from "../../state/project.ts";
import { NumberField, Select } from "../../ui/index.ts";

const UNKNOWN = "Not known";
const FORMS = [
  { value: null, label: UNKNOWN },
  { value: "post", label: "On a post" },
  { value: "stake", label: "At the surface" },
  { value: "buried", label: "Buried" },
] as const;

export function DeviceFields({ form }: { form: Form<Device> }) {
  const plan = usePlan();
  const { region } = plan.settings;
  const regions = form.items[0].regions ?? Object.fromEntries(REGION_NAMES.map((name) => [name, null]));
  const setPower = (dbm: number | null) => form.set("Power", { regions: { ...regions, [region]: dbm } });
  const batteries = batteriesOf(plan).map(({ name }) => ({ value: name, label: name }));
  return (
    <>
      <Select {...form.choice("form", "Made to be")} options={FORMS} />
      <NumberField
        label={`Power in ${region}`}
        unit="dBm"
        help="The most that it radiates, with its antenna (EIRP)."
        value={regions[region] ?? null}
        min={-30}
        max={40}
        placeholder={UNKNOWN}
        onCommit={setPower}
        onClear={() => setPower(null)}
      />
      <NumberField
        {...form.number("payloadBytes", "Payload")}
        unit="bytes"
        decimals={0}
        placeholder={UNKNOWN}
      />
      <NumberField
        {...form.number("intervalS", "Usual interval")}
        unit="min"
        scale={60}
        placeholder={UNKNOWN}
      />
      <Select
        {...form.choice("battery", "Battery")}
        options={[{ value: null, label: UNKNOWN }, ...batteries]}
      />
      <NumberField
        {...form.number("sleepUa", "Sleep current")}
        unit="µA"
        help="Between readings, for all but the radio chip."
      />
      <NumberField {...form.number("sensorMa", "Measuring current")} unit="mA" help="Sensor and processor." />
      <NumberField
        {...form.number("sensorS", "Measuring time")}
        unit="s"
        step={0.1}
        help="For each reading."
      />
    </>
  );
}

export function GatewayModelFields({ form }: { form: Form<GatewayModel> }) {
  return <NumberField {...form.number("gainDbi", "Antenna gain")} unit="dBi" placeholder={UNKNOWN} />;
}

export function BatteryFields({ form }: { form: Form<Battery> }) {
  return (
    <>
      <NumberField {...form.number("capacityMah", "Capacity")} unit="mAh" step={100} />
      <NumberField
        {...form.number("usablePct", "Usable share")}
        unit="%"
        step={5}
        help="Cold and bursts of current leave some capacity unused."
      />
      <NumberField {...form.number("selfDischargePctPerYear", "Self-discharge")} unit="% a year" step={0.5} />
    </>
  );
}
