import { useEffect, useState } from "react";
import type { routes } from "../../../main/api/routes/layout.ts";
import { counted } from "../../../sim/base/words.ts";
import { MAX_PER_AREA, type LayoutOptions } from "../../../sim/design/sensors/options.ts";
import { describeLayout, describeSkipped } from "../../../sim/design/sensors/words.ts";
import { DEFAULT_SETBACK_M } from "../../../sim/design/setback.ts";
import { DeviceField, MountingFields, useNewNodeForm } from "../../panels/nodes/setup-fields.tsx";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { closePanel } from "../../state/layout.ts";
import { edit, usePlan } from "../../state/project.ts";
import {
  attempt,
  Button,
  LengthField,
  Notice,
  NumberField,
  Progress,
  Section,
  Segmented,
  Select,
  toast,
  useUnits,
} from "../../ui/index.ts";
import { useProposed } from "./Preview.tsx";

const api = client<typeof routes>();
const MAX_SKIPPED_LISTED = 50;

const RULES = [
  { value: "zone", label: "Per soil zone" },
  { value: "field", label: "Per field" },
  { value: "spacing", label: "Grid" },
] as const;

export function LayoutPanel() {
  const plan = usePlan();
  const units = useUnits();
  const newNode = useNewNodeForm();
  const [by, setBy] = useState<LayoutOptions["by"]>(plan.zones.length > 0 ? "zone" : "field");
  const [count, setCount] = useState(1);
  const [spacingM, setSpacingM] = useState(100);
  const [setbackM, setSetbackM] = useState(DEFAULT_SETBACK_M);
  const [field, setField] = useState<string | null>(null);
  const amount = by === "spacing" ? spacingM : count;
  const work = useComputed(
    (options) => api.layout({ by, amount, setbackM, fields: field === null ? null : [field] }, options),
    [by, amount, setbackM, field],
  );
  const { stale, error } = work;
  const layout = error ? null : work.value;
  useEffect(() => {
    useProposed.setState({ places: layout?.nodes ?? [], stale });
    return () => useProposed.setState({ places: [] });
  }, [layout, stale]);

  async function apply() {
    await edit("Lay out sensors", layout!.changes);
    closePanel();
    toast(`Added ${counted(layout!.nodes.length, "sensor")}, each as a node.`);
  }

  return (
    <>
      <Section title="How many">
        <Segmented label="Lay out" value={by} options={RULES} onChange={setBy} />
        {by === "spacing" ? (
          <LengthField
            label="Spacing"
            kind="distance"
            value={spacingM}
            min={1}
            max={10_000}
            onCommit={setSpacingM}
          />
        ) : (
          <NumberField
            label={`Sensors per ${by}`}
            value={count}
            min={1}
            max={MAX_PER_AREA}
            decimals={0}
            help={by === "zone" ? "A zone is each soil within each field." : undefined}
            onCommit={(typed) => setCount(Math.round(typed))}
          />
        )}
        <LengthField
          label="Setback"
          kind="distance"
          value={setbackM}
          min={0}
          max={1000}
          help="From boundaries, obstacles and the edges of zones."
          onCommit={setSetbackM}
        />
        <Select
          label="In"
          value={field}
          options={[
            { value: null, label: "Every field" },
            ...plan.fields.map(({ name }) => ({ value: name, label: name })),
          ]}
          onChange={setField}
        />
      </Section>
      <Section title="Each sensor" term="mounting">
        <DeviceField form={newNode} />
        <MountingFields form={newNode} />
      </Section>
      <Section title="Result">
        {error && <Notice severity="error">{error}</Notice>}
        {work.running && work.progress !== null && (
          <Progress label="Laying out" fraction={work.progress} onCancel={work.cancel} />
        )}
        {layout && (
          <p className={stale ? "stale" : ""} role="status">
            {describeLayout(layout)}
          </p>
        )}
        <Button
          variant="primary"
          disabledReason={
            !layout || stale
              ? "The layout is not ready yet."
              : layout.nodes.length === 0 && "There is nothing to add."
          }
          onClick={() => attempt(apply)}
        >
          Add the sensors
        </Button>
      </Section>
      {layout && layout.skipped.length > 0 && (
        <Section title={`Left out (${layout.skipped.length})`} collapsed>
          {layout.skipped.slice(0, MAX_SKIPPED_LISTED).map((skipped, i) => (
            <p key={i} className="muted">
              {describeSkipped(skipped, units)}
            </p>
          ))}
        </Section>
      )}
    </>
  );
}
