import { useEffect } from "react";
import { usePreferences } from "../../state/preferences.ts";
import { openProject, useProject } from "../../state/project.ts";
import { toast } from "../../ui/index.ts";

/** All tabs show the one open project, so a tab says when another has changed which that is. */
export function MovedNotice() {
  const movedFrom = useProject((state) => state.movedFrom);
  useEffect(() => {
    // The desktop has one window, and what its menu or a double click opens is no surprise.
    if (!movedFrom || usePreferences.getState().host === "desktop") return;
    const { path, fileName } = movedFrom;
    const { open } = useProject.getState();
    const message = open
      ? `This tab now shows ${open.fileName}, which was opened elsewhere. It showed ${fileName} before.`
      : `${fileName} was closed elsewhere, so this tab no longer shows it.`;
    toast(message, { severity: "warning", action: { label: "Go back", run: () => openProject(path) } });
  }, [movedFrom]);
  return null;
}
