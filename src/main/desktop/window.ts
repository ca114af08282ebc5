import { BrowserWindow, nativeTheme } from "electron";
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
    // It shows at once, in the page's colour. On Wayland a hidden window may never get `ready-to-show`.
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#141714" : "#f4f4f1",
    // The spell checker would download dictionaries.
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  // Every edit is stored by the backend, so a page that crashed has lost nothing.
  window.webContents.on("render-process-gone", (_event, { reason }) => {
    if (reason === "crashed" || reason === "oom") window.webContents.reload();
  });
  void window.loadURL(APP_URL);
  return window;
}
