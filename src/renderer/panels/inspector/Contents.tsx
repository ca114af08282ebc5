import { ChevronRight, Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { capitalised } from "../../../sim/base/words.ts";
import { newNodeSetup } from "../../../sim/link/new-node.ts";
import { keepDefaultSoil } from "../../../sim/soil/default-soil.ts";
import { pickPoint } from "../../map/map-feature.ts";
import { edit, getPlan, usePlan } from "../../state/project.ts";
import { namesOf, select, type SelectionKind } from "../../state/selection.ts";
import { Button, Section } from "../../ui/index.ts";
import { textureSoilFor } from "../soil/soil-edits.ts";
import { KIND_ICONS, pluralOf, titleOf } from "./kinds.ts";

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

/** Lists a stage's items, so that everything can be reached without the pointer. */
function Contents({ kinds, add }: { kinds: SelectionKind[]; add?: ReactNode }) {
  const plan = usePlan();
  const held = kinds.filter((kind) => plan[kind].length > 0);
  if (held.length === 0 && !add) return null;
  return (
    <Section title="In this plan" actions={add}>
      {held.length === 0 && <p className="muted">Nothing yet.</p>}
      <ul className="contents">
        {held.map((kind) => (
          <Group key={kind} kind={kind} names={namesOf(plan, kind)} />
        ))}
      </ul>
    </Section>
  );
}

function AddButton({ label, tip, onClick }: { label: string; tip: string; onClick(): unknown }) {
  return (
    <Button size="small" variant="quiet" icon={Plus} tip={tip} onClick={onClick}>
      {label}
    </Button>
  );
}

async function addSoil() {
  const soil = textureSoilFor(getPlan(), "loam", "New soil");
  await edit(`Add ${soil.name}`, (plan) => [
    ...keepDefaultSoil(plan),
    { kind: "add", list: "soils", items: [soil] },
  ]);
  select("soils", [soil.name]);
}

async function addScatter() {
  const centre = await pickPoint("Click the centre of the scatter.");
  if (!centre) return;
  await edit("Add a scatter", (plan) => [
    {
      kind: "set",
      part: "scatter",
      value: [...plan.scatter, { ...centre, count: 30, radiusM: 100, node: newNodeSetup(plan) }],
    },
  ]);
  select("scatter", [String(getPlan().scatter.length - 1)]);
}

export const SiteContents = () => (
  <Contents
    kinds={["fields", "zones", "soils", "obstacles"]}
    add={<AddButton label="Add a soil" tip="A profile to give to fields" onClick={addSoil} />}
  />
);

export const SensorContents = () => (
  <Contents
    kinds={["nodes", "scatter"]}
    add={<AddButton label="Add a scatter" tip="Random nodes for a study of traffic" onClick={addScatter} />}
  />
);

export const DesignContents = () => <Contents kinds={["gateways", "sites", "noGoAreas"]} />;
