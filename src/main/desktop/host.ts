import { app, BrowserWindow, dialog } from "electron";
import { existsSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { Host } from "../api/host.ts";
import { userFolders } from "../base/user-folders.ts";
import { PROJECT_EXTENSION } from "../project/project-file.ts";

export function createDesktopHost(): Required<Host> {
  const folders = userFolders(app.getPath("documents"));
  // On macOS the app may be running with no window to attach a dialog to.
  const window = (): BrowserWindow | undefined => BrowserWindow.getAllWindows()[0];
  let lastFolder: string | undefined;
  return {
    kind: "desktop",
    ...folders,
    async chooseProjectToOpen() {
      const options: Electron.OpenDialogOptions = {
        defaultPath:
          [lastFolder, folders.projectsDir].find((folder) => folder && existsSync(folder)) ??
          app.getPath("documents"),
        properties: ["openFile"],
        filters: [{ name: "Loamlink projects", extensions: [PROJECT_EXTENSION.slice(1)] }],
      };
      const parent = window();
      const { filePaths } = await (parent
        ? dialog.showOpenDialog(parent, options)
        : dialog.showOpenDialog(options));
      return filePaths[0] ?? null;
    },
    async chooseSavePath(defaultPath) {
      const extension = extname(defaultPath).slice(1);
      const options: Electron.SaveDialogOptions = {
        defaultPath,
        filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
        properties: ["createDirectory", "showOverwriteConfirmation"],
      };
      const parent = window();
      const chosen = await (parent ? dialog.showSaveDialog(parent, options) : dialog.showSaveDialog(options));
      return chosen.canceled || !chosen.filePath ? null : chosen.filePath;
    },
    projectChanged(path) {
      if (path) {
        lastFolder = dirname(path);
        app.addRecentDocument(path);
      }
      if (process.platform === "darwin") window()?.setRepresentedFilename(path ?? "");
    },
  };
}
