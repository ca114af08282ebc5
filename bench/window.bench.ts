// The built app in Chromium with no GPU, at 1366×768. A response is timed in the page, from the input event to
// the frame after the change; each figure is the median of several tries.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { scratchFolder } from "../src/main/base/files.ts";
import { CHROMIUM, launchChromium } from "../test/support/chromium.ts";
import { loamlinkOk, startHost } from "../test/support/cli.ts";
import { cells, farm, makeProject, roundField } from "./farms.ts";
import { median, report } from "./measure.ts";

const COOK_FARM = join(import.meta.dirname, "../../shared/data/cookfarm");
const TRIES = 7;
const SETTLE_MS = 1200;
const NODE_COUNTS = '[aria-label="Nodes on the map"]';

if (!CHROMIUM) {
  console.log("  Skipped: no Chromium or Chrome was found.");
  process.exit();
}

/** Runs in the page: stamps inputs, and the frames in which coverage or the nodes' counts changed. */
function instrument(nodeCounts: string) {
  const times: Record<string, number> = {};
  Object.assign(window, { times });
  const stamp = (name: string) =>
    requestAnimationFrame(() => setTimeout(() => (times[name] ??= performance.now())));
  for (const type of ["pointermove", "pointerup"])
    addEventListener(type, (event) => (times[type] ??= event.timeStamp), true);
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (image: ImageData, x: number, y: number) {
    if (this.canvas.closest(".leaflet-coverage-pane")) stamp("coverage");
    Reflect.apply(putImageData, this, [image, x, y]);
  };
  let counts = "";
  new MutationObserver(() => {
    const now = document.querySelector(nodeCounts)?.textContent ?? "";
    if (now !== counts) stamp("nodes");
    counts = now;
  }).observe(document, { subtree: true, childList: true, characterData: true });
}

declare const times: Record<string, number>;

async function responseMs(page: Page, input: string, outputs: string[], act: () => Promise<void>) {
  await page.waitForTimeout(SETTLE_MS);
  await page.evaluate(() => Object.keys(times).forEach((name) => delete times[name]));
  await act();
  for (
    let waits = 0;
    !(await page.evaluate((names) => names.every((name) => name in times), outputs));
    waits++
  ) {
    if (waits > 300) throw new Error(`No change in ${outputs.join(" and ")} followed ${input}.`);
    await page.waitForTimeout(100);
  }
  const stamps = await page.evaluate(() => times);
  return outputs.map((name) => stamps[name] - stamps[input]);
}

const resultsShown = (page: Page) =>
  page.locator(`${NODE_COUNTS}[aria-busy=false]`).filter({ hasNotText: "No result" }).waitFor();

async function middleOf(page: Page): Promise<[number, number]> {
  const box = (await page.getByRole("application", { name: "Map" }).boundingBox())!;
  return [box.x + box.width / 2, box.y + box.height / 2];
}

function reportFrames(what: string, gapsMs: number[]) {
  gapsMs.sort((a, b) => a - b);
  report(`${what}: median frame`, median(gapsMs), "ms", { atMost: 20 });
  report(`${what}: 95th percentile`, gapsMs[Math.floor(0.95 * gapsMs.length)], "ms", { atMost: 51 });
}

/** Drags the map out and back from a spot with nothing on it, by one step in each frame. */
async function reportPanning(page: Page, what: string) {
  const [x, y] = await middleOf(page);
  await page.waitForTimeout(SETTLE_MS);
  await page.mouse.move(2 * x - 80, y);
  await page.mouse.down();
  const frames = page.evaluate(async () => {
    const gapsMs = [];
    const frame = () => new Promise(requestAnimationFrame);
    delete times.pointerup;
    for (let last = await frame(); !times.pointerup;) {
      const now = await frame();
      gapsMs.push(now - last);
      last = now;
    }
    return gapsMs;
  });
  await page.mouse.move(2 * x - 580, y, { steps: 60 });
  await page.mouse.move(2 * x - 80, y, { steps: 60 });
  await page.mouse.up();
  reportFrames(`Panning ${what}`, await frames);
}

/** Scrolls the table by four rows in each frame. */
async function reportScrolling(page: Page, what: string) {
  await page.waitForTimeout(SETTLE_MS);
  const gapsMs = await page.getByRole("grid", { name: "Nodes" }).evaluate(async (grid) => {
    const framesMs: number[] = [];
    for (let i = 0; i < 120; i++) {
      grid.scrollTop = 104 * i;
      framesMs.push(await new Promise(requestAnimationFrame));
    }
    return framesMs.slice(1).map((ms, i) => ms - framesMs[i]);
  });
  reportFrames(`Scrolling ${what}`, gapsMs);
}

