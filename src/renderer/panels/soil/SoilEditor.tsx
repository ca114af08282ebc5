import { Copy, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { capitalised, listed } from "../../../sim/base/words.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Layer, Plan, Soil } from "../../../sim/plan/plan.ts";
import { layerSchema } from "../../../sim/plan/schema/ground.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { textureClass, TEXTURES, textureSoil } from "../../../sim/plan/textures.ts";
import { edit, getPlan, usePlan } from "../../state/project.ts";
import { namesOf, select } from "../../state/selection.ts";
import {
  Advanced,
  attempt,
  Button,
  Help,
  IconButton,
  LengthField,
  NumberField,
  Section,
  Select,
} from "../../ui/index.ts";
import { Form, useItemForm } from "../inspector/form.ts";
import { ProfileDrawing } from "./ProfileDrawing.tsx";
import { splitLayer, topOfM } from "./soil-edits.ts";

const TEXTURE_OPTIONS = TEXTURES.map(({ name }) => ({ value: name, label: capitalised(name) }));
const MIN_THICKNESS_M = 0.001;

const layersChange = (soil: Soil, layers: Layer[]) => ({
  kind: "update" as const,
  list: "soils" as const,
  names: [soil.name],
  values: { layers },
});

function LayerFields({ soil, index }: { soil: Soil; index: number }) {
  const { layers } = soil;
  const layer = layers[index];
  function changeOf(plan: Plan, valuesOf: (latest: Layer) => Partial<Layer>) {
    const latest = plan.soils.find(({ name }) => name === soil.name)?.layers ?? layers;
    return layersChange(soil, latest.with(index, { ...latest[index], ...valuesOf(latest[index]) }));
  }
  const { shape } = layerSchema.in;
  const form = new Form([layer], shape, soil.name, (values, plan) => changeOf(plan, () => values));
  const water = new Form([layer.vwcPct], shape.vwcPct.unwrap().shape, soil.name, (values, plan) =>
    changeOf(plan, ({ vwcPct }) => ({ vwcPct: { ...vwcPct, ...values } })),
  );
  return (
    <>
      <Select
        label="Texture"
        term="texture"
        value={textureClass(layer.sandPct, layer.clayPct)}
        options={TEXTURE_OPTIONS}
        onChange={(texture) => form.set("Texture", textureSoil(texture))}
      />
      {index < layers.length - 1 && (
        <LengthField
          {...form.number("bottomM", "Lower boundary")}
          kind="depth"
          min={topOfM(layers, index) + MIN_THICKNESS_M}
          max={index < layers.length - 2 ? layers[index + 1].bottomM - MIN_THICKNESS_M : undefined}
        />
      )}
      <NumberField {...form.number("sandPct", "Sand")} unit="%" decimals={1} />
      <NumberField {...form.number("clayPct", "Clay")} unit="%" decimals={1} />
      <NumberField
        {...form.number("bulkDensity", "Bulk density")}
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
            {...water.number(moisture, `${moisture} water content`)}
            label={capitalised(moisture)}
            layout="stacked"
            unit="%"
            decimals={1}
          />
        ))}
      </div>
    </>
  );
}

/** The fields that a change to this soil reaches. A click goes to them. */
function Users({ soil }: { soil: Soil }) {
  const { fields, soils } = usePlan();
  const names = fields.filter((field) => (field.soil ?? soils[0].name) === soil.name).map(({ name }) => name);
  if (names.length === 0) return <small className="muted">No field has this soil yet.</small>;
  return (
    <button type="button" className="list-row link" onClick={() => select("fields", names)}>
      <small className="truncate">Used in {listed(names, 3)}</small>
    </button>
  );
}

function Profile({ soil }: { soil: Soil }) {
  const { layers } = soil;
  const [chosen, choose] = useState(0);
  const index = Math.min(chosen, layers.length - 1);

  async function addLayer() {
    await edit(`Add a layer to ${soil.name}`, [layersChange(soil, splitLayer(layers, index))]);
    choose(index + 1);
  }
  const removeLayer = () =>
    edit(`Remove a layer of ${soil.name}`, [layersChange(soil, layers.toSpliced(index, 1))]);

  async function duplicate() {
    const name = freeName(soil.name, new Set(namesOf(getPlan(), "soils")));
    await edit(`Duplicate ${soil.name}`, [{ kind: "add", list: "soils", items: [{ ...soil, name }] }]);
    select("soils", [name]);
  }

  const duplicateButton = (
    <Button size="small" variant="quiet" icon={Copy} onClick={() => attempt(duplicate)}>
      Duplicate
    </Button>
  );
  const actions = (
    <>
      <Button size="small" icon={Plus} tip="Splits this layer in two" onClick={() => attempt(addLayer)}>
        Add layer
      </Button>
      <IconButton
        size="small"
        icon={Trash2}
        label="Remove layer"
        disabledReason={layers.length === 1 && "A soil needs at least one layer."}
        onClick={() => attempt(removeLayer)}
      />
    </>
  );
  return (
    <>
      <Section title="Profile" actions={duplicateButton}>
        <ProfileDrawing soil={soil} chosen={index} onChoose={choose} />
        <Users soil={soil} />
      </Section>
      <Section title={`Layer ${index + 1} of ${layers.length}`} actions={actions}>
        <LayerFields key={index} soil={soil} index={index} />
      </Section>
    </>
  );
}

export function SoilEditor({ names }: { names: string[] }) {
  const form = useItemForm("soils", names);
  return (
    <>
      {form.items.length === 1 && <Profile soil={form.items[0]} />}
      <Advanced>
        <NumberField
          {...form.number("extraLossDb", "Extra loss")}
          unit="dB"
          term="extraLoss"
          help="Added to links from this soil, on top of the plan's own."
        />
      </Advanced>
    </>
  );
}
