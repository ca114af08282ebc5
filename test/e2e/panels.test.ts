import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeApp, makeProject, openApp, openStage, seriousAxeFindings } from "../support/app.ts";

const [lat, lon] = [46.78, -117.08];
const corners = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
].map(([x, y]) => [lon + 0.003 * x, lat + 0.002 * y]);
const FARM = {
  fields: [{ name: "East", boundary: { type: "Polygon", coordinates: [corners] } }],
  gateways: [{ name: "Barn", lat, lon }],
  nodes: [
    { name: "N10", lat: lat + 0.0005, lon, depthM: 0.2 },
    { name: "N2", lat: lat - 0.0005, lon, depthM: 0.3 },
    { name: "<b>Deep</b>", lat, lon: lon + 0.002, depthM: 3 },
  ],
};

async function openFarm(options = {}) {
  const app = await openApp({ project: makeProject({ plan: FARM }), ...options });
  await settled(app.page);
  await button(app.page, "Table").click();
  return app;
}

const settled = (page) => page.locator(".summary[data-stale=false]").waitFor();
const button = (page, name) => page.getByRole("button", { name, exact: true });
const field = (page, label) =>
  page.locator(".side").getByLabel(label, { exact: true }).and(page.locator("input, select"));
const expectText = (locator) => expect.poll(() => locator.innerText());
const rowNames = (page) => page.locator("[role=row] > [role=gridcell]:nth-child(2)").allInnerTexts();

async function type(page, label, text) {
  await field(page, label).fill(text);
  await page.keyboard.press("Enter");
}

