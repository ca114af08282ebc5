import { gatewayModelValues } from "../../../sim/link/hardware-values.ts";
import { gatewayModelsOf } from "../../../sim/lorawan/presets.ts";
import { ANTENNAS, POWER_SOURCES } from "../../panels/inspector/gateway-sections.tsx";
import { usePlan } from "../../state/project.ts";
import { NumberField, Section, Select } from "../../ui/index.ts";
import { choose, usePlacement } from "./state.ts";

/** The model, antenna, cable and power of the new gateways. */
export function Hardware() {
  const models = gatewayModelsOf(usePlan());
  const choices = usePlacement((state) => state.choices);

  function pickModel(name: string | null) {
    const model = models.find((each) => each.name === name);
    choose({ model: name, gainDbi: (model && gatewayModelValues(model).gainDbi) ?? choices.gainDbi });
  }

  return (
    <Section title="Gateway hardware" collapsed>
      <Select
        label="Model"
        value={choices.model}
        options={[
          { value: null, label: "Not chosen" },
          ...models.map(({ name }) => ({ value: name, label: name })),
        ]}
        onChange={pickModel}
      />
      <Select
        label="Antenna"
        value={choices.beamWidthDeg !== null}
        options={ANTENNAS}
        onChange={(sector) => choose({ beamWidthDeg: sector ? 120 : null })}
      />
      {choices.beamWidthDeg !== null && (
        <NumberField
          label="Beam width"
          unit="°"
          min={10}
          max={360}
          step={5}
          value={choices.beamWidthDeg}
          onCommit={(beamWidthDeg) => choose({ beamWidthDeg })}
          help="The planner aims each sector. Take the width and the gain from the antenna's data sheet."
        />
      )}
      <NumberField
        label="Antenna gain"
        term="gain"
        unit="dBi"
        min={-40}
        max={30}
        value={choices.gainDbi}
        onCommit={(gainDbi) => choose({ gainDbi })}
      />
      <NumberField
        label="Cable loss"
        unit="dB"
        min={0}
        max={40}
        value={choices.cableLossDb}
        onCommit={(cableLossDb) => choose({ cableLossDb })}
        help="What the cable between a new gateway and its antenna takes from the signal."
      />
      <Select
        label="Power"
        value={choices.power}
        options={POWER_SOURCES}
        onChange={(power) => choose({ power })}
      />
    </Section>
  );
}
