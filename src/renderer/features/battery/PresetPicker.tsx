import { Pencil } from "lucide-react";
import { useState } from "react";
import type { NodeSetup } from "../../../sim/plan/plan.ts";
import { edit, usePlan } from "../../state/project.ts";
import { Button, IconButton, Select, shared, type Mixed } from "../../ui/index.ts";
import { assignment, BATTERIES, DEVICES } from "../hardware/preset-kinds.ts";
import { PresetDialog } from "../hardware/PresetDialog.tsx";

interface Props {
  setups: readonly NodeSetup[];
}

/** The preset that some nodes share, and the dialog that edits it. */
function useSharedPreset(key: "device" | "battery", setups: Props["setups"]) {
  const kind = key === "device" ? DEVICES : BATTERIES;
  const presets = kind.of(usePlan());
  const [editing, setEditing] = useState(false);
  const chosen = shared(setups, (setup) => setup[key] ?? presets[0].name);
  const preset = presets.find(({ name }) => name === chosen);
  return {
    presets,
    chosen: chosen as string | Mixed,
    button: {
      icon: Pencil,
      disabledReason: !preset && `Choose one ${key} first.`,
      onClick: () => setEditing(true),
    },
    dialog: editing && preset && (
      <PresetDialog kind={kind} preset={preset} setups={setups} onClose={() => setEditing(false)} />
    ),
  };
}

export function BatteryPicker({ setups }: Props) {
  const plan = usePlan();
  const { presets, chosen, button, dialog } = useSharedPreset("battery", setups);
  return (
    <div className="preset-picker">
      <Select
        label="Battery"
        value={chosen}
        options={presets.map(({ name }) => ({ value: name, label: name }))}
        onChange={(name) => edit("Change the battery", assignment(plan, BATTERIES, setups, name))}
      />
      <IconButton {...button} label="Edit the battery" />
      {dialog}
    </div>
  );
}

export function DeviceEditor({ setups }: Props) {
  const { button, dialog } = useSharedPreset("device", setups);
  return (
    <>
      <Button {...button} size="small" variant="quiet">
        Edit the device
      </Button>
      {dialog}
    </>
  );
}