describeApp("the window", () => {
  test("starts a project, says what to do next, lists it as recent, and tells when the backend is gone", async () => {
    const { page, plan, host } = await openApp();
    await button(page, "New project").click();
    await page.keyboard.type("North block");
    await page.getByRole("dialog").getByRole("combobox").selectOption({ index: 2 });
    expect(await seriousAxeFindings(page)).toEqual([]);
    await button(page, "Create project").click();
    await expectText(page.getByRole("region", { name: "Next step" })).toContain("Import fields");
    expect(await plan()).toMatchObject({ name: "North block", settings: { region: "EU868" } });
    await expectText(page.locator(".summary")).toContain("Bring in a boundary file");

    await button(page, "Main menu").click();
    await page.getByRole("menuitem", { name: "Close project" }).click();
    await page.getByRole("button", { name: /^North block/ }).waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);
    await page.getByRole("button", { name: /^North block/ }).click();
    await settled(page);

    await host.stop();
    await expectText(page.getByRole("dialog")).toContain("Loamlink has stopped");
  });

  test("edits nodes from the table, in either units, and refuses a bad value beside its field", async () => {
    const { page, plan } = await openFarm();
    const expectDepths = () => expect.poll(async () => (await plan()).nodes.map(({ depthM }) => depthM));
    await expectText(page.locator(".summary")).toContain("2 of 3 nodes reliable if the ground is level");
    await button(page.getByRole("grid"), "Node").click();
    expect(await rowNames(page)).toEqual(["<b>Deep</b>", "N2", "N10"]);
    await page.getByLabel("Filter by status").selectOption("Failing");
    await expect.poll(() => rowNames(page)).toEqual(["<b>Deep</b>"]);
    await page.getByLabel("Filter by status").selectOption("Any status");
    await expect.poll(() => rowNames(page)).toHaveLength(3);

    await page.getByRole("grid").focus();
    for (const key of ["ArrowDown", "Shift+ArrowDown"]) await page.keyboard.press(key);
    expect(await field(page, "Depth").getAttribute("placeholder")).toBe("mixed");
    await type(page, "Depth", "-1");
    await expectText(page.locator(".field-error")).toBe("Depth must be 0 m or more.");
    await expectDepths().toEqual([0.2, 0.3, 3]);
    await type(page, "Depth", "10 cm");
    await expectDepths().toEqual([0.2, 0.1, 0.1]);
    await expectText(page.locator(".summary")).toContain("3 of 3 nodes reliable");
    await page.keyboard.press("Control+z");
    await expectDepths().toEqual([0.2, 0.3, 3]);

    await button(page, "Preferences").click();
    await page.getByLabel("US customary").click();
    await page.keyboard.press("Escape");
    await type(page, "Depth", "12");
    await expectDepths().toEqual([0.2, 0.3048, 0.3048]);
    await expect.poll(() => field(page, "Depth").getAttribute("data-settled")).toBe("true");

    // What is typed belongs to the selection that it was typed for.
    await field(page, "Depth").fill("10");
    await page.getByRole("gridcell", { name: "N10" }).click();
    await expectDepths().toEqual([0.2, 0.254, 0.254]);
    await type(page, "Latitude", "95");
    await expectText(page.locator(".field-error")).toContain("from -90 to 90 degrees, not 95");
    await type(page, "Node name", "N2");
    await expectText(page.locator(".pane-head .field-error")).toContain('already a node named "N2"');
    await type(page, "Node name", "N11");
    await button(page, "Delete N11").click();
    await expect.poll(() => rowNames(page)).toEqual(["<b>Deep</b>", "N2"]);

    await page.getByRole("gridcell", { name: "N2" }).click();
    await field(page, "Depth").fill("20");
    await page.locator(".map-area").click({ position: { x: 30, y: 200 } });
    await expectDepths().toEqual([0.508, 0.254]);
  });

  test("gives a field a soil with one pick, and edits its layers", async () => {
    const { page, plan } = await openFarm();
    const expectLayers = () => expect.poll(async () => (await plan()).soils[0]?.layers);
    await openStage(page, "Site");
    await page.getByRole("button", { name: /^Fields/ }).click();
    await button(page, "East").click();
    await field(page, "Soil").selectOption("Clay");
    await expectLayers().toMatchObject([{ sandPct: 25, clayPct: 50 }]);
    expect((await plan()).fields[0].soil).toBe("Clay");

    await button(page, "Edit layers").click();
    await button(page, "Add layer").click();
    await page.getByRole("heading", { name: "Layer 2 of 2" }).waitFor();
    await field(page, "Texture").selectOption("Sand");
    await expectLayers().toMatchObject([{ clayPct: 50, bottomM: 0.3 }, { sandPct: 88 }]);
    const wetLosses = page.locator(".profile-bars .current > :last-child");
    await expect.poll(async () => new Set(await wetLosses.allInnerTexts()).size).toBe(2);
    const [clay, sand] = (await wetLosses.allInnerTexts()).map(Number);
    expect(clay).toBeGreaterThan(sand);

    await type(page, "Clay", "40");
    await expectText(page.locator(".field-error")).toContain("add up to over 100%");
    await type(page, "Salinity", "1,5");
    await type(page, "Wet", "35");
    await expectLayers().toMatchObject([{}, { clayPct: 5, ecDsPerM: 1.5, vwcPct: { wet: 35 } }]);
    await field(page, "Wet").and(page.locator("[data-settled]")).waitFor();
    await settled(page);
    expect(await seriousAxeFindings(page)).toEqual([]);
  });

  test("fixes a problem in one click, follows the keyboard, and exports", async () => {
    const { page, plan, host } = await openFarm();
    const changes = [{ kind: "update", list: "nodes", names: ["N2"], values: { txDbm: 40 } }];
    await host.call("edit", { label: "Raise the power", changes });
    await expectText(page.locator(".summary")).toContain("No results");
    await page.locator(".problems-button").click();
    await expectText(page.locator(".problems li").first()).toContain("N2");
    await page.getByRole("button", { name: /^Fix: / }).click();
    await expectText(page.locator(".summary")).toContain("nodes reliable");
    await page.keyboard.press("Escape");

    await page.keyboard.press("1");
    await expect.poll(async () => (await plan()).settings.moisture).toBe("dry");
    await page.keyboard.press("?");
    await expectText(page.getByRole("dialog")).toContain("Ctrl+Z");
    const keys = await page.locator(".key-lists > :not(:last-child) kbd").allInnerTexts();
    expect(keys).toEqual([...new Set(keys)]);
    await page.keyboard.press("Escape");

    await button(page, "Export").click();
    const download = page.waitForEvent("download");
    await page.getByRole("menuitem", { name: /Plan \(JSON\)/ }).click();
    const exported = JSON.parse(readFileSync(await (await download).path(), "utf8"));
    expect(exported.settings.moisture).toBe("dry");
  });

  test("keeps working when one part fails to load", async () => {
    const { page } = await openFarm();
    await page.route("**/assets/*.js", (route) => route.abort());
    await button(page, "Import").click();
    await expectText(page.locator(".side")).toContain("This part of the window stopped working");
    await page.getByRole("button", { name: /^Close / }).click();
    await page.getByRole("gridcell", { name: "N2" }).click();
    expect(await field(page, "Depth").inputValue()).toBe("0.3");
  });

  test.each(["light", "dark"])("fits 1280×720 and passes axe-core in the %s theme", async (colorScheme) => {
    const { page } = await openFarm({ colorScheme, viewport: { width: 1280, height: 720 } });
    const overflowing = () =>
      page.$$eval(".top-bar, .top-group, .summary, .pane-body", (all) =>
        all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className),
      );
    await button(page, "Advanced").click();
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect(await overflowing()).toEqual([]);
    await page.getByRole("gridcell", { name: "Deep" }).click();
    await field(page, "Spreading factor").waitFor();
    await page.waitForFunction(() => !document.querySelector(".stale"));
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect(await overflowing()).toEqual([]);
  });
});
