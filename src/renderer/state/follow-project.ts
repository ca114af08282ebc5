import { currentPlan } from "../../sim/plan/project.ts";
import { closePanel, closeView } from "./layout.ts";
import { useProject } from "./project.ts";
import { onProjectChange } from "./project-store.ts";
import { followDraft, forgetResults, refreshResults } from "./results.ts";
import { clearSelection, followPlan } from "./selection.ts";

/** Keeps the selection, the open panes and the results in step with the project. */
export function followProject(): void {
  onProjectChange(() => {
    clearSelection();
    closePanel();
    closeView();
    forgetResults();
  });
  useProject.subscribe(({ open, draft, connected }, before) => {
    if (open && before.open && open.project !== before.open.project)
      followPlan(currentPlan(open.project), currentPlan(before.open.project));

    const changed = open?.id !== before.open?.id || open?.revision !== before.open?.revision;
    if (changed || (connected && !before.connected)) refreshResults();
    else if (draft !== before.draft) followDraft();
  });
}
