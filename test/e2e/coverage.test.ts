import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeGeoTiff } from "../../src/main/formats/geotiff/write.ts";
import { describeApp, makeProject, openApp, seriousAxeFindings } from "../support/app.ts";
import { at, box, madeTerrain } from "../support/ground.ts";
import { scratchDir } from "../support/scratch.ts";

/** The mast stands at the centre of the field. A ridge hides the eastern end. */
async function openFarm() {
  const terrain = madeTerrain((x) => 400 + 14 * Math.max(0, 1 - Math.abs(x - 200) / 60), {
    west: -300,
    east: 400,
    south: -200,
    north: 200,
  });
  const tif = join(scratchDir(), "ridge.tif");
  writeFileSync(tif, writeGeoTiff(terrain, terrain.elevationsM));
  const plan = {
    fields: [{ name: "Long field", boundary: box(-350, -120, 350, 120) }],
    gateways: [{ name: "Mast", ...at(0) }],
    nodes: [{ name: "Hidden", ...at(270, 0) }],
  };
  const app = await openApp({ project: makeProject({ plan, files: [tif] }) });
  const legend = app.page.locator(".coverage-legend");
  /** The percentage of the area in the legend's rows that match. */
  const share = async (label) => {
    const rows = await legend
      .getByRole("listitem")
      .filter({ hasText: label })
      .locator("small")
      .allInnerTexts();
    return rows.reduce((sum, text) => sum + Number(text.replace(/\D/g, "")), 0);
  };
  const settled = () => app.page.locator(".coverage-legend[data-stale=false]").waitFor();
  await settled();
  return { ...app, legend, share, settled, poll: (read) => expect.poll(read, { timeout: 15_000 }) };
}

describeApp("coverage in the window", () => {
  it("follows the moisture, the probe and a gateway that is still being dragged", async () => {
    const { page, plan, legend, share, poll, settled } = await openFarm();
    const reliable = () => share(/Reliable|Ample/);
    // The terrain lacks the western 47.5 m of 700.
    expect(Math.abs((await share("Not sure")) - 47.5 / 7)).toBeLessThan(1);
    const inWet = await reliable();
    await page.getByText("Dry", { exact: true }).click();
    await poll(reliable).toBeGreaterThan(inWet);
    await page.getByText("Wet", { exact: true }).click();
    await poll(reliable).toBe(inWet);

    await page.getByRole("button", { name: "For a new node" }).click();
    await page.getByRole("dialog", { name: "New node" }).getByLabel("Depth").fill("0.7");
    await page.keyboard.press("Enter");
    await poll(reliable).toBeLessThan(inWet - 20);
    expect((await plan()).newNode.depthM).toBe(0.7);
    expect(await legend.innerText()).toContain("0.7 m deep, upright, 20 dBm");
    expect(await seriousAxeFindings(page)).toEqual([]);
    await page.getByRole("button", { name: "Make it like most of my nodes" }).click();
    await page.keyboard.press("Escape");
    await poll(reliable).toBe(inWet);
    await settled();

    const map = await page.locator(".coverage-image").boundingBox();
    const [x, y] = [map.x + map.width / 2, map.y + map.height / 2];
    await page.mouse.move(x + 30, y + 30);
    await page.locator(".map-readout-item", { hasText: /Link margin for a new node \d+\.\d dB/ }).waitFor();
    const picture = () => page.locator(".coverage-image").evaluate((canvas) => canvas.toDataURL());
    const before = await picture();
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 150, y, { steps: 5 });
    await poll(async () => (await picture()) === before).toBe(false);
    await settled();
    const dragged = await picture();
    expect((await plan()).gateways[0].lon).toBe(at(0).lon);
    await page.mouse.up();
    await poll(async () => (await plan()).gateways[0].lon).toBeLessThan(at(-20).lon);
    await poll(async () => (await picture()) === dragged).toBe(true);
  });

  it("has a legend for each layer, and shows a node's link term by term", async () => {
    const { page, host, legend } = await openFarm();
    const layers = {
      "Expected DER": "Over 0.99",
      "Lowest workable SF": "SF7",
      "Best gateway": "Mast",
      "Gateways heard": "1 gateway",
      "Deepest burial": "0.3 m to 0.45 m",
      "Chance of working": "80 to 95%",
    };
    const choose = async (name) => {
      await page.getByRole("button", { name: /^Coverage layer/ }).click();
      await page.getByRole("menuitemradio", { name }).click();
    };
    for (const [name, row] of Object.entries(layers)) {
      await choose(name);
      await legend.getByText(row, { exact: true }).waitFor();
    }
    await choose("No coverage");
    await page.locator(".coverage-image").waitFor({ state: "detached" });

    await page.getByRole("button", { name: "Table" }).click();
    await page.getByText("Hidden", { exact: true }).click();
    const view = page.locator(".link-view[data-stale=false]");
    await view
      .getByRole("img", { name: /270 m from Hidden to Mast. The line of sight is blocked/ })
      .waitFor();
    expect(await view.innerText()).toContain("a rise, 70 m from the node");
    expect(await view.locator("svg image").getAttribute("href")).toMatch(/^data:image\/png/);
    const [{ marginDb, headroomDb }] = (await host.call("evaluate")).result.nodes;
    const shownDb = async (locator) =>
      Number(/(−?[\d.]+) dB/.exec(await locator.innerText())[1].replace("−", "-"));
    const inSoil = (name) => shownDb(view.getByRole("listitem").filter({ hasText: name }));
    expect(Math.abs((await shownDb(view.getByRole("row", { name: /^Margin/ }))) - marginDb)).toBeLessThan(
      0.1,
    );
    expect(Math.abs((await inSoil("Wet")) - headroomDb)).toBeLessThan(0.1);
    expect(await inSoil("Dry")).toBeGreaterThan(marginDb + 3);
    expect(await seriousAxeFindings(page)).toEqual([]);
  });
});
