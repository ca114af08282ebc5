import { BrowserWindow } from "electron";
import { resourcePath } from "../base/package.ts";
import { APP_URL } from "./security.ts";

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: "Loamlink",
    icon: resourcePath("icon.png"),
    width: 1366,
    height: 820,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    // The spell checker would download dictionaries.
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  window.once("ready-to-show", () => window.show());
  // Every edit is stored by the backend, so a page that crashed has lost nothing.
  window.webContents.on("render-process-gone", (_event, { reason }) => {
    if (reason === "crashed" || reason === "oom") window.webContents.reload();
  });
  void window.loadURL(APP_URL);
  return window;
}
