import { expect, it } from "vitest";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";
import { COOK_FARM_TERRAIN, cookFarmPlan } from "../support/cook-farm-plan.ts";
import { describeShared } from "../support/shared.ts";

describeShared("on the Cook Farm with its terrain", () => {
  describeApp("planning gateways", () => {
    it("proposes, applies as one step, and then cures a node that was left out", async () => {
      const { page, plan } = await openApp({
        project: makeProject({ plan: cookFarmPlan(), files: [COOK_FARM_TERRAIN] }),
      });
      const button = (name) => page.getByRole("button", { name, exact: true });
      const expectReliable = (count) =>
        page.locator(".summary[data-stale=false]").getByText(`${count} of 42 nodes reliable`).waitFor();
      await runCommand(page, "Plan gateways");
      const panel = page.getByRole("complementary", { name: "Plan gateways" });

      await button("Find the best places").click();
      await button("Cancel").click();
      expect(await panel.getByRole("progressbar").count()).toBe(0);
      expect(await button("Apply").count()).toBe(0);

      await panel.getByLabel("Reliable nodes", { exact: true }).fill("80");
      await button("Find the best places").click();
      const outcome = await panel.getByRole("status").innerText();
      const [gateways, covered] = /With (\d+) new gateways, (\d+) of 42/.exec(outcome).slice(1).map(Number);
      expect(covered).toBeGreaterThanOrEqual(0.8 * 42);
      expect(await panel.innerText()).toContain("no smaller plan meets the target");
      await expect.poll(() => page.locator(".leaflet-marker-icon.placement-pin").count()).toBe(gateways);
      expect(
        await panel.getByRole("button", { name: `${gateways} new gateways: ${covered} of 42 nodes` }).count(),
      ).toBe(1);
      expect((await plan()).gateways).toEqual([]);
      expect(await seriousAxeFindings(page)).toEqual([]);

      await button("Masts and prices").click();
      await panel.getByLabel("Gateway", { exact: true }).fill("750");
      await page.keyboard.press("Enter");
      await panel.getByText("Proposal (outdated)").waitFor();
      expect(await button("Apply").getAttribute("aria-disabled")).toBe("true");
      await button("Plan again").click();
      await panel.getByRole("heading", { name: "Proposal", exact: true }).waitFor();
      await button("Apply").dblclick();
      await expectReliable(covered);
      expect(await page.getByRole("alert").count()).toBe(0);
      expect(await page.locator(".placement-pin").count()).toBe(0);

      await button("Undo").click();
      await expect.poll(async () => (await plan()).gateways.length).toBe(0);
      expect((await plan()).prices.gateway).toBe(750);
      await button("Redo").click();
      await expectReliable(covered);

      await button("Table").click();
      await page.getByLabel("Filter by status").selectOption({ label: "Not reliable" });
      await page.getByRole("gridcell", { name: /^CAF/ }).first().click();
      const remedy = page.locator(".advice li").first();
      expect(await remedy.innerText()).toMatch(
        /Makes it reliable\s+\+\d+ dB, to a headroom of \d+ dB and a chance of \d+%/,
      );
      expect(await seriousAxeFindings(page)).toEqual([]);
      await remedy.getByRole("button", { name: /^Apply/ }).click();
      await expectReliable(covered + 1);
      await page.getByText(/keeps its margin down to/).waitFor();
    });

    it("designs three options, keeps one as a scenario, applies another, and forgets its choices", async () => {
      const { page, plan, host } = await openApp({
        project: makeProject({ plan: cookFarmPlan(), files: [COOK_FARM_TERRAIN] }),
      });
      const button = (name) => page.getByRole("button", { name, exact: true });
      const panel = page.getByRole("complementary", { name: "Design the network" });
      const figures = async (row) =>
        (await panel.getByRole("row", { name: row }).getByRole("cell").allInnerTexts()).map((text) =>
          parseInt(text.replace(",", "")),
        );
      await host.call("setPreferences", { units: "us" });
      await page.reload();
      await runCommand(page, "Design the network");
      await panel.getByLabel("Moved within").uncheck();
      await button("Find the options").click();
      await panel.getByRole("radio", { name: "Safer" }).waitFor();

      const [costs, posts, gateways] = [
        await figures("Added cost"),
        await figures("Posts"),
        await figures("New gateways"),
      ];
      expect([costs.length, posts[0], Math.min(...costs)]).toEqual([3, 0, costs[1]]);
      expect(await seriousAxeFindings(page)).toEqual([]);
      await panel.getByRole("radio", { name: "All buried" }).check();
      await expect.poll(() => page.locator(".leaflet-marker-icon.placement-pin").count()).toBe(gateways[0]);
      await button("Changes to nodes").click();
      await button("Gateway hardware").click();
      expect(await panel.innerText()).not.toMatch(/\d\s?k?m\b/);

      await button("Keep All buried as a scenario").dblclick();
      await page.getByText('Kept as the scenario "All buried".').waitFor();
      await panel.getByRole("radio", { name: "Cheapest" }).check();
      await button("Apply “Cheapest”").click();
      await page.locator(".summary[data-stale=false]").getByText("42 of 42 nodes reliable").waitFor();
      const { scenarios } = (await host.call("state")).open.project;
      expect(scenarios.map((each) => each.plan.gateways.length)).toEqual([gateways[1], gateways[0]]);
      expect((await plan()).nodes.filter(({ antennaHeightM }) => antennaHeightM)).toHaveLength(posts[1]);
      await button("Undo").click();
      await expect.poll(async () => (await plan()).gateways).toEqual([]);
      expect((await plan()).nodes.filter(({ antennaHeightM }) => antennaHeightM)).toEqual([]);

      await button("Redo").click();
      await runCommand(page, "Design the network");
      await panel.getByLabel(/^Keep the .*existing gateway/).uncheck();
      await runCommand(page, "Close project");
      await page.getByRole("button", { name: "Open the example farm" }).click();
      await runCommand(page, "Design the network");
      expect(await panel.getByLabel(/^Keep the .*existing gateway/).isChecked()).toBe(true);
    });
  });
});
