import { expect, it } from "vitest";
import {
  describeApp,
  makeProject,
  openApp,
  openStage,
  runCommand,
  seriousAxeFindings,
} from "../support/app.ts";
import { acceptImport, dropFiles, previewSettled } from "../support/import-panel.ts";
import { BARN, jsonLines, thingsStackUplink } from "../support/surveys.ts";

describeApp("the Check stage", () => {
  it("shows the example's simulated month, and takes its moisture as the season", async () => {
    const { page, plan } = await openApp({ project: makeProject({ example: true }) });
    await page
      .locator(".summary")
      .getByText(/^\d+ of 40 nodes reliable · DER/)
      .waitFor();
    await openStage(page, "Check");
    await page
      .locator(".summary")
      .getByText(/^Predicted: \d+ of 40 nodes reliable/)
      .waitFor();
    await page.getByText("Simulated logs.").waitFor();
    await page.getByText(/Pivot point was out from 13 Jun 2026/).waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);
    await page.getByRole("button", { name: /^B3 Silent/ }).click();
    await page.getByText("Replace the battery.").waitFor();
    await page.keyboard.press("Escape");
    await runCommand(page, "Timeline");
    await page.getByRole("button", { name: "C4", exact: true }).click();
    await page.getByText("C4: signal against moisture").first().waitFor({ state: "attached" });
    expect(await seriousAxeFindings(page)).toEqual([]);
    await page.locator(".check").getByLabel("To", { exact: true }).fill("2026-06-10");
    await page.getByRole("row", { name: /^B3 Pass/ }).waitFor();
    await page.getByRole("button", { name: "Show on the map" }).click();
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Use it as the season" }).click();
    await expect.poll(async () => (await plan()).season.at(-1)?.date).toBe("2026-06-10");
  });

  it("takes a log whose device the user names, and qualifies the summary until it is removed", async () => {
    const nodes = [{ name: "North 1", lat: 46.7803, lon: -117.08 }];
    const { page } = await openApp({ project: makeProject({ plan: { gateways: [BARN], nodes } }) });
    await openStage(page, "Check");
    const frame = { id: "soil-1", eui: "70B3D57ED0000001", heardBy: [["barn", BARN.eui, -80, 9]] };
    const uplinks = Array.from({ length: 200 }, (_, i) => thingsStackUplink({ ...frame, count: 2 * i }));
    await dropFiles(page, [["may.ndjson", jsonLines(uplinks)]]);
    await previewSettled(page);
    await page.getByLabel(/soil-1.* is$/).selectOption({ label: "node North 1" });
    await page.getByText("from 200 packets").waitFor();
    await acceptImport(page);
    const chip = page.getByRole("button", { name: "1 reliable node loses readings" });
    await chip.click();
    await page.getByText("0 of 1 node passes: 1 lossy").waitFor();
    const next = page.getByRole("region", { name: "Next step" });
    await next.getByText("1 node does not pass.").waitFor();
    await next.getByRole("button", { name: "See what to fix" }).click();
    await page.locator(".check-side").getByRole("heading", { name: "North 1", exact: true }).waitFor();
    await openStage(page, "Check");
    await page.getByRole("button", { name: "Remove may.ndjson" }).click();
    await expect.poll(() => chip.count()).toBe(0);
  });

  it("leads to the signature only once a log proves that every node passes", async () => {
    const frame = { id: "soil-1", eui: "70B3D57ED0000001", heardBy: [["barn", BARN.eui, -80, 9]] };
    const nodes = [{ name: "North 1", lat: 46.7803, lon: -117.08, devEui: frame.eui }];
    const { page } = await openApp({ project: makeProject({ plan: { gateways: [BARN], nodes } }) });
    const next = page.getByRole("region", { name: "Next step" });
    async function importFrames(length) {
      const uplinks = Array.from({ length }, (_, count) => thingsStackUplink({ ...frame, count }));
      await dropFiles(page, [[`${length}.ndjson`, jsonLines(uplinks)]]);
      await acceptImport(page);
      await openStage(page, "Check");
    }
    await openStage(page, "Check");
    await importFrames(10);
    await expect.poll(() => next.innerText()).toMatch(/cannot show every fault.*Import a log/s);
    await importFrames(400);
    await expect.poll(() => next.innerText()).toMatch(/Every node passes.*Acceptance report/s);
  });
});
