import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { ProjectFile } from "../../src/main/project/project-file.ts";
import { runCommand } from "../support/app.ts";
import { CHROMIUM, launchChromium } from "../support/chromium.ts";
import { BIN, startHost } from "../support/cli.ts";
import { farm } from "../support/plans.ts";
import { scratchDir } from "../support/scratch.ts";
import { describeNeeding } from "../support/shared.ts";

function createProject(name, dir = scratchDir()) {
  const path = join(dir, `${name}.loamlink`);
  ProjectFile.create(path, farm({ name })).close();
  return path;
}

function storedTitle(path) {
  using file = new ProjectFile(path);
  return file.project.scenarios[0].plan.name;
}

const titleField = (tab) => tab.getByLabel("Project name");
const expectTitle = (tab, title) => expect.poll(() => titleField(tab).inputValue()).toBe(title);
const button = (tab, name) => tab.getByRole("button", { name, exact: true });

async function retitle(tab, title) {
  await titleField(tab).fill(title);
  await titleField(tab).press("Enter");
}

describeNeeding(CHROMIUM, "Chromium or Chrome (or LOAMLINK_CHROME)", "tabs of one browser", () => {
  let browser;
  if (CHROMIUM) beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** Tabs of one context share cookies, locks and the six connections, as a user's do. */
  async function start(project) {
    const home = scratchDir();
    const host = await startHost(home, project);
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    const faults = [];
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    onTestFinished(async () => {
      await context.close();
      await host.stop();
      expect(faults).toEqual([]);
    });
    async function openTab(url = host.url) {
      const tab = await context.newPage();
      await tab.goto(url);
      await tab.locator(".top-bar, .start").waitFor();
      return tab;
    }
    return { host, home, context, openTab };
  }

  it("stores no edit in the project that a restart opened on the same port", async () => {
    const [a, b] = [createProject("A"), createProject("B")];
    const { host, home, context, openTab } = await start(a);
    // Events that say nothing keep the first tab from learning of the restart.
    await context.route("**/api/events", () => {});
    const first = await openTab();
    await host.stop();
    const again = spawn(process.execPath, [BIN, b, "--no-open", "--port", new URL(host.origin).port], {
      env: { ...process.env, LOAMLINK_HOME: home },
    });
    onTestFinished(async () => void (again.kill() && (await once(again, "close"))));
    await openTab((await once(createInterface(again.stdout), "line"))[0]);

    await retitle(first, "Meant for A");
    await first.getByText("This tab now shows B.loamlink").waitFor();
    await first.getByText("no longer open, so nothing was done").waitFor();
    await expectTitle(first, "B");
    expect([storedTitle(a), storedTitle(b)]).toEqual(["A", "B"]);
  });

  it("says that another tab saved a copy or closed the project, and offers the way back", async () => {
    const { openTab } = await start(createProject("A"));
    const [first, second] = [await openTab(), await openTab()];
    await runCommand(second, "Save a copy");
    await first.getByText("This tab now shows A copy.loamlink").waitFor();
    expect(await second.getByText("This tab now shows").count()).toBe(0);
    await button(first, "Go back").click();
    await expect.poll(() => second.title()).toBe("A.loamlink – Loamlink");
    await runCommand(second, "Close project");
    await first.getByText("A.loamlink was closed elsewhere").waitFor();
  });

  it("stores and follows edits in seven tabs, also after the first is closed", async () => {
    const path = createProject("A");
    const { openTab } = await start(path);
    const tabs = [];
    while (tabs.length < 7) tabs.push(await openTab());
    await retitle(tabs[6], "From the last");
    for (const tab of tabs) await expectTitle(tab, "From the last");
    await tabs.shift().close();
    await retitle(tabs[2], "From the middle");
    for (const tab of tabs) await expectTitle(tab, "From the middle");
    expect(storedTitle(path)).toBe("From the middle");
  });

  it("keeps connections free for edits while calculations hang, and shows an edit that is not stored", async () => {
    const path = createProject("A");
    const { context, openTab } = await start(path);
    const hanging = new Set();
    await context.route(/api\/(evaluate|coverage)$/, (route) => void hanging.add(route.request()));
    context.on("requestfailed", (request) => hanging.delete(request));
    const [first] = [await openTab(), await openTab(), await openTab(), await openTab(), await openTab()];
    await expect.poll(() => hanging.size).toBe(4);

    const held = Promise.withResolvers();
    await first.route("**/api/edit", held.resolve);
    await retitle(first, "Slow");
    await first.getByText("1 edit not yet stored").waitFor();
    expect([hanging.size, storedTitle(path)]).toEqual([4, "A"]);
    await (await held.promise).continue();
    await first.getByText("not yet stored").waitFor({ state: "detached" });
    expect(storedTitle(path)).toBe("Slow");
  });

  it("keeps Redo while another scenario is looked at", async () => {
    const { host, openTab } = await start(createProject("A"));
    await host.call("edit", { label: "Add", changes: [{ kind: "addScenario", name: "Other" }] });
    const tab = await openTab();
    await retitle(tab, "Renamed");
    await button(tab, "Undo").click();
    await expect.poll(async () => (await host.call("state")).open.redoLabel).toBe("Rename the project");
    await tab.getByRole("button", { name: /^Scenario/ }).click();
    await tab.getByRole("menu").getByText("Other").click();
    await expect.poll(async () => (await host.call("state")).open.project.current).toBe("Other");
    await button(tab, "Redo").click();
    await expectTitle(tab, "Renamed");
    const { scenarios } = (await host.call("state")).open.project;
    expect(scenarios.map(({ plan }) => plan.name)).toEqual(["Renamed", "A"]);
  });

  it("keeps Recent up to date, with a file's name beside a title that differs", async () => {
    const { host, openTab } = await start();
    await host.call("createProject", { name: "Farm" });
    await host.call("closeProject");
    const tab = await openTab();
    const expectRecent = (titles) =>
      expect.poll(() => tab.locator(".start-recent strong").allTextContents()).toEqual(titles);
    await expectRecent(["Farm"]);
    const added = createProject("North", host.projectsDir);
    using file = new ProjectFile(added);
    file.edit("Rename", [{ kind: "set", part: "name", value: "Farm" }]);
    await expectRecent(["Farm", "Farm (North)"]);
    rmSync(join(host.projectsDir, "Farm.loamlink"));
    await expectRecent(["Farm (North)"]);
  });
});
