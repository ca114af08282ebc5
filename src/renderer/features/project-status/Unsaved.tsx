import { useEffect } from "react";
import { counted } from "../../../sim/base/words.ts";
import { useOverdue } from "../../state/overdue.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useProject } from "../../state/project.ts";
import { Notice } from "../../ui/index.ts";
import "./project-status.css";

const SHOW_AFTER_MS = 500;

/** One edit is already sent, and outlasts the page. Those behind it would be lost. */
function askBeforeLeaving(event: BeforeUnloadEvent): void {
  // Electron asks nothing, and would only refuse to close.
  if (useProject.getState().unsaved > 1 && usePreferences.getState().host === "browser")
    event.preventDefault();
}

/** Says so while an edit takes long to reach the disk. */
export function Unsaved() {
  const unsaved = useProject((state) => state.unsaved);
  const revision = useProject((state) => state.open?.revision);
  const late = useOverdue(unsaved > 0, revision, SHOW_AFTER_MS);
  useEffect(() => {
    addEventListener("beforeunload", askBeforeLeaving);
    return () => removeEventListener("beforeunload", askBeforeLeaving);
  }, []);
  return (
    late && (
      <div className="unsaved" role="status">
        <Notice severity="warning">Saving… {counted(unsaved, "edit")} not yet stored.</Notice>
      </div>
    )
  );
}
