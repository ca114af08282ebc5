import { Pencil } from "lucide-react";
import { useMemo } from "react";
import { formatArea } from "../../../sim/base/units.ts";
import { areaM2, contains, type Boundary } from "../../../sim/geo/boundary.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select } from "../../state/selection.ts";
import { Button, Fact, Facts, LengthField, MIXED, Section, Select, useUnits } from "../../ui/index.ts";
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

export function FieldSettings({ names }: { names: string[] }) {
  const form = useItemForm("fields", names);
  const { soils } = usePlan();
  const soilName = form.value("soil");
  const soil = soilName === MIXED ? undefined : (soils.find(({ name }) => name === soilName) ?? soils.at(0));
  const editSoil = () => select("soils", soil ? [soil.name] : []);
  return (
    <>
      <Section title="Ground and crop">
        <SoilPicker
          value={soilName}
          defaultLabel={soils.length > 0 ? `Not set (${soils[0].name})` : "Not set (loam)"}
          changeOf={(picked) => ({ kind: "update", list: "fields", names, values: { soil: picked } })}
        />
        <LengthField {...form.number("cropHeightM", "Crop height")} kind="height" step={0.5} />
        <LengthField {...form.number("tillageDepthM", "Tillage depth")} kind="depth" term="tillage" />
        <Area items={form.items} />
      </Section>
      {soil && (
        <Section
          title="Soil profile"
          actions={
            <Button size="small" icon={Pencil} onClick={editSoil}>
              Edit layers
            </Button>
          }
        >
          <ProfileDrawing soil={soil} />
        </Section>
      )}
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
      <p className="muted">Plan gateways puts no mast on this land. Signals cross it freely.</p>
      <Area items={useItems("noGoAreas", names)} />
    </Section>
  );
}
