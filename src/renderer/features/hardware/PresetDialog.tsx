import { Copy, RotateCcw, Trash2 } from "lucide-react";
import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { catalogueNote } from "../../../sim/lorawan/catalogue.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { NodeSetup } from "../../../sim/plan/plan.ts";
import { batterySchema, deviceSchema, gatewayModelSchema } from "../../../sim/plan/schema/power.ts";
import { Form } from "../../panels/inspector/form.ts";
import { edit, usePlan } from "../../state/project.ts";
import { attempt, Button, Dialog, TextField } from "../../ui/index.ts";
import {
  addition,
  alteration,
  assignment,
  isBuiltIn,
  isInPlan,
  usersOf,
  type Preset,
  type PresetKind,
} from "./preset-kinds.ts";
import { BatteryFields, DeviceFields, GatewayModelFields } from "./PresetFields.tsx";

interface PresetDialogProps {
  kind: PresetKind;
  preset: Preset;
  /** The selected nodes, which take a copy when one is made. */
  setups: readonly NodeSetup[];
  onClose(): void;
}

export function PresetDialog({ kind, preset, setups, onClose }: PresetDialogProps) {
  const plan = usePlan();
  const { name } = preset;
  const builtIn = isBuiltIn(kind, name);
  const noun = kind.label.toLowerCase();
  const users = usersOf(plan, kind, name);
  const source = catalogueNote(name)?.source;
  const taken = new Set(kind.of(plan).map((each) => each.name));
  const changeOf = (values: Partial<Preset>) => alteration(plan, kind, preset, values);

  function rename(text: string) {
    if (text.trim() !== name && taken.has(text.trim()))
      throw new InputError(`There is already a ${noun} of that name.`);
    return edit(`Rename ${name}`, [changeOf({ name: text })]);
  }

  function duplicate() {
    const copy = { ...preset, name: freeName(`${name.slice(0, 180)} copy`, taken) };
    return edit(`Copy ${name}`, [addition(kind, copy), ...assignment(plan, kind, setups, copy.name)]);
  }

  async function remove() {
    await edit(`${builtIn ? "Restore" : "Delete"} ${name}`, [
      { kind: "remove", list: kind.list, names: [name] },
    ]);
    if (!builtIn) onClose();
  }

  const footer = (
    <>
      <Button
        icon={builtIn ? RotateCcw : Trash2}
        disabledReason={
          builtIn
            ? !isInPlan(plan, kind, name) && "It has its built-in values."
            : users.length > 0 && `It is used by ${listed(users, 3)}. Choose another there first.`
        }
        onClick={() => attempt(remove)}
      >
        {builtIn ? "Restore" : "Delete"}
      </Button>
      <Button
        icon={Copy}
        tip={setups.length > 0 ? "Gives the selected nodes a copy of their own" : undefined}
        onClick={() => attempt(duplicate)}
      >
        Make a copy
      </Button>
      <Button variant="primary" onClick={onClose}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog title={`${kind.label}: ${name}`} onClose={onClose} footer={footer}>
      <div className="stack">
        <p className="muted">
          {kind.reach}
          {builtIn && !source && " The built-in values are only typical: take yours from the data sheet."}
          {source && ` From ${source}. Its currents are those of a usual probe, not its own.`}
        </p>
        {!builtIn && <TextField label="Name" value={name} onCommit={rename} />}
        {"sleepUa" in preset ? (
          <DeviceFields form={new Form([preset], deviceSchema.shape, name, changeOf)} />
        ) : "capacityMah" in preset ? (
          <BatteryFields form={new Form([preset], batterySchema.shape, name, changeOf)} />
        ) : (
          <GatewayModelFields form={new Form([preset], gatewayModelSchema.shape, name, changeOf)} />
        )}
      </div>
    </Dialog>
  );
}
