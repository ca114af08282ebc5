import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { linkFrequencyMHz, uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import { settingsSchema } from "../../../sim/plan/schema/settings.ts";
import { Advanced, NumberField, Select, TextField, useUnits } from "../../ui/index.ts";
import { Form, useSettingsForm } from "./form.ts";

const optionsOf = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));
const plain = (...values: string[]) => values.map((value) => ({ value, label: value }));

function RadioSettings() {
  const { settings, form } = useSettingsForm();
  const sensitivity = {
    layout: "stacked",
    unit: "dBm",
    placeholder: "The chip's own",
    term: "sensitivity",
  } as const;
  return (
    <>
      <h4>Radio</h4>
      <TextField
        {...form.numbers("channelsMHz", "Uplink channels")}
        layout="stacked"
        unit="MHz"
        placeholder={uplinkChannelsMHz({ ...settings, channelsMHz: null }).join(", ")}
        help="Replaces the region's channels. Fewer channels mean more collisions."
      />
      <Select
        {...form.choice("bandwidthKHz", "Bandwidth")}
        options={[125, 250, 500].map((value) => ({ value, label: `${value} kHz` }))}
        term="bandwidth"
        help="Wider is faster and reaches less far."
      />
      <Select
        {...form.choice("codingRate", "Coding rate")}
        options={plain("4/5", "4/6", "4/7", "4/8")}
        term="codingRate"
        help="More error correction makes messages longer."
      />
      <Select
        {...form.choice("maxSf", "Highest SF")}
        options={[null, 7, 8, 9, 10, 11, 12].map((value) => ({
          value,
          label: value ? `SF${value}` : "The region's",
        }))}
        term="sf"
        help="The slowest that a node may choose by itself."
      />
      <NumberField
        {...form.number("dutyCyclePct", "Duty cycle")}
        unit="%"
        placeholder="The region's"
        term="dutyCycle"
        help="How much of the time a radio may send. 100 is no limit."
      />
      <Select
        {...form.choice("dwellLimit", "Dwell limit")}
        options={[
          { value: null, label: "The region's" },
          { value: true, label: "On" },
          { value: false, label: "Off" },
        ]}
        term="dwell"
        help="Keeps each message within 0.4 s."
      />
      <Select
        {...form.choice("gatewayChip", "Gateway chip")}
        options={plain("SX1301", "SX1302")}
        help="Sets how weak a signal the gateways can read."
      />
      <Select
        {...form.choice("nodeChip", "Node chip")}
        options={plain("SX1262", "SX1276")}
        help="Sets how weak a reply the nodes can read."
      />
      <TextField
        {...form.numbers("gatewaySensitivityDbm", "Gateway sensitivity")}
        {...sensitivity}
        help="From a data sheet: SF7 first, at 125 kHz."
      />
      <TextField
        {...form.numbers("nodeSensitivityDbm", "Node sensitivity")}
        {...sensitivity}
        help="From a data sheet: SF7 first, at 125 kHz."
      />
    </>
  );
}

function ModelSettings() {
  const { settings, form } = useSettingsForm();
  const units = useUnits();
  const logDistance = new Form(
    [settings.logDistance],
    settingsSchema.shape.logDistance.unwrap().shape,
    "",
    (values, plan) => ({
      kind: "settings",
      values: { logDistance: { ...plan.settings.logDistance, ...values } },
    }),
  );
  return (
    <>
      <h4>Signal loss</h4>
      <Select
        {...form.choice("linkModel", "Link model")}
        options={optionsOf({ halfspace: "Half-space", lws: "Modified Friis", logdistance: "Log-distance" })}
        term="linkModel"
        help="Plan with half-space. The others are for comparison."
      />
      {settings.linkModel === "logdistance" && (
        <>
          <NumberField
            {...logDistance.number("lossAt1mDb", `Loss at ${formatLength(1, "height", units)}`)}
            unit="dB"
            help="Where the curve starts."
          />
          <NumberField
            {...logDistance.number("exponent", "Exponent")}
            step={0.1}
            help="How fast the signal falls with distance. Free space is 2."
          />
        </>
      )}
      <Select
        {...form.choice("dielectric", "Soil model")}
        options={optionsOf({ mironov: "Mironov", peplinski: "Peplinski" })}
        term="permittivity"
        help="Turns texture and water content into absorption."
      />
      <NumberField
        {...form.number("fadingDb", "Fading")}
        unit="dB"
        term="fading"
        help="How much the signal varies between messages."
      />
      <NumberField
        {...form.number("extraLossDb", "Extra loss")}
        unit="dB"
        term="extraLoss"
        help="Added to every link. Calibration sets it."
      />
      <NumberField
        {...form.number("siteDb", "Site error")}
        unit="dB"
        term="chance"
        help="How far off the model may be for the whole site. A pilot lowers it."
      />
      <NumberField
        {...form.number("placeDb", "Place error")}
        unit="dB"
        term="chance"
        help="How much links differ from place to place."
      />
      <NumberField
        {...form.number("terrainGainLimitDb", "Terrain gain limit")}
        unit="dB"
        placeholder="From the relief"
        term="terrainGain"
        help="The most that terrain may add to a signal."
      />
      <NumberField
        {...form.number("frequencyMHz", "Study frequency")}
        unit="MHz"
        placeholder={formatNumber(linkFrequencyMHz({ ...settings, frequencyMHz: null }), 1)}
        help="Computes losses at another frequency than the channels'."
      />
      <NumberField
        {...form.number("vwcPct", "Study water content")}
        unit="%"
        placeholder="Each soil's own"
        help="Gives all soils this water, in place of dry, typical or wet."
      />
    </>
  );
}

function SimulationSettings() {
  const { form } = useSettingsForm();
  return (
    <>
      <h4>Simulation</h4>
      <Select
        {...form.choice("collisions", "Collision rule")}
        options={optionsOf({ energy: "By energy", lorasim: "As in LoRaSim", aloha: "Any overlap (ALOHA)" })}
        term="collision"
        help="Decides which overlapping messages survive."
      />
      <Select
        {...form.choice("arrivals", "Reading times")}
        options={optionsOf({
          jittered: "Nearly regular",
          periodic: "Exactly regular",
          exponential: "Random",
        })}
        help="Real nodes report nearly regularly."
      />
      <NumberField
        {...form.number("durationH", "Simulated time")}
        unit="h"
        help="Longer gives steadier figures."
      />
      <NumberField {...form.number("runs", "Runs")} help="With two or more, DER gets a 95% interval." />
      <NumberField {...form.number("seed", "Seed")} term="seed" help="The same seed gives the same result." />
    </>
  );
}

export function PlanAdvanced() {
  return (
    <Advanced>
      <RadioSettings />
      <ModelSettings />
      <SimulationSettings />
    </Advanced>
  );
}
