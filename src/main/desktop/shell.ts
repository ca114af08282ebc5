import { app, BrowserWindow, dialog, Menu, protocol, session } from "electron";
import { resolve } from "node:path";
import { messageOf } from "../../sim/base/errors.ts";
import { createBackend } from "../api/backend.ts";
import { sweepLeftovers } from "../base/leftovers.ts";
import { WorkerPool } from "../jobs/worker-pool.ts";
import { PROJECT_EXTENSION, ProjectFile } from "../project/project-file.ts";
import { createDesktopHost } from "./host.ts";
import { buildMenu } from "./menu.ts";
import { confinePages, confineSession, isOwnUrl, SCHEME } from "./security.ts";
import { createWindow } from "./window.ts";

/** Electron adds switches of its own to the arguments, so a project is known by its ending. */
function projectIn(args: string[], folder: string): string | undefined {
  const path = args.findLast((arg) => !arg.startsWith("-") && arg.toLowerCase().endsWith(PROJECT_EXTENSION));
  return path && resolve(folder, path);
}

function runAndReport(title: string, act: () => unknown): void {
  Promise.resolve()
    .then(act)
    .catch((error) => dialog.showErrorBox(title, messageOf(error)));
}

export async function startShell(args: string[]): Promise<void> {
  if (!app.requestSingleInstanceLock()) return app.quit();

  // All down to `whenReady` has to happen before Electron is ready, and so before the first await.
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, supportFetchAPI: true, corsEnabled: true, stream: true },
    },
  ]);
  // No `app.enableSandbox()`: it would drop a `--no-sandbox` that the system needs. The window has its own setting.
  app.on("web-contents-created", (_event, contents) => confinePages(contents));
  let pendingPath = projectIn(args, process.cwd());
  let show = (path?: string): void => void (pendingPath = path ?? pendingPath);
  app.on("open-file", (event, path) => {
    event.preventDefault();
    show(path);
  });
  app.on("second-instance", (_event, otherArgs, folder) => show(projectIn(otherArgs, folder)));
  app.on("window-all-closed", () => process.platform !== "darwin" && app.quit());
  await app.whenReady();

  const pool = new WorkerPool();
  const host = createDesktopHost();
  const backend = createBackend(host, pool);
  pool.warmUp();
  sweepLeftovers();
  confineSession(session.defaultSession);
  protocol.handle(SCHEME, (request) =>
    isOwnUrl(request.url) ? backend.fetch(request) : new Response("Not found", { status: 404 }),
  );

  show = (path) => {
    const window = BrowserWindow.getAllWindows()[0] ?? createWindow();
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path) runAndReport("Cannot open the project", () => backend.session.use(new ProjectFile(path)));
  };
  Menu.setApplicationMenu(
    buildMenu({
      open: () =>
        runAndReport("Cannot open the project", async () =>
          show((await host.chooseProjectToOpen()) ?? undefined),
        ),
      command: (id) => backend.session.events.emit("event", { type: "command", id }),
    }),
  );
  app.on("activate", () => show());
  app.once("will-quit", (event) => {
    event.preventDefault();
    void backend.close().finally(() => app.exit(0));
  });
  show(pendingPath);
}
