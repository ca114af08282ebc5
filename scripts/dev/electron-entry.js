// Runs inside Electron: the built app, plus a reload whenever its pages are rebuilt.
import { watchFile } from "node:fs";
// oxlint-disable-next-line no-restricted-imports -- only Electron loads this file
import { BrowserWindow } from "electron";
import "../../out/main/desktop.js";

watchFile(new URL("../../out/renderer/index.html", import.meta.url), { interval: 300 }, () => {
  for (const window of BrowserWindow.getAllWindows()) window.webContents.reload();
});
