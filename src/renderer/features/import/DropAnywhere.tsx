import { Import } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { InputError } from "../../../sim/base/errors.ts";
import { showDialog, useDialog } from "../../panels/shell/dialogs.ts";
import { openProjectFile, useProject } from "../../state/project.ts";
import { attempt } from "../../ui/index.ts";
import { droppedFiles, namedBlobs, pastedRows } from "./dropped-files.ts";
import type { NamedBlob } from "./import-state.ts";
import { openImport } from "./open-import.ts";

const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;

/** Takes files that are dropped, and rows that are pasted, anywhere in the window. */
export function DropAnywhere() {
  const [hovering, setHovering] = useState(false);
  const isOpen = useProject((state) => state.open !== null);
  const dialog = useDialog().name;
  /** Dropped on the start screen, and waiting for the new project's name and region. */
  const waiting = useRef<NamedBlob[]>([]);

  useEffect(() => {
    if (dialog === "newProject") return;
    const files = waiting.current.splice(0);
    if (isOpen && files.length > 0) openImport(files);
  }, [isOpen, dialog]);

  useEffect(() => {
    async function take(all: NamedBlob[]) {
      const projects = all.filter(({ name }) => /\.loamlink$/i.test(name));
      const files = all.filter((file) => !projects.includes(file));
      if (projects.length > 1) throw new InputError("Drop one project at a time.");
      if (projects.length === 1) await openProjectFile(projects[0].blob as File);
      if (files.length === 0) return;
      if (useProject.getState().open) return openImport(files);
      waiting.current.push(...files);
      showDialog("newProject");
    }

    const listeners = new AbortController();
    const on = <Type extends keyof WindowEventMap>(type: Type, act: (event: WindowEventMap[Type]) => void) =>
      addEventListener(type, act, { signal: listeners.signal });
    on("dragover", (event) => {
      if (!holdsFiles(event)) return;
      event.preventDefault();
      setHovering(true);
    });
    on("dragleave", (event) => event.relatedTarget === null && setHovering(false));
    on("drop", (event) => {
      setHovering(false);
      if (!holdsFiles(event)) return;
      event.preventDefault();
      void attempt(async () => take(await droppedFiles(event.dataTransfer!)));
    });
    on("paste", (event) => {
      if (event.defaultPrevented || document.activeElement?.closest("input, textarea, dialog")) return;
      // A spreadsheet also offers a picture of the cells, so text comes first.
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const files =
        /\d/.test(text) && /[\t,;]/.test(text)
          ? [pastedRows(text)]
          : namedBlobs(event.clipboardData?.files ?? []);
      void attempt(() => take(files));
    });
    return () => listeners.abort();
  }, []);

  return (
    hovering && (
      <div className="import-drop-cover">
        <div>
          <Import aria-hidden />
          {isOpen ? "Drop to import" : "Drop to start a project"}
        </div>
      </div>
    )
  );
}
