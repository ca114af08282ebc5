import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";

const DRAWN = ".study-result[data-stale=false] .chart-view[aria-busy=false] svg";

async function openStudies(project) {
  const app = await openApp({ project });
  const { page } = app;
  await runCommand(page, "Studies");
  return {
    ...app,
    chartWith: (text) => page.locator(DRAWN, { hasText: text }).waitFor(),
    async type(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press("Enter");
    },
    async save(name) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("button", { name }).click(),
      ]);
      return readFileSync(await download.path(), "utf8");
    },
  };
}

describeApp("the Studies view", () => {
  test("varies the open plan, saves, refuses and cancels", async () => {
    const { page, host, plan, chartWith, type, save } = await openStudies(makeProject({ example: true }));
    const before = await plan();
    await chartWith("DER by depth and soil wetness");
    expect(await seriousAxeFindings(page)).toEqual([]);

    await page.getByLabel("A line for each").selectOption({ label: "ACK share" });
    await type("Values of the lines", "0, 50");
    await page.getByLabel("Along the axis", { exact: true }).selectOption({ label: "Node count" });
    await page.getByText("copies in the same places").waitFor();
    await type("Values along the axis", "20:60:20");
    await type("Runs", "2");
    await chartWith("95% interval");
    const rows = (await save("Save CSV"))
      .trim()
      .split("\r\n")
      .map((row) => row.split(","));
    expect(rows.map((row) => row.slice(0, 2).join())).toEqual([
      "network.nodeCount,network.confirmedPct",
      "20,0",
      "20,50",
      "40,0",
      "40,50",
      "60,0",
      "60,50",
    ]);
    expect(rows[1][rows[0].indexOf("readings")]).toBe(String((2 * 20 * 86_400) / before.nodes[0].intervalS));
    expect(await save("Save SVG")).toMatch(/^<svg .*DER by node count and ACK share/s);

    await type("Runs", "5000");
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.getByText("The study was cancelled.").waitFor();
    expect(await page.getByRole("button", { name: "Save CSV" }).getAttribute("aria-disabled")).toBe("true");

    await type("Values along the axis", "1:9");
    await page.getByRole("alert").getByText("FROM:TO:STEP").waitFor();
    await page.getByLabel("A line for each").selectOption({ label: "Another key…" });
    await type("Key of the lines", "settings.maxSf");
    await type("Runs", "1");
    await type("Values of the lines", "9, 13");
    await page
      .getByRole("alert")
      .getByText("settings.maxSf must be a whole number from 7 to 12, not 13.")
      .waitFor();
    expect(await plan()).toEqual(before);

    await host.call("setPreferences", { units: "us" });
    await page.reload();
    await runCommand(page, "Studies");
    await chartWith("Depth (in)");
    expect(await save("Save CSV")).toMatch(/\n0\.1016,dry,/);
  });

  test("says what an empty plan lacks, and runs a figure of the paper from an edited plan", async () => {
    const { page, chartWith, save } = await openStudies(makeProject());
    await page.locator(".study-result").getByText("no gateway yet").waitFor();
    await page.getByText("The LWS paper").click();
    await page.getByRole("button", { name: /^Fig 5/ }).click();
    await chartWith("From the paper's plan. 30 nodes");
    expect(await seriousAxeFindings(page)).toEqual([]);

    const choose = (text) =>
      page
        .locator(".study-result input[type=file]")
        .setInputFiles({ name: "mine.json", mimeType: "application/json", buffer: Buffer.from(text) });
    const text = await save("Save plan");
    await choose(text.replace('"count": 30', '"count": -1'));
    await page.getByText(/^mine.json: scatter\[0\].count must be/).waitFor();
    await choose(text.replace('"count": 30', '"count": 12'));
    await chartWith("From an edited plan, not the paper's. 12 nodes");
    await page.getByRole("button", { name: "Back to the paper's" }).click();
    await chartWith("30 nodes");

    await page.getByRole("button", { name: /claims/ }).click();
    await page.getByRole("cell", { name: "1.9 km" }).waitFor();
  });
});
