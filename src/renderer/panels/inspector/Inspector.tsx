import { ArrowLeft, ScanSearch, Trash2 } from "lucide-react";
import { capitalised, counted } from "../../../sim/base/words.ts";
import type { InspectorSection } from "../../feature.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { edit, usePlan } from "../../state/project.ts";
import { clearSelection, useSelection, type Selection } from "../../state/selection.ts";
import { removalOf, selectionBounds } from "../../state/selection-actions.ts";
import { attempt, IconButton, TextField } from "../../ui/index.ts";
import { Slot } from "../shell/Slot.tsx";
import { NextStep } from "./FirstSteps.tsx";
import { nounOf, pluralOf, titleOf } from "./kinds.ts";
import "./inspector.css";

function SelectionHead({ selection }: { selection: Selection }) {
  const plan = usePlan();
  const { list, names } = selection;
  const title =
    names.length === 1 ? titleOf(list, names[0]) : counted(names.length, nounOf(list), pluralOf(list));
  const renamable = names.length === 1 && list !== "scatter";
  return (
    <div className="pane-head inspector-head">
      <IconButton icon={ArrowLeft} label="Back to the plan" onClick={clearSelection} />
      <h2 tabIndex={-1} className={renamable ? "visually-hidden" : "grow truncate"}>
        {title}
      </h2>
      {renamable && (
        <div className="grow name-field">
          <TextField
            label={`${capitalised(nounOf(list))} name`}
            layout="bare"
            unit={nounOf(list)}
            value={names[0]}
            onCommit={(name) => edit(`Rename ${title}`, [{ kind: "update", list, names, values: { name } }])}
          />
        </div>
      )}
      {list !== "soils" && (
        <IconButton
          icon={ScanSearch}
          label="Show on the map"
          onClick={() => fitBounds(selectionBounds(plan, selection))}
        />
      )}
      <IconButton
        icon={Trash2}
        label={`Delete ${title}`}
        onClick={() => attempt(() => edit(`Delete ${title}`, removalOf(plan, selection)))}
      />
    </div>
  );
}

const NO_NAMES: string[] = [];

/** The selection's result and settings, or the plan's when nothing is selected. */
export function Inspector({ sections }: { sections: InspectorSection[] }) {
  const { selection, serial } = useSelection();
  const kind = selection?.list ?? "plan";
  const names = selection?.names ?? NO_NAMES;
  return (
    <aside className="side" aria-label="Inspector">
      {selection ? (
        <SelectionHead key={serial} selection={selection} />
      ) : (
        <div className="pane-head">
          <h2 tabIndex={-1}>Plan</h2>
        </div>
      )}
      <div key={kind} className="pane-body">
        {sections
          .filter((section) => section.kind === kind)
          .map(({ id, Component }) => (
            <Slot key={`${id} ${selection && serial}`}>
              <Component names={names} />
            </Slot>
          ))}
      </div>
      {selection && <NextStep />}
    </aside>
  );
}
