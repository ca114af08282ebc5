import { Copy, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { listed } from "../../../sim/base/words.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Soil } from "../../../sim/plan/plan.ts";
import { defaultSoilOf } from "../../../sim/soil/default-soil.ts";
import { edit, getPlan, usePlan } from "../../state/project.ts";
import { namesOf, select } from "../../state/selection.ts";
import { Advanced, Button, IconButton, NumberField, Section } from "../../ui/index.ts";
import { subjectOf, useItemForm } from "../inspector/form.ts";
import { LayerFields, layersChange } from "./LayerFields.tsx";
import { ProfileDrawing } from "./ProfileDrawing.tsx";
import { splitLayer } from "./soil-edits.ts";

/** The fields, zones and nodes that a change to this soil reaches. A click selects them. */
function Users({ soil }: { soil: Soil }) {
  const plan = usePlan();
  const isDefault = soil === defaultSoilOf(plan);
  const users = (["fields", "zones", "nodes"] as const).flatMap((list) => {
    const using = plan[list].filter(
      (user) => user.soil === soil.name || (list === "fields" && isDefault && !user.soil),
    );
    return using.length > 0 ? { list, names: using.map(({ name }) => name) } : [];
  });
  if (users.length === 0) return <small className="muted">Nothing has this soil yet.</small>;
  return users.map(({ list, names }) => (
    <button key={list} type="button" className="list-row link" onClick={() => select(list, names)}>
      <small className="truncate">
        Used in {list === "fields" ? listed(names, 3) : subjectOf(list, names)}
      </small>
    </button>
  ));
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
    await edit(`Duplicate ${soil.name}`, [
      { kind: "add", list: "soils", items: [{ ...soil, name, location: null }] },
    ]);
    select("soils", [name]);
  }

  const duplicateButton = (
    <Button size="small" variant="quiet" icon={Copy} onClick={duplicate}>
      Duplicate
    </Button>
  );
  const actions = (
    <>
      <Button size="small" icon={Plus} tip="Splits this layer in two" onClick={addLayer}>
        Add layer
      </Button>
      <IconButton
        size="small"
        icon={Trash2}
        label="Remove layer"
        disabledReason={layers.length === 1 && "A soil needs at least one layer."}
        onClick={removeLayer}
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
