import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

const event = (more) => ({ preventDefault: vi.fn(), ...more });

async function launch({ beforeReady = () => {}, args = [], first = true } = {}) {
  vi.resetModules();
  const dir = scratchDir();
  vi.stubEnv("LOAMLINK_HOME", dir);
  for (const name of ["one", "two"])
    ProjectFile.create(join(dir, `${name}.loamlink`), farm({ name })).close();
  const electron = await import("electron");
  electron.app.requestSingleInstanceLock.mockReturnValue(first);
  const { startShell } = await import("../../../src/main/desktop/shell.ts");
  const started = startShell(["electron", "--some-switch", ".", ...args.map((name) => join(dir, name))]);
  beforeReady(electron.app, dir);
  electron.app.becomeReady();
  await started;
  const quit = () =>
    electron.app.emit("will-quit", event()) &&
    vi.waitUntil(() => electron.app.exit.mock.calls.length, 20_000);
  onTestFinished(quit);

  const fetchUrl = (url, init) => electron.protocol.handle.mock.calls[0][1](new Request(url, init));
  const call = async (name, input = {}) => {
    const response = await fetchUrl(`loamlink://app/api/${name}`, {
      method: "POST",
      body: JSON.stringify(input),
    });
    return JSON.parse((await response.text()).trimEnd().split("\n").at(-1)).result;
  };
  const openName = async () => (await call("state")).open?.fileName;
  return { ...electron, dir, fetchUrl, call, openName, quit, window: electron.BrowserWindow.all[0] };
}

it("starts in the order that Electron needs, with a sandboxed window on its own scheme", async () => {
  const { protocol, window, fetchUrl, openName } = await launch({ args: ["one.loamlink"] });
  const [{ scheme, privileges }] = protocol.registerSchemesAsPrivileged.mock.calls[0][0];
  expect(privileges).toMatchObject({
    standard: true,
    secure: true,
    supportFetchAPI: true,
    corsEnabled: true,
  });
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.options.webPreferences.preload).toBeUndefined();
  expect(window.loadURL).toHaveBeenCalledWith(`${scheme}://app/`);
  const page = await fetchUrl(`${scheme}://app/`);
  expect(await page.text()).toContain("<title>Loamlink");
  expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
  expect((await fetchUrl(`${scheme}://other/`)).status).toBe(404);
  expect(await openName()).toBe("one.loamlink");
});

it("shows its window with no event from the compositor, and leaves the sandbox switch alone", async () => {
  const { app, window } = await launch();
  expect(window.options.show).not.toBe(false);
  expect(app.enableSandbox).not.toHaveBeenCalled();
});

it("starts the Open dialog in the folder of the last project", async () => {
  const { app, dialog, dir, call, openName } = await launch();
  dialog.showOpenDialog.mockResolvedValue({ filePaths: [] });
  const startFolder = async () => (
    await call("openProject"),
    dialog.showOpenDialog.mock.lastCall[1].defaultPath
  );
  expect(await startFolder()).toBe(app.getPath("documents"));
  mkdirSync(join(dir, "projects"));
  expect(await startFolder()).toBe(join(dir, "projects"));
  app.emit("open-file", event(), join(dir, "two.loamlink"));
  await expect.poll(openName).toBe("two.loamlink");
  expect(await startFolder()).toBe(realpathSync(dir));
});

it("opens a file that was double-clicked before it was ready", async () => {
  const beforeReady = (app, dir) => app.emit("open-file", event(), join(dir, "two.loamlink"));
  expect(await (await launch({ beforeReady })).openName()).toBe("two.loamlink");
});

it("leaves a second launch to the first, which opens its project in the one window", async () => {
  const second = await launch({ first: false });
  expect([second.app.quit.mock.calls.length, second.window]).toEqual([1, undefined]);
  const { app, dir, openName, BrowserWindow } = await launch();
  app.emit("second-instance", {}, ["loamlink", "two.loamlink", "--original-process-start-time=1"], dir);
  await expect.poll(openName).toBe("two.loamlink");
  expect(BrowserWindow.all).toHaveLength(1);
});

it("reports a file that is no project, and keeps the open one", async () => {
  const { app, dialog, dir, openName } = await launch({ args: ["one.loamlink"] });
  writeFileSync(join(dir, "bad.loamlink"), "this is no database");
  app.emit("open-file", event(), join(dir, "bad.loamlink"));
  await expect
    .poll(() => dialog.showErrorBox.mock.calls[0]?.[1])
    .toBe("bad.loamlink is not a Loamlink project.");
  expect(await openName()).toBe("one.loamlink");
});

it("lets a page go nowhere else, and grants only its own pages the GPS", async () => {
  const { window, session } = await launch();
  const blocked = (url) => {
    const navigation = event({ url });
    window.webContents.emit("will-navigate", navigation);
    return navigation.preventDefault.mock.calls.length > 0;
  };
  expect(
    ["loamlink://app/", "https://site.example/", "loamlink://app.example/", "file:///x"].map(blocked),
  ).toEqual([false, true, true, true]);
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: "deny" });
  const [check] = session.defaultSession.setPermissionCheckHandler.mock.calls[0];
  expect([
    check(null, "serial", "loamlink://app"),
    check(null, "serial", "https://site.example"),
    check(null, "media", "loamlink://app/"),
  ]).toEqual([true, false, false]);
  const answer = vi.fn();
  session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](null, "geolocation", answer, {
    requestingUrl: "loamlink://app/",
  });
  expect(answer).toHaveBeenCalledWith(false);
});

it("opens and exports through native dialogs, and passes menu commands to the page", async () => {
  const { dialog, dir, call, openName, Menu, fetchUrl } = await launch();
  dialog.showOpenDialog.mockResolvedValue({ filePaths: [join(dir, "two.loamlink")] });
  const fileMenu = Menu.setApplicationMenu.mock.calls[0][0].find(({ label }) => label === "&File").submenu;
  fileMenu.find(({ label }) => label === "&Open…").click();
  await expect.poll(openName).toBe("two.loamlink");

  dialog.showSaveDialog
    .mockResolvedValueOnce({ canceled: true })
    .mockResolvedValue({ filePath: join(dir, "out.json") });
  expect((await call("export", { extension: "json" })).delivery).toBeNull();
  await call("export", { extension: "json" });
  expect(JSON.parse(readFileSync(join(dir, "out.json"), "utf8")).name).toBe("two");

  const events = (await fetchUrl("loamlink://app/api/events")).body.getReader();
  await events.read();
  fileMenu.find(({ label }) => label === "&Import…").click();
  expect(JSON.parse(Buffer.from((await events.read()).value))).toEqual({ type: "command", id: "import" });
  await events.cancel();
});
