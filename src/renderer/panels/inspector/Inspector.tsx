import { ArrowLeft, ScanSearch, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { capitalised, counted } from "../../../sim/base/words.ts";
import type { InspectorSection } from "../../feature.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { edit, usePlan } from "../../state/project.ts";
import { clearSelection, useSelection, type Selection } from "../../state/selection.ts";
import { deleteItems, selectionBounds } from "../../state/selection-actions.ts";
import { IconButton, TextField } from "../../ui/index.ts";
import { Slot } from "../shell/Slot.tsx";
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
      <IconButton icon={Trash2} label={`Delete ${title}`} onClick={() => deleteItems(selection, title)} />
    </div>
  );
}

interface InspectorProps {
  selection: Selection;
  sections: InspectorSection[];
  /** Stays in view at the foot. */
  children: ReactNode;
}

/** The selection's result and settings. */
export function Inspector({ selection, sections, children }: InspectorProps) {
  // Text that was typed for one selection must never be committed to the next.
  const serial = useSelection((state) => state.serial);
  return (
    <aside className="side" aria-label="Inspector">
      <SelectionHead key={serial} selection={selection} />
      <div key={selection.list} className="pane-body">
        {sections
          .filter(({ kind }) => kind === selection.list)
          .map(({ id, Component }) => (
            <Slot key={`${id} ${serial}`}>
              <Component names={selection.names} />
            </Slot>
          ))}
      </div>
      {children}
    </aside>
  );
}
