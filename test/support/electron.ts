// A stand-in for Electron that enforces the order which Electron's documentation requires.
import { EventEmitter } from "node:events";
import { vi } from "vitest";

const ready = Promise.withResolvers();
let isReady = false;

const only = (when, name, body = () => {}) =>
  vi.fn((...args) => {
    if (isReady !== (when === "after"))
      throw new Error(`${name} can be called only ${when} the app is ready.`);
    return body(...args);
  });

export const app = Object.assign(new EventEmitter(), {
  requestSingleInstanceLock: vi.fn(() => true),
  enableSandbox: only("before", "app.enableSandbox"),
  whenReady: () => ready.promise,
  getPath: () => process.env.LOAMLINK_HOME,
  addRecentDocument: vi.fn(),
  quit: vi.fn(),
  exit: vi.fn(),
  becomeReady() {
    isReady = true;
    ready.resolve();
  },
});

export const protocol = {
  registerSchemesAsPrivileged: only("before", "protocol.registerSchemesAsPrivileged"),
  handle: only("after", "protocol.handle"),
};

const defaultSession = Object.assign(new EventEmitter(), {
  setPermissionRequestHandler: vi.fn(),
  setPermissionCheckHandler: vi.fn(),
});
export const session = Object.defineProperty({}, "defaultSession", {
  get: only("after", "session.defaultSession", () => defaultSession),
});

export const dialog = {
  showErrorBox: vi.fn(),
  showOpenDialog: vi.fn(),
  showSaveDialog: vi.fn(),
  showMessageBox: vi.fn(),
};

export const nativeTheme = { shouldUseDarkColors: false };

export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: only("after", "Menu") };

export class BrowserWindow extends EventEmitter {
  static all = [];
  static getAllWindows = () => BrowserWindow.all;
  webContents = Object.assign(new EventEmitter(), { setWindowOpenHandler: vi.fn() });
  isMinimized = () => false;
  focus = vi.fn();
  setRepresentedFilename = vi.fn();
  loadURL = vi.fn(async () => {
    if (protocol.handle.mock.calls.length === 0) throw new Error("The scheme has no handler yet.");
  });

  constructor(options) {
    super();
    only("after", "BrowserWindow")();
    this.options = options;
    BrowserWindow.all.push(this);
    app.emit("web-contents-created", {}, this.webContents);
  }
}
