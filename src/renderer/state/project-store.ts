import { create } from "zustand";
import { useProject } from "./project.ts";

/** Calls `listener` whenever a project is opened or closed, before the window draws it. */
export function onProjectChange(listener: () => void): void {
  useProject.subscribe(({ open }, before) => {
    if (open?.id !== before.open?.id || open?.path !== before.open?.path) listener();
  });
}

/** A store for what belongs to one project, such as a form's choices. The next project starts it afresh. */
export function createProjectStore<State extends object>(initial: () => State) {
  const store = create<State>(initial);
  onProjectChange(() => store.setState(initial(), true));
  return store;
}
