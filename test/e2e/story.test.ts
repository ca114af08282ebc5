import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { describeApp, openApp } from "../support/app.ts";
import { acceptImport, dropFiles } from "../support/import-panel.ts";
import { describeShared, sharedPath } from "../support/shared.ts";

/** What the window shows once the results and the coverage have caught up with the plan. */
async function shown({ page }) {
  const summary = await page.locator(".summary[data-stale=false]").innerText();
  const legend = await page.locator(".coverage-legend[data-stale=false]").innerText();
  const sharePct = (label) => Number(new RegExp(`${label}[^%]*?(\\d+)%`).exec(legend)?.[1]);
  return {
    reliable: Number(/(\d+) of 42 nodes reliable/.exec(summary)?.[1]),
    coveredPct: sharePct("Ample") + sharePct("Reliable"),
  };
}

/** Waits until the window shows fewer reliable nodes and less coverage than `before`. */
async function expectWorse(app, before) {
  const worse = ({ reliable, coveredPct }) => reliable < before.reliable && coveredPct < before.coveredPct;
  await expect.poll(async () => worse(await shown(app))).toBe(true);
  return shown(app);
}

describeShared("planning the Cook Farm", () => {
  describeApp("in the window", () => {
    it("goes from two files to a coloured map that follows each edit, and is all there on reopening", async () => {
      const app = await openApp();
      const { page, plan } = app;
      await page.getByRole("button", { name: "New project" }).click();
      await page.keyboard.type("Cook");
      await page.keyboard.press("Enter");
      const map = page.getByRole("application", { name: "Map" });
      await map.waitFor();
      await dropFiles(
        page,
        ["cookeast_boundary.geojson", "stations_42.csv"].map((name) => sharedPath("data/cookfarm", name)),
      );
      await acceptImport(page);
      await page.locator(".summary").getByText("To do").waitFor();

      await page.getByRole("button", { name: "Pick a soil", exact: true }).click();
      await page.locator(".side").getByLabel("Soil", { exact: true }).selectOption("Silt loam");
      await expect.poll(async () => (await plan()).fields[0].soil).toBe("Silt loam");
      await page.getByRole("radio", { name: "Dry" }).click();

      const box = await map.boundingBox();
      const [x, y] = [box.x + box.width / 2 + 30, box.y + box.height / 2];
      await page.locator(".map").getByRole("button", { name: "Gateway", exact: true }).click();
      await page.mouse.click(x, y);
      await page.keyboard.press("v");
      // On level ground a mast in the middle of this field reaches all of it in dry soil.
      await expect.poll(() => shown(app)).toEqual({ reliable: 42, coveredPct: expect.closeTo(100, -0.5) });

      const dry = await shown(app);
      await page.getByRole("radio", { name: "Wet" }).click();
      const wet = await expectWorse(app, dry);

      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 220, y, { steps: 5 });
      await expectWorse(app, wet);
      await page.mouse.up();
      await expect.poll(async () => (await app.host.call("state")).open.undoLabel).toMatch(/^Move/);

      await page.getByRole("button", { name: "Table", exact: true }).click();
      const row = page.getByRole("row", { name: /CAF215/ });
      await page.getByPlaceholder("Filter by name").fill("CAF215");
      await expect.poll(() => row.innerText()).toContain("Reliable");
      await row.click();
      const depth = page.locator(".side").getByLabel("Depth", { exact: true });
      await depth.fill("1.5");
      await depth.press("Enter");
      await expect.poll(() => row.innerText()).toContain("Failing");

      const [stored, last] = [await plan(), await shown(app)];
      await app.quit();
      expect(readdirSync(app.host.projectsDir)).toEqual(["Cook.loamlink"]);

      const again = await openApp({ home: app.home });
      await again.page.getByRole("button", { name: /^Cook/ }).click();
      await expect.poll(() => shown(again)).toEqual(last);
      expect(await again.plan()).toEqual(stored);
    });
  });
});
