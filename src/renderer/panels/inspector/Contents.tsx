import { ChevronRight, Plus } from "lucide-react";
import { useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { capitalised } from "../../../sim/base/words.ts";
import { pickPoint } from "../../map/map-feature.ts";
import { edit, usePlan } from "../../state/project.ts";
import { namesOf, select, type SelectionKind } from "../../state/selection.ts";
import { Button, Menu, MenuItem, Section } from "../../ui/index.ts";
import { textureSoilFor } from "../soil/soil-edits.ts";
import { KIND_ICONS, pluralOf, titleOf } from "./kinds.ts";

const LISTED: SelectionKind[] = [
  "fields",
  "soils",
  "gateways",
  "nodes",
  "obstacles",
  "sites",
  "noGoAreas",
  "scatter",
];
const PAGE = 30;

function Group({ kind, names }: { kind: SelectionKind; names: string[] }) {
  const [shown, setShown] = useState(0);
  const Icon = KIND_ICONS[kind];
  return (
    <li>
      <button
        type="button"
        className="list-row"
        aria-expanded={shown > 0}
        onClick={() => setShown(shown ? 0 : PAGE)}
      >
        <Icon aria-hidden />
        <span className="grow">{capitalised(pluralOf(kind))}</span>
        <span className="muted tabular">{formatNumber(names.length)}</span>
        <ChevronRight className="chevron" aria-hidden />
      </button>
      {shown > 0 && (
        <div className="contents-items">
          {names.slice(0, shown).map((name) => (
            <button key={name} type="button" className="list-row" onClick={() => select(kind, [name])}>
              <span className="truncate">{titleOf(kind, name)}</span>
            </button>
          ))}
          {names.length > shown && (
            <button type="button" className="list-row link" onClick={() => setShown(4 * shown)}>
              Show more
            </button>
          )}
          {names.length > 1 && (
            <button type="button" className="list-row link" onClick={() => select(kind, names)}>
              Select all {pluralOf(kind)}
            </button>
          )}
        </div>
      )}
    </li>
  );
}

/** All that the plan holds, so that everything can be reached without the pointer. */
export function Contents() {
  const plan = usePlan();
  const kinds = LISTED.filter((kind) => plan[kind].length > 0);

  async function addSoil() {
    const soil = textureSoilFor(plan, "loam", "New soil");
    await edit(`Add ${soil.name}`, [{ kind: "add", list: "soils", items: [soil] }]);
    select("soils", [soil.name]);
  }

  async function addScatter() {
    const centre = await pickPoint("Click the centre of the scatter.");
    if (!centre) return;
    const value = [...plan.scatter, { ...centre, count: 30, radiusM: 100 }];
    await edit("Add a scatter", [{ kind: "set", part: "scatter", value }]);
    select("scatter", [String(plan.scatter.length)]);
  }

  const add = (
    <Menu
      label="Add"
      align="end"
      trigger={(props) => (
        <Button {...props} size="small" variant="quiet" icon={Plus}>
          Add
        </Button>
      )}
    >
      <MenuItem icon={KIND_ICONS.soils} hint="A profile to give to fields" onSelect={addSoil}>
        Soil
      </MenuItem>
      <MenuItem icon={KIND_ICONS.scatter} hint="Random nodes for a study of traffic" onSelect={addScatter}>
        Scatter
      </MenuItem>
    </Menu>
  );
  return (
    <Section title="In this plan" actions={add}>
      {kinds.length === 0 && <p className="muted">Nothing yet.</p>}
      <ul className="contents">
        {kinds.map((kind) => (
          <Group key={kind} kind={kind} names={namesOf(plan, kind)} />
        ))}
      </ul>
    </Section>
  );
}
