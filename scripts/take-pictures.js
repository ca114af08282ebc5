// Retakes the manual's pictures from the built app, on the example farm. Needs Chromium and Poppler.
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "../test/support/chromium.ts";
import { loamlinkOk, startHost } from "../test/support/cli.ts";

const IMAGES = join(import.meta.dirname, "../docs/images");
const PROJECT = "farm.loamlink";
const WEBP_QUALITY = 75;

/** Made-up prices and a made-up client, so that the proposal is not stamped as a draft. */
const JOB = [
  "prices.currency=USD",
  'prices.confirmed=["node","gateway","post","flatAntenna","unservicedSite","backhaulPerYear","serverPerYear","battery"]',
  'prices.masts=[{"mastM":3,"cost":120},{"mastM":6,"cost":280},{"mastM":10,"cost":750}]',
  "proposal.client.name=Example client",
].flatMap((value) => ["--set", value]);

async function save(name, png) {
  const image = await loadImage(png);
  const canvas = createCanvas(image.width, image.height);
  canvas.getContext("2d").drawImage(image, 0, 0);
  writeFileSync(join(IMAGES, `${name}.webp`), await canvas.encode("webp", WEBP_QUALITY));
}

const press = (page, name) => page.getByRole("button", { name }).first().click();
const runCommand = (page, label) => page.locator(`[data-command="${label}"]`).first().click();

/** The example farm at three points of a job, each with what makes it. */
const FARMS = {
  bare: { set: ["--set", "nodes=[]", "--set", "gateways=[]"] },
  example: { set: [] },
  designed: { set: [], command: ["optimize", PROJECT, "--target", "100", "--allow", "flat,post", "--apply"] },
};

/** Each picture's farm and stage, and what is done there. */
const SCENES = {
  window: {
    farm: "example",
    stage: "Design",
    async steps(page) {
      await press(page, "Table");
      await page.getByLabel("Filter nodes").fill("C6");
      await page.getByRole("gridcell", { name: "C6" }).click();
      await press(page, "Table");
      await page.getByRole("button", { name: "Apply" }).first().waitFor();
    },
  },
  site: { farm: "bare", stage: "Site" },
  sensors: {
    farm: "bare",
    stage: "Sensors",
    async steps(page) {
      await runCommand(page, "Lay out sensors");
      await page.getByLabel("Sensors per field").fill("6");
      await page.keyboard.press("Enter");
      await page.getByLabel("Sensors per field").blur();
    },
  },
  design: {
    farm: "example",
    stage: "Design",
    async steps(page) {
      await runCommand(page, "Design the network");
      await press(page, "Find the options");
      await page.getByRole("table", { name: "Options" }).waitFor({ timeout: 120_000 });
    },
  },
  propose: { farm: "designed", stage: "Propose", steps: (page) => runCommand(page, "Enter prices") },
  install: { farm: "designed", stage: "Install", steps: (page) => runCommand(page, "Pilot") },
  check: { farm: "example", stage: "Check" },
  proposal: { farm: "designed" },
};

/** A screenshot once two in a row are the same, and nothing is being worked out. */
async function takeWhenStill(page) {
  await page.mouse.move(0, 767);
  for (let last = null, tries = 0; tries < 60; tries++) {
    await page.waitForTimeout(1500);
    const png = await page.screenshot();
    if (last?.equals(png) && (await page.getByRole("progressbar").count()) === 0) return png;
    last = png;
  }
  throw new Error("The window never came to rest.");
}

async function takeWindow(browser, home, { stage, steps }) {
  const host = await startHost(home, join(home, PROJECT));
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: "en-GB" });
  try {
    await page.goto(host.url);
    await press(page.getByRole("navigation", { name: "Stages" }), stage);
    await steps?.(page);
    return await takeWhenStill(page);
  } finally {
    await page.close();
    await host.stop();
  }
}

const runIn = (home, args) => loamlinkOk(args, { cwd: home, env: { LOAMLINK_HOME: home } });

function takeProposal(home) {
  runIn(home, ["export", PROJECT, "-o", "proposal.pdf", "--document", "proposal"]);
  return execFileSync("pdftoppm", ["-png", "-singlefile", "-r", "80", "proposal.pdf"], { cwd: home });
}

function makeFarm(home, { set, command }) {
  mkdirSync(home);
  runIn(home, ["new", PROJECT, "--example", ...JOB, ...set]);
  if (command) runIn(home, command);
}

const asked = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "loamlink-pictures-"));
const browser = await launchChromium();
try {
  for (const [name, scene] of Object.entries(SCENES)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    const home = join(scratch, scene.farm);
    if (!existsSync(home)) makeFarm(home, FARMS[scene.farm]);
    await save(name, scene.stage ? await takeWindow(browser, home, scene) : takeProposal(home));
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
