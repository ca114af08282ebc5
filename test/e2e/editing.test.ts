import { expect, it } from "vitest";
import { describeApp, openStage, runCommand } from "../support/app.ts";
import { FARM, FIELD, isNear, openMap } from "../support/map.ts";

const side = (page) => page.locator(".side");
const press = (within, name) => within.getByRole("button", { name, exact: true });
const field = (within, label) =>
  within.getByLabel(label, { exact: true }).and(within.locator("input, select"));

/** Makes every edit take a while, as on a busy laptop. */
const slowEdits = (page) =>
  page.route("**/api/edit", async (route) => {
    await new Promise((done) => setTimeout(done, 200));
    await route.continue();
  });

describeApp("editing", () => {
  it("keeps what was typed, or says that it did not", async () => {
    const soils = [{ name: "Own", layers: [{ sandPct: 40, clayPct: 20 }] }];
    const { page, plan, click, keys, expectPlan, expectText } = await openMap({ ...FARM, soils });
    const toasts = page.locator(".toasts");
    await slowEdits(page);
    await click([-100, 100]);
    await press(page, "Edit layers").click();
    await field(side(page), "Wet").fill("41");
    await press(page, "Add layer").click();
    await page.getByRole("heading", { name: "Layer 2 of 2" }).waitFor();
    await field(side(page), "Dry").fill("5");
    await press(page, "Duplicate").click();
    await expectPlan((now) => now.soils[1]?.layers.map(({ vwcPct }) => vwcPct)).toMatchObject([
      { wet: 41 },
      { wet: 41, dry: 5 },
    ]);
    await expectText(page.locator(".inspector-head h2")).toBe("Own 2");
    expect(await page.locator(".field.estimated label").allInnerTexts()).toEqual([
      "Bulk density",
      "Dry",
      "Typical",
    ]);

    await click([0, 0]);
    await field(side(page), "Depth").fill("-1");
    await click([60, 0]);
    await expectText(toasts).toContain('Depth: "-1" was not kept. Depth must be 0 m or more.');

    await field(side(page), "Depth").fill("18 inches");
    await page.unrouteAll({ behavior: "wait" });
    await page.reload();
    await expectPlan(({ nodes }) => nodes[1].depthM).toBe(0.4572);

    await press(page, "Preferences").click();
    await page.getByLabel("US customary").click();
    await keys("Escape");
    await openStage(page, "Design");
    await press(page, "Gateways 1").click();
    await press(page, "Barn").click();
    const mast = field(side(page), "Mast height");
    await mast.fill("0");
    await keys("Enter");
    const [limit] = /[\d.]+ ft/.exec(await page.locator(".field-error").innerText());
    await mast.fill(limit);
    await keys("Enter");
    await expectPlan(({ gateways }) => gateways[0].mastM).toBeCloseTo(0.4 * 0.3048);
    await expect.poll(() => mast.inputValue()).toBe("0.4");
    await mast.fill(`19'6"`);
    await keys("Enter");
    await expectPlan(({ gateways }) => gateways[0].mastM).toBe(5.9436);

    await runCommand(page, "Fill a field");
    const card = page.getByRole("group", { name: "Fill a field with nodes" });
    await field(card, "Depth").fill("deep");
    await card.getByRole("button", { name: /^Add/ }).click();
    await expectText(toasts).toContain("Correct the marked value first");
    expect((await plan()).nodes).toHaveLength(3);
  });

  it("acts once on a double click, and undoes the innermost thing first", async () => {
    const { page, plan, prompt, pixel, click, hold, keys, expectPlan, expectText } = await openMap(FARM);
    await slowEdits(page);
    await click([0, 0]);
    await press(page, "Import").click();
    // The node's Delete button lies under this one.
    await side(page)
      .getByRole("button", { name: /^Close/ })
      .dblclick({ delay: 50 });
    await press(page, "Delete A").waitFor();

    await keys("n");
    await page.mouse.dblclick(...(await pixel(0, 60)));
    await expectText(page.locator(".inspector-head h2")).toBe("N1");

    await keys("f");
    await click([-150, 100], [-100, 100], [-100, 50]);
    await expectText(prompt).toContain("Finish");
    await keys("Control+z");
    await expectText(prompt).not.toContain("Finish");
    await keys("Escape", "Escape");
    await hold([0, 60], [60, 90]);
    await keys("Control+z");
    await page.mouse.up();

    await keys("Escape", "r");
    const card = page.getByRole("group", { name: "Fill a field with nodes" });
    const add = card.getByRole("button", { name: /^Add/ });
    const count = Number(/\d+/.exec(await add.innerText()));
    await add.dblclick();
    await expectPlan(({ nodes }) => nodes.length).toBe(4 + count);
    const { nodes } = await plan();
    expect(nodes.slice(0, 3).map(({ name }) => name)).toEqual(["A", "B", "C"]);
    expect(isNear(nodes[3], 0, 60)).toBe(true);

    await keys("r");
    await expectText(add).toBe("Add 0 nodes");
    await expectText(card).toContain("have a node already");
  });

  it("changes only the soil that was picked, and says how far a deletion reaches", async () => {
    const { page, plan, click, keys, expectPlan, expectText } = await openMap(FARM);
    const soilHere = page.locator(".facts > div", { hasText: "Soil here" }).locator("dd");
    await click([0, 0]);
    await field(side(page), "Soil").selectOption("Sand");
    await expectText(soilHere).toBe("Sand");

    await runCommand(page, "Draw a soil zone");
    await click([30, 40], [90, 40], [90, -40], [30, -40], [30, 40]);
    await side(page).getByRole("heading", { name: "Soil zone", exact: true }).waitFor();
    await field(side(page), "Soil").selectOption("Clay");
    await expectText(side(page)).toContain("Estimated from a texture");
    await click([60, 0]);
    await expectText(soilHere).toBe("Clay");
    await click([120, 0]);
    await expectText(soilHere).toBe("Assumed loam");

    await click([60, 25]);
    await expectText(page.locator(".inspector-head h2")).toBe(FIELD.name);
    await click([60, 25]);
    await press(page, "Edit layers").click();
    await press(page, "Delete Clay").click();
    await expectText(page.locator(".toasts")).toContain("changed the soil of 1 soil zone and 1 node");
    await press(page.locator(".toasts"), "Undo").click();
    await expectPlan(({ zones }) => zones[0].soil).toBe("Clay");

    await keys("l");
    await page.getByLabel("By field").click();
    await expectText(page.getByRole("row", { name: /^East/ })).toMatch(
      /^East 12 ha Assumed loam, Clay and 1 more partly assumed 3 \d \d+%$/,
    );

    await openStage(page, "Design");
    await press(page, "Advanced").click();
    await field(side(page), "Uplink channels").fill("903.9, 904.1");
    await openStage(page, "Site");
    await field(side(page), "Radio region").selectOption({ index: 2 });
    await expectText(page.locator(".summary")).toContain("EU868 does not allow a channel");
    expect((await plan()).settings.channelsMHz).toEqual([903.9, 904.1]);
  });
});
