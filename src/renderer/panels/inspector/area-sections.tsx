import { Pencil } from "lucide-react";
import { useMemo } from "react";
import { formatArea } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { areaM2, contains, type Boundary } from "../../../sim/geo/boundary.ts";
import { fieldSoils } from "../../../sim/link/field-soils.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import type { Soil } from "../../../sim/plan/plan.ts";
import { defaultSoilOf } from "../../../sim/soil/default-soil.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select } from "../../state/selection.ts";
import { Button, Checkbox, Fact, Facts, LengthField, Section, Select, useUnits } from "../../ui/index.ts";
import { ProfileDrawing } from "../soil/ProfileDrawing.tsx";
import { SoilPicker } from "../soil/SoilPicker.tsx";
import { useItemForm, useItems } from "./form.ts";
import { GroupOutcome } from "./NodeOutcome.tsx";

function Area({ items }: { items: readonly { boundary: Boundary }[] }) {
  const totalM2 = useMemo(() => items.reduce((sum, { boundary }) => sum + areaM2(boundary), 0), [items]);
  return (
    <Facts>
      <Fact label={items.length > 1 ? "Total area" : "Area"}>{formatArea(totalM2, useUnits())}</Fact>
    </Facts>
  );
}

function SoilProfile({ soil }: { soil: Soil | undefined }) {
  if (!soil) return null;
  const editLayers = (
    <Button size="small" icon={Pencil} onClick={() => select("soils", [soil.name])}>
      Edit layers
    </Button>
  );
  return (
    <Section title="Soil profile" actions={editLayers}>
      <ProfileDrawing soil={soil} />
    </Section>
  );
}

export function FieldSettings({ names }: { names: string[] }) {
  const form = useItemForm("fields", names);
  const plan = usePlan();
  const usual = defaultSoilOf(plan);
  const soilName = form.value("soil") ?? usual.name;
  const site = new SiteSoils(plan);
  const zoned = [
    ...new Set(
      form.items.flatMap((field) =>
        fieldSoils(plan, site, { ...field, soil: null }).flatMap((soil) => soil ?? []),
      ),
    ),
  ];
  return (
    <>
      <Section title="Ground and crop">
        <SoilPicker
          value={form.value("soil")}
          defaultLabel={`Not set (${plan.soils.includes(usual) ? usual.name : "loam"})`}
          changeOf={(soil) => ({ kind: "update", list: "fields", names, values: { soil } })}
        />
        {zoned.length > 0 && <p className="field-help">Its soil zones go first: {listed(zoned, 3)}.</p>}
        <LengthField {...form.number("cropHeightM", "Crop height")} kind="height" step={0.5} />
        <LengthField {...form.number("tillageDepthM", "Tillage depth")} kind="depth" term="tillage" />
        <Checkbox
          {...form.flag("postsAllowed", "Posts may stand here")}
          help="Lets a design put this field's nodes on posts."
        />
        <Area items={form.items} />
      </Section>
      <SoilProfile soil={plan.soils.find(({ name }) => name === soilName)} />
    </>
  );
}

export function ZoneSettings({ names }: { names: string[] }) {
  const form = useItemForm("zones", names);
  const soilName = form.value("soil");
  const soil = usePlan().soils.find(({ name }) => name === soilName);
  return (
    <>
      <Section title="Soil zone">
        <SoilPicker
          value={soilName}
          defaultLabel="The field's soil"
          changeOf={(picked) => ({ kind: "update", list: "zones", names, values: { soil: picked } })}
        />
        <Area items={form.items} />
      </Section>
      <SoilProfile soil={soil} />
    </>
  );
}

export function FieldNodes({ names }: { names: string[] }) {
  const [field] = useItems("fields", names);
  const { result, stale } = useResults();
  const boundary = names.length === 1 ? field?.boundary : undefined;
  const nodes = useMemo(
    () => boundary && result?.nodes.filter((node) => contains(boundary, node)),
    [result, boundary],
  );
  if (!nodes?.length) return null;
  return (
    <Section title="Nodes in this field" stale={stale}>
      <GroupOutcome nodes={nodes} />
    </Section>
  );
}

const OBSTACLE_KINDS = [
  { value: "trees", label: "Trees" },
  { value: "building", label: "Building" },
] as const;

export function ObstacleSettings({ names }: { names: string[] }) {
  const form = useItemForm("obstacles", names);
  return (
    <Section title="In the signal's way">
      <Select {...form.choice("kind", "Kind")} options={OBSTACLE_KINDS} />
      <LengthField {...form.number("heightM", "Height")} kind="height" />
      <Area items={form.items} />
    </Section>
  );
}

export function NoGoSettings({ names }: { names: string[] }) {
  return (
    <Section title="No gateways here">
      <p className="muted">A design puts no mast on this land. Signals cross it freely.</p>
      <Area items={useItems("noGoAreas", names)} />
    </Section>
  );
}
