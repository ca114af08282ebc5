import { capitalised } from "../../../sim/base/words.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { TEXTURES } from "../../../sim/plan/textures.ts";
import { edit, usePlan } from "../../state/project.ts";
import { Select, type Mixed, type Option } from "../../ui/index.ts";
import { pickChanges, stockTexture, type SoilPick } from "./soil-edits.ts";

interface SoilPickerProps {
  value: string | null | Mixed;
  /** What no soil of its own means here. */
  defaultLabel: string;
  changeOf(soil: string | null, plan: Plan): PlanChange;
}

/** One of the plan's soils, or a texture, which becomes a soil of the plan in the same step. */
export function SoilPicker({ value, defaultLabel, changeOf }: SoilPickerProps) {
  const { soils } = usePlan();
  const own = soils.filter((soil) => !stockTexture(soil));
  const options: Option<SoilPick>[] = [
    { value: null, label: defaultLabel },
    ...own.map(({ name }) => ({ value: name, label: name, group: "Soils of this plan" })),
    ...TEXTURES.map((texture) => ({
      value: texture,
      label: capitalised(texture.name),
      group: "USDA textures",
    })),
  ];
  const current = soils.find(({ name }) => name === value);
  return (
    <Select<SoilPick>
      label="Soil"
      term="texture"
      value={(current && stockTexture(current)) ?? value}
      options={options}
      onChange={(picked) => edit("Change soil", (plan) => pickChanges(plan, picked, changeOf))}
    />
  );
}
