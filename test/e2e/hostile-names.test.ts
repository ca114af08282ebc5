import { expect, test } from "vitest";
import { describeApp, makeProject, openApp, openStage, runCommand } from "../support/app.ts";
import { FARM, square } from "../support/plans.ts";

const named = (what) => `<img src=x onerror=alert(1)>${what}`;
const plan = {
  name: named("plan"),
  soils: [{ ...FARM.soils[0], name: named("soil") }],
  fields: [{ ...FARM.fields[0], name: named("field"), soil: named("soil") }],
  gateways: [{ ...FARM.gateways[0], name: named("gateway") }],
  nodes: [
    { ...FARM.nodes[0], name: named("node"), depthM: 2 },
    { name: named("stray"), lat: 46.779, lon: -117.088 },
  ],
  obstacles: [{ name: named("obstacle"), boundary: square(-117.085, 46.78, 0.001) }],
  sites: [{ name: named("site"), lat: 46.783, lon: -117.089 }],
};

describeApp("names that look like markup", () => {
  test("stay text wherever they show", async () => {
    const { page } = await openApp({ project: makeProject({ plan }) });
    const requested = [];
    page.on("request", (request) => request.url().endsWith("/x") && requested.push(request.url()));
    const press = (name, role = "button") => page.getByRole(role, { name }).first().click();
    async function expectText(where, what) {
      await expect.poll(() => page.locator(where).first().textContent()).toContain(named(what));
      expect(await page.locator("[onerror]").count()).toBe(0);
    }

    await expectText(".summary", "");
    await press("Table");
    await expectText(".node-grid", "gateway");
    await press(/^Select \d failing/);
    await expectText(".side", "gateway");
    await press("Back to the plan");
    const stages = { field: "Site", soil: "Site", obstacle: "Site", gateway: "Design", site: "Design" };
    for (const [what, stage] of Object.entries(stages)) {
      await openStage(page, stage);
      await press(new RegExp(`^${what}s \\d`, "i"));
      await page
        .locator(".side")
        .getByRole("button", { name: named(what) })
        .first()
        .click();
      await expectText(".inspector-head", what);
      await press("Back to the plan");
    }
    await runCommand(page, "Survey");
    await expectText(".side", "node");
    await runCommand(page, "Studies");
    await expectText(".full-view", "plan");

    await press(/^Scenario/);
    await press(/^Rename/, "menuitem");
    await page.getByRole("dialog").getByRole("textbox").fill(named("scenario"));
    await page.keyboard.press("Enter");
    await expectText(".top-bar", "scenario");

    await press("Main menu");
    await press("Save a copy", "menuitem");
    await page.getByText("working on a copy").waitFor();
    await page.getByRole("button", { name: "Zoom in" }).waitFor();
    await expectText(".summary", "");
    expect(await page.getByText("stopped working").count()).toBe(0);
    expect(requested).toEqual([]);
  });
});
