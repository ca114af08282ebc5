import { useEffect, useLayoutEffect } from "react";
import type { UnitSystem } from "../sim/base/units.ts";
import { useDialog } from "./panels/shell/dialogs.ts";
import { Disconnected } from "./panels/shell/Disconnected.tsx";
import { GlossaryDialog, ShortcutsDialog } from "./panels/shell/HelpDialogs.tsx";
import { PARTS } from "./panels/shell/registry.ts";
import { Mounted, Slot } from "./panels/shell/Slot.tsx";
import { Workspace } from "./panels/shell/Workspace.tsx";
import { NewProjectDialog } from "./panels/start/NewProjectDialog.tsx";
import { StartScreen } from "./panels/start/StartScreen.tsx";
import { usePreference } from "./state/preferences.ts";
import { useProject } from "./state/project.ts";
import { Toasts, Tooltip } from "./ui/Overlays.tsx";
import { dismissFaults } from "./ui/toasts.ts";
import { UnitsContext } from "./ui/units.ts";

function Dialogs() {
  const { name } = useDialog();
  if (name === "newProject") return <NewProjectDialog />;
  if (name === "shortcuts") return <ShortcutsDialog commands={PARTS.commands} />;
  return name === "glossary" && <GlossaryDialog />;
}

export function App() {
  const path = useProject((state) => state.open?.path);
  const fileName = useProject((state) => state.open?.fileName);
  const connected = useProject((state) => state.connected);
  const units = usePreference<UnitSystem>("units", "metric");
  useLayoutEffect(() => dismissFaults, [path]);
  useEffect(() => {
    document.title = fileName ? `${fileName} – Loamlink` : "Loamlink";
  }, [fileName]);

  return (
    <UnitsContext value={units}>
      <Slot key={path}>{path ? <Workspace /> : <StartScreen />}</Slot>
      <Mounted components={PARTS.alwaysMounted} />
      <Dialogs />
      {!connected && <Disconnected />}
      <Toasts />
      <Tooltip />
    </UnitsContext>
  );
}
