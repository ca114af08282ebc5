import { ChevronDown, Redo2, Undo2 } from "lucide-react";
import logo from "../../../../resources/icon.svg";
import { capitalised } from "../../../sim/base/words.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import type { Command, TopBarItem } from "../../feature.ts";
import { MapViewControls } from "../../map/MapSlots.tsx";
import { edit, usePlan, useProject } from "../../state/project.ts";
import {
  attempt,
  Button,
  IconButton,
  Menu,
  MenuSeparator,
  Notice,
  Segmented,
  TextField,
} from "../../ui/index.ts";
import { shortcutLabel } from "../../ui/shortcuts.ts";
import { StageBar } from "../stages/StageBar.tsx";
import { CommandButton, CommandItems } from "./CommandControls.tsx";
import { ExportMenu } from "./ExportMenu.tsx";
import { PreferencesButton } from "./PreferencesButton.tsx";
import { redoLast, saveCopy, setMoisture, undoLast } from "./project-actions.ts";
import { PARTS } from "./registry.ts";
import { Slot } from "./Slot.tsx";

const commandsIn = (place: Command["place"]) => PARTS.commands.filter((command) => command.place === place);

const MOISTURE_OPTIONS = MOISTURES.map((value, i) => ({
  value,
  label: capitalised(value),
  tip: `${["Soil in a dry spell", "Soil in a usual season", "Soil after rain or thaw: the one to plan for"][i]} (${i + 1})`,
}));

function Items({ place }: Pick<TopBarItem, "place">) {
  return PARTS.topBar
    .filter((item) => item.place === place)
    .map(({ id, Component }) => (
      <Slot key={id} quiet>
        <Component />
      </Slot>
    ));
}

/** What the map shows: the soil's moisture, and the features' choices of layer. */
export function ViewControls() {
  const { moisture } = usePlan().settings;
  return (
    <MapViewControls>
      <Segmented label="Soil moisture" value={moisture} options={MOISTURE_OPTIONS} onChange={setMoisture} />
      <Items place="view" />
    </MapViewControls>
  );
}

function MainMenu() {
  const path = useProject((state) => state.open?.path);
  return (
    <Menu
      label="Main menu"
      trigger={(props) => (
        <Button {...props} variant="quiet" className="main-menu" aria-label="Main menu">
          <img src={logo} alt="" />
          <ChevronDown aria-hidden />
        </Button>
      )}
    >
      <CommandItems commands={commandsIn("menu")} />
      <MenuSeparator />
      <div className="menu-heading project-path">Saved in {path}</div>
    </Menu>
  );
}

/** Tells apart projects that share a title, as a copy and its original do. */
function FileName({ title }: { title: string }) {
  const fileName = useProject((state) => state.open?.fileName);
  const path = useProject((state) => state.open?.path);
  if (fileName === `${title}.loamlink`) return null;
  return (
    <small className="project-file muted truncate" data-tip={path}>
      {fileName}
    </small>
  );
}

function History() {
  const undoLabel = useProject((state) => state.open?.undoLabel);
  const redoLabel = useProject((state) => state.open?.redoLabel);
  return (
    <>
      <IconButton
        icon={Undo2}
        label="Undo"
        tip={`Undo: ${undoLabel} (${shortcutLabel("Mod+Z")})`}
        disabledReason={!undoLabel && "Nothing to undo."}
        repeats
        onClick={undoLast}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        tip={`Redo: ${redoLabel} (${shortcutLabel("Mod+Shift+Z")})`}
        disabledReason={!redoLabel && "Nothing to redo."}
        repeats
        onClick={redoLast}
      />
    </>
  );
}

export function TopBar() {
  const { name } = usePlan();
  const readOnly = useProject((state) => state.open?.readOnly);
  return (
    <header>
      <h1 className="visually-hidden">{name}</h1>
      <div className="top-bar">
        <div className="top-group project">
          <MainMenu />
          <div className="project-name">
            <TextField
              label="Project name"
              layout="bare"
              value={name}
              onCommit={(value) => edit("Rename the project", [{ kind: "set", part: "name", value }])}
            />
            <FileName title={name} />
          </div>
          <Items place="project" />
          <History />
        </div>
        <StageBar />
        <div className="top-group actions">
          {commandsIn("bar").map((command) => (
            <CommandButton key={command.id} command={command} />
          ))}
          <ExportMenu commands={commandsIn("export")} />
          <PreferencesButton />
        </div>
      </div>
      {readOnly && (
        <Notice severity="warning">
          <div className="row">
            This project's file is read-only, so it cannot be changed.
            <Button size="small" onClick={() => attempt(saveCopy)}>
              Work on a copy
            </Button>
          </div>
        </Notice>
      )}
    </header>
  );
}
