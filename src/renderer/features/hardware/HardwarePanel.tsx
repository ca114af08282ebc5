import { Pencil, Plus } from "lucide-react";
import { useState } from "react";
import { counted, listed } from "../../../sim/base/words.ts";
import { freeName } from "../../../sim/plan/names.ts";
import { edit, usePlan } from "../../state/project.ts";
import { updateUserValue, useUserValue } from "../../state/user-values.ts";
import { attempt, Button, Notice, Section, toast } from "../../ui/index.ts";
import { areUntouched, changesFromLibrary, LIBRARY, withPlanSaved, type Library } from "./library.ts";
import { addition, BATTERIES, DEVICES, GATEWAY_MODELS, type PresetKind } from "./preset-kinds.ts";
import { PresetDialog } from "./PresetDialog.tsx";

function OwnPresets({ kind }: { kind: PresetKind }) {
  const plan = usePlan();
  const own = plan[kind.list];
  // By index, since the dialog can rename what it shows.
  const [editing, setEditing] = useState<number | null>(null);
  const noun = kind.label.toLowerCase();
  async function add() {
    const name = freeName(`My ${noun}`, new Set(kind.of(plan).map((each) => each.name)));
    await edit(`Add a ${noun}`, [addition(kind, { ...kind.blank, name })]);
    setEditing(own.length);
  }
  return (
    <Section title={kind.plural}>
      {own.map(({ name }, i) => (
        <Button key={name} variant="quiet" onClick={() => setEditing(i)}>
          <span className="grow truncate" style={{ textAlign: "left" }}>
            {name}
          </span>
          <Pencil aria-hidden />
        </Button>
      ))}
      <Button icon={Plus} onClick={() => attempt(add)}>
        Add a {noun}
      </Button>
      {editing !== null && own[editing] && (
        <PresetDialog kind={kind} preset={own[editing]} setups={[]} onClose={() => setEditing(null)} />
      )}
    </Section>
  );
}

function describe({ devices, gatewayModels, batteries, prices }: Library): string {
  const counts = [
    counted(devices.length, "device"),
    counted(gatewayModels.length, "gateway model"),
    counted(batteries.length, "battery", "batteries"),
  ];
  const kept = counts.filter((text) => !text.startsWith("0"));
  return listed(areUntouched(prices) ? kept : [...kept, "your prices"]) || "nothing of yours";
}

function Carry() {
  const plan = usePlan();
  const { value: library, error } = useUserValue(LIBRARY);
  async function save() {
    await updateUserValue(LIBRARY, (before) => withPlanSaved(before, plan));
    toast("Saved for your other projects.");
  }
  async function bringIn() {
    await edit("Use my hardware and prices", (now) => changesFromLibrary(library!, now));
    toast(`This project now has ${describe(library!)}.`);
  }
  return (
    <Section title="From project to project">
      {error && <Notice severity="error">{error}</Notice>}
      <p className="muted">
        {library ? `This computer keeps ${describe(library)}.` : "Nothing is saved on this computer yet."}
      </p>
      <div className="row">
        <Button tip="This project's hardware and prices" onClick={() => attempt(save)}>
          Save for later
        </Button>
        <Button disabledReason={!library && "Save from a project first."} onClick={() => attempt(bringIn)}>
          Use in this project
        </Button>
      </div>
    </Section>
  );
}

export function HardwarePanel() {
  return (
    <>
      <p className="section padded muted">
        Add what the catalogue lacks, then pick it for a node or a gateway.
      </p>
      <OwnPresets kind={DEVICES} />
      <OwnPresets kind={GATEWAY_MODELS} />
      <OwnPresets kind={BATTERIES} />
      <Carry />
    </>
  );
}