/** Moves the pointer, which holds a gateway, to and fro. Gives the median time to each of `outputs`. */
async function dragMs(page: Page, [x, y]: number[], outputs: string[]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  const tries: number[][] = [];
  for (let i = 0; i < TRIES; i++)
    tries.push(
      await responseMs(page, "pointermove", outputs, () => page.mouse.move(x, y + (i % 2 ? 0 : 130))),
    );
  return outputs.map((_, i) => median(tries.map((ms) => ms[i])));
}

using scratch = scratchFolder();
const home = scratch.path;
const browser = await launchChromium();

async function inApp(project: string, work: (page: Page, launchedAtMs: number) => Promise<void>) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  await page.addInitScript(instrument, NODE_COUNTS);
  const launchedAtMs = Date.now();
  const host = await startHost(home, project);
  try {
    await page.goto(host.url);
    await work(page, launchedAtMs);
  } finally {
    await page.close();
    await host.stop();
  }
}

try {
  const example = makeProject(home, "example");
  const launches: number[][] = [];
  for (let i = 0; i < 3; i++)
    await inApp(example, async (page, launchedAtMs) => {
      await resultsShown(page);
      await page.waitForFunction(() => "coverage" in times);
      const colouredAtMs = Date.now();
      const shownAtMs = await page.evaluate(() => performance.timeOrigin + times.nodes);
      launches.push([shownAtMs - launchedAtMs, colouredAtMs - launchedAtMs]);
    });
  report("Launch to the example's map, browser already open", median(launches.map(([ms]) => ms)), "ms", {
    atMost: 2000,
  });
  report("Launch to its coverage and results", median(launches.map(([, ms]) => ms)), "ms", { atMost: 2500 });

  const dragNewGateway = (label: string, project: string) =>
    inApp(project, async (page) => {
      const [x, y] = await middleOf(page);
      await page.getByRole("application", { name: "Map" }).press("g");
      await page.mouse.click(x, y - 60);
      await page.keyboard.press("Escape");
      await resultsShown(page);
      await page.waitForTimeout(SETTLE_MS);
      const [ms] = await dragMs(page, [x, y - 60], ["coverage"]);
      report(`${label}: a drag to new coverage`, ms, "ms", { atMost: 100 });
    });
  await dragNewGateway("The example, with its crops and obstacles", example);
  if (existsSync(COOK_FARM)) {
    const project = makeProject(home, "cook", {});
    const files = ["cookeast_boundary.geojson", "stations_42.csv", "dem_utm11.tif"];
    loamlinkOk(["import", project, ...files.map((name) => join(COOK_FARM, name))]);
    await dragNewGateway("The Cook Farm with terrain", project);
  }

  await inApp(makeProject(home, "drag", farm(20, 10, 60)), async (page) => {
    await resultsShown(page);
    const [coverageMs, derMs] = await dragMs(page, await middleOf(page), ["coverage", "nodes"]);
    report("200 nodes, 3 gateways: a drag to new coverage", coverageMs, "ms", { atMost: 100 });
    report("200 nodes, 3 gateways: a drag to new DER", derMs, "ms", { atMost: 500 });
  });

  await inApp(makeProject(home, "nodes", farm(100, 100, 20)), async (page) => {
    await resultsShown(page);
    await reportPanning(page, "10,000 nodes");
    await page.getByRole("button", { name: "Table" }).click();
    await reportScrolling(page, "their table");
    await page.keyboard.press("Home");
    await page.keyboard.press("n");
    const [x, y] = await middleOf(page);
    const reportClicks = async (label: string, fromRightPx: number) => {
      const tries = [];
      for (let i = 0; i < TRIES; i++) {
        const click = () => page.mouse.click(2 * x - fromRightPx, y - 90 + 25 * i);
        tries.push(...(await responseMs(page, "pointerup", ["nodes"], click)));
        await resultsShown(page);
      }
      report(label, median(tries), "ms", { atMost: 200 });
    };
    await reportClicks("10,000 nodes: a click to the new node on the map", 80);
    await page.getByRole("columnheader", { name: "Node", exact: true }).getByRole("button").click();
    await reportClicks("  with the table sorted by name", 110);
  });

  const fields = cells(50, 40, 200).map((centre, i) => roundField(`F${i}`, centre, 90));
  await inApp(makeProject(home, "fields", { fields }), (page) => reportPanning(page, "2,000 fields"));
} finally {
  await browser.close();
}
