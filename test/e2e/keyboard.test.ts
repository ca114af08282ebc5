import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeApp, openApp } from "../support/app.ts";

describeApp("the keyboard", () => {
  test("makes a plan, from the start screen to stake-out points", async () => {
    const { page, plan } = await openApp();
    const keys = async (...all) => {
      for (const key of all) await page.keyboard.press(key);
    };
    async function activate(name, role = "button", key = "Tab") {
      const target = page.getByRole(role, { name });
      await target.waitFor();
      for (let presses = 0; !(await target.evaluate((one) => one.matches(":focus"))); presses++) {
        expect(presses, `${name} can be reached`).toBeLessThan(80);
        await keys(key);
      }
      await keys("Enter");
    }

    await activate("New project");
    await page.locator("input:focus").waitFor();
    await page.keyboard.type("By keys\n");
    await activate("Find it by coordinates");
    await page.locator("input:focus").waitFor();
    await page.keyboard.type("41.4, -99\n");
    await page.locator(".map-surface:focus").waitFor();
    await keys("f", "Enter", "ArrowRight", "ArrowRight", "Enter", "ArrowDown", "ArrowDown", "Enter", "Enter");
    await activate("Pick a soil");
    await page.locator("select:focus").waitFor();
    await keys("ArrowDown");
    await activate(/^Sensors$/);
    await activate("Fill a field");
    await activate(/^Add \d+ nodes/);
    await page.getByRole("complementary", { name: "Inspector" }).getByText("Sensor and mounting").waitFor();
    await activate(/^Design$/);
    await activate("Plan gateways");
    await page.getByRole("complementary", { name: "Plan gateways" }).waitFor();
    await activate("Find the best places");
    await activate("Apply");
    await page.getByText(/^(\d+) of \1 nodes reliable/).waitFor();

    const download = page.waitForEvent("download");
    await activate("Export");
    await activate(/^GPS waypoints/, "menuitem", "ArrowDown");
    const { nodes, gateways } = await plan();
    const waypoints = readFileSync(await (await download).path(), "utf8").match(/<wpt /g);
    expect(waypoints).toHaveLength(nodes.length + gateways.length);
  });
});
