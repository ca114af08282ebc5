import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { CHROMIUM, launchChromium } from "./chromium.ts";
import { loamlinkOk, startHost } from "./cli.ts";
import { scratchDir } from "./scratch.ts";
import { describeNeeding } from "./shared.ts";

let browser;

/** A suite that drives the built app in Chromium. */
export function describeApp(title, body) {
  describeNeeding(CHROMIUM, "Chromium or Chrome (or LOAMLINK_CHROME)", title, () => {
    if (CHROMIUM) beforeAll(async () => void (browser = await launchChromium()));
    afterAll(() => browser?.close());
    body();
  });
}

/** Makes a project in a scratch folder: the example, or an empty one, with a plan and files imported. */
export function makeProject({ example = false, plan = undefined, files = [] } = {}) {
  const dir = scratchDir();
  const path = join(dir, "farm.loamlink");
  loamlinkOk(["new", path, ...(example ? ["--example"] : [])]);
  if (plan) {
    writeFileSync(join(dir, "plan.json"), JSON.stringify({ format: 1, ...plan }));
    loamlinkOk(["import", path, join(dir, "plan.json")]);
  }
  if (files.length > 0) loamlinkOk(["import", path, ...files]);
  return path;
}

/**
 * Opens the app at 1366×768, on a project or on the start screen. The test fails if the page throws, breaks
 * its content security policy, or asks anything of another origin.
 */
export async function openApp({ project = undefined, home = scratchDir(), env = {}, ...pageOptions } = {}) {
  const host = await startHost(home, project, env);
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...pageOptions });
  page.setDefaultTimeout(30_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    // Chromium counts a picture that is drawn while the page unloads as a connection, even from a data: address.
    const isLatePicture = message.text().startsWith("Connecting to 'data:image/");
    if (/Content Security Policy/.test(message.text()) && !isLatePicture) faults.push(message.text());
  });
  page.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(`${host.origin}/`) && !/^(data|blob):/.test(url)) faults.push(`Request to ${url}`);
  });
  const quit = async () => {
    await page.close();
    await host.stop();
  };
  onTestFinished(async () => {
    await quit();
    expect(faults).toEqual([]);
  });
  await page.goto(host.url);

  /** The current plan, as the backend has it. */
  const plan = async () => {
    const { scenarios, current } = (await host.call("state")).open.project;
    return scenarios.find(({ name }) => name === current).plan;
  };
  return { page, host, home, plan, quit };
}

/** Opens a stage's panel: "Site", "Sensors", "Design", "Propose", "Install" or "Check". */
export async function openStage(page, name) {
  await page.getByRole("navigation", { name: "Stages" }).getByRole("button", { name }).click();
  await page.getByRole("complementary", { name: `${name} stage` }).waitFor();
}

/** Runs a command by its exact label, wherever it lives: in view, in a menu or in a stage's panel. */
export async function runCommand(page, label) {
  await page.locator(".top-bar").waitFor();
  const control = page.locator(`[data-command=${JSON.stringify(label)}]`).first();
  if (await control.count()) return control.click();
  for (const menu of ["Main menu", "Export"]) {
    await page.locator(".top-bar").getByRole("button", { name: menu, exact: true }).click();
    await page.locator(".menu:popover-open > *").first().waitFor();
    if (await control.count()) return control.click();
    await page.keyboard.press("Escape");
  }
  for (const stage of ["Site", "Sensors", "Design", "Propose", "Install", "Check"]) {
    await openStage(page, stage);
    if (await control.count()) return control.click();
  }
  throw new Error(`No command is labelled "${label}".`);
}

/** What axe-core finds serious or critical on the page as it stands. */
export async function seriousAxeFindings(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}
