import { ChevronDown, Columns2, CopyPlus, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { freeName } from "../../../sim/plan/names.ts";
import { announce } from "../../state/announce.ts";
import { edit, showScenario, useProject } from "../../state/project.ts";
import { Button, Menu, MenuHeading, MenuItem, MenuSeparator } from "../../ui/index.ts";
import { NameDialog } from "./NameDialog.tsx";
import { openCompare } from "./open-compare.ts";

const duplicate = (from: string, name: string) =>
  edit(`Duplicate ${from}`, [
    { kind: "addScenario", name },
    { kind: "switchScenario", name },
  ]);

async function remove(name: string): Promise<void> {
  await edit(`Delete ${name}`, [{ kind: "removeScenario", name }]);
  announce(`Deleted the scenario "${name}".`);
}

export function ScenarioMenu() {
  const project = useProject((state) => state.open?.project);
  const [dialog, setDialog] = useState<"duplicate" | "rename" | null>(null);
  if (!project) return null;
  const { current } = project;
  const names = project.scenarios.map(({ name }) => name);
  const alone = names.length === 1;
  return (
    <>
      <Menu
        label="Scenarios"
        trigger={(props) => (
          <Button
            {...props}
            className="scenario-button"
            aria-label={`Scenario: ${current}`}
            tip={`Scenario: ${current}`}
          >
            <span className="truncate">{current}</span>
            <ChevronDown aria-hidden />
          </Button>
        )}
      >
        <MenuHeading>Scenarios: versions of this plan</MenuHeading>
        {names.map((name) => (
          <MenuItem key={name} checked={name === current} onSelect={() => showScenario(name)}>
            {name}
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem
          icon={CopyPlus}
          hint="Try a change and keep this one"
          onSelect={() => setDialog("duplicate")}
        >
          Duplicate…
        </MenuItem>
        <MenuItem icon={Pencil} onSelect={() => setDialog("rename")}>
          Rename…
        </MenuItem>
        <MenuItem
          icon={Trash2}
          disabledReason={alone && "A project needs one scenario."}
          onSelect={() => remove(current)}
        >
          Delete
        </MenuItem>
        <MenuSeparator />
        <MenuItem
          icon={Columns2}
          hint="Two scenarios side by side"
          disabledReason={alone && "Duplicate this scenario first."}
          onSelect={openCompare}
        >
          Compare
        </MenuItem>
      </Menu>
      {dialog === "duplicate" && (
        <NameDialog
          title="Duplicate scenario"
          action="Duplicate"
          help={`You go on working in the copy, and "${current}" stays as it is.`}
          suggestion={freeName(
            `${current.replace(/ copy(?: \d+)?$/, "").slice(0, 180)} copy`,
            new Set(names),
          )}
          onName={(name) => duplicate(current, name)}
          onClose={() => setDialog(null)}
        />
      )}
      {dialog === "rename" && (
        <NameDialog
          title="Rename scenario"
          action="Rename"
          suggestion={current}
          onName={(to) =>
            edit(`Rename ${current}`, to === current ? [] : [{ kind: "renameScenario", from: current, to }])
          }
          onClose={() => setDialog(null)}
        />
      )}
    </>
  );
}
