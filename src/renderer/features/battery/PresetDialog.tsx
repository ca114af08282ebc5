import { Copy, RotateCcw, Trash2 } from "lucide-react";
import { InputError } from "../../../sim/base/errors.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Battery, Device, NodeSetup } from "../../../sim/plan/plan.ts";
import { batterySchema, deviceSchema } from "../../../sim/plan/schema/power.ts";
import { Form } from "../../panels/inspector/form.ts";
import { edit, usePlan } from "../../state/project.ts";
import { attempt, Button, Dialog, NumberField, TextField } from "../../ui/index.ts";
import {
  addition,
  alteration,
  assignment,
  isBuiltIn,
  isInPlan,
  removal,
  type Preset,
  type PresetKind,
} from "./preset-kinds.ts";

function DeviceFields({ form }: { form: Form<Device> }) {
  return (
    <>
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

function BatteryFields({ form }: { form: Form<Battery> }) {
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
  const taken = new Set(kind.of(plan).map((each) => each.name));
  const changeOf = (values: Partial<Preset>) => alteration(plan, kind, preset, values);

  function rename(text: string) {
    if (text.trim() !== name && taken.has(text.trim()))
      throw new InputError(`There is already a ${kind.key} of that name.`);
    return edit(`Rename ${name}`, [changeOf({ name: text })]);
  }

  function duplicate() {
    const copy = { ...preset, name: freeName(`${name.slice(0, 180)} copy`, taken) };
    return edit(`Copy ${name}`, [addition(kind, copy), ...assignment(plan, kind, setups, copy.name)]);
  }

  async function remove() {
    await edit(`${builtIn ? "Restore" : "Delete"} ${name}`, removal(plan, kind, name));
    if (!builtIn) onClose();
  }

  const footer = (
    <>
      <Button
        icon={builtIn ? RotateCcw : Trash2}
        disabledReason={!isInPlan(plan, kind, name) && "It has its built-in values."}
        onClick={() => attempt(remove)}
      >
        {builtIn ? "Restore" : "Delete"}
      </Button>
      <Button
        icon={Copy}
        tip="Gives the selected nodes a copy of their own"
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
          A change holds for every node with this {kind.key}.
          {builtIn && " The built-in values are only typical: take yours from the data sheet."}
        </p>
        {!builtIn && <TextField label="Name" value={name} onCommit={rename} />}
        {"sleepUa" in preset ? (
          <DeviceFields form={new Form([preset], deviceSchema.shape, name, changeOf)} />
        ) : (
          <BatteryFields form={new Form([preset], batterySchema.shape, name, changeOf)} />
        )}
      </div>
    </Dialog>
  );
}
