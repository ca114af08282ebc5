import { capitalised } from "../../../sim/base/words.ts";
import { isEstimated, withoutEstimates } from "../../../sim/plan/estimates.ts";
import type { Layer, Plan, Soil } from "../../../sim/plan/plan.ts";
import { LAYER_VALUES, layerSchema } from "../../../sim/plan/schema/ground.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { textureClass, TEXTURES, textureSoil, type TextureName } from "../../../sim/plan/textures.ts";
import { announce } from "../../state/announce.ts";
import { edit } from "../../state/project.ts";
import { Help, LengthField, NumberField, Select } from "../../ui/index.ts";
import { Form } from "../inspector/form.ts";
import { stateValue, topOfM, type LayerKey } from "./soil-edits.ts";

const TEXTURE_OPTIONS = TEXTURES.map(({ name }) => ({ value: name, label: capitalised(name) }));
const MIN_THICKNESS_M = 0.001;

export const layersChange = (soil: Soil, layers: Layer[]) => ({
  kind: "update" as const,
  list: "soils" as const,
  names: [soil.name],
  values: { layers },
});

export function LayerFields({ soil, index }: { soil: Soil; index: number }) {
  const { layers } = soil;
  const layer = layers[index];
  function changeOf(plan: Plan, valuesOf: (latest: Layer) => Partial<Layer>) {
    const latest = plan.soils.find(({ name }) => name === soil.name)?.layers ?? layers;
    return layersChange(soil, latest.with(index, { ...latest[index], ...valuesOf(latest[index]) }));
  }
  const { shape } = layerSchema.in;
  const form = new Form([layer], shape, soil.name, (values, plan) => changeOf(plan, () => values));
  const stating = (key: LayerKey) => ({
    estimated: isEstimated(layer, key),
    onCommit: (value: number) =>
      edit(`Change a layer of ${soil.name}`, (plan) => [
        changeOf(plan, (latest) => stateValue(latest, key, value)),
      ]),
  });

  async function pickTexture(texture: TextureName) {
    await form.set("Texture", { ...textureSoil(texture), estimated: [...LAYER_VALUES] });
    if (withoutEstimates({ estimated: [...LAYER_VALUES] }, layer.estimated).length > 0)
      announce(`The layer's own sand, clay, density and water were replaced by estimates for ${texture}.`);
  }

  return (
    <>
      <Select
        label="Texture"
        term="texture"
        value={textureClass(layer.sandPct, layer.clayPct)}
        options={TEXTURE_OPTIONS}
        onChange={pickTexture}
      />
      {index < layers.length - 1 && (
        <LengthField
          {...form.number("bottomM", "Lower boundary")}
          kind="depth"
          min={topOfM(layers, index) + MIN_THICKNESS_M}
          max={index < layers.length - 2 ? layers[index + 1].bottomM - MIN_THICKNESS_M : undefined}
        />
      )}
      <NumberField {...form.number("sandPct", "Sand")} {...stating("sandPct")} unit="%" decimals={1} />
      <NumberField {...form.number("clayPct", "Clay")} {...stating("clayPct")} unit="%" decimals={1} />
      <NumberField
        {...form.number("bulkDensity", "Bulk density")}
        {...stating("bulkDensity")}
        unit="g/cm³"
        step={0.05}
        term="bulkDensity"
      />
      <NumberField
        {...form.number("ecDsPerM", "Salinity")}
        unit="dS/m"
        step={0.1}
        placeholder="Not known"
        term="salinity"
      />
      <div className="field-label">
        Water content by volume
        <Help term="moisture" />
      </div>
      <div className="water-fields">
        {MOISTURES.map((moisture) => (
          <NumberField
            key={moisture}
            {...stating(`vwcPct.${moisture}`)}
            value={layer.vwcPct[moisture]}
            min={0}
            max={100}
            label={capitalised(moisture)}
            layout="stacked"
            unit="%"
            decimals={1}
          />
        ))}
      </div>
      {layer.estimated.length > 0 && (
        <p className="field-help">Estimates follow the texture. Type a value to state it.</p>
      )}
    </>
  );
}
