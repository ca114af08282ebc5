import { formatChance } from "../../../sim/base/figures.ts";
import { sumOf } from "../../../sim/base/statistics.ts";
import { linkChance, UNKNOWN_TERRAIN_ERROR_DB } from "../../../sim/link/chance.ts";
import { useResults } from "../../state/results.ts";
import { Checkbox, NumberField, Section } from "../../ui/index.ts";
import { RegionSelect } from "../RegionSelect.tsx";
import { useSettingsForm } from "./form.ts";

export function RegionSettings() {
  const { settings, form } = useSettingsForm();
  // The user's own channels stay. If the new region forbids them, a problem says so and offers the fix.
  return (
    <Section title="Radio rules">
      <RegionSelect value={settings.region} onChange={(region) => form.set("Region", { region })} />
    </Section>
  );
}

export function MarginSettings() {
  const { settings, form } = useSettingsForm();
  const nodes = useResults(({ result }) => result?.nodes);
  const errorDb = nodes?.length
    ? sumOf(nodes, (node) => node.terrainErrorDb) / nodes.length
    : UNKNOWN_TERRAIN_ERROR_DB;
  const chance = formatChance(linkChance(settings, settings.requiredMarginDb, errorDb));
  return (
    <Section title="Safety">
      <NumberField
        {...form.number("requiredMarginDb", "Required margin")}
        unit="dB"
        term="margin"
        help={`The chance that a node with just this much to spare will work: ${chance}.`}
      />
      <Checkbox
        label="Do not count on terrain gains"
        term="terrainGain"
        checked={settings.terrainGainLimitDb === 0}
        onChange={(on) => form.set("Terrain gains", { terrainGainLimitDb: on ? 0 : null })}
      />
    </Section>
  );
}
