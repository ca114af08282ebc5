import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeApp, openApp, openStage, runCommand } from "../support/app.ts";
import { acceptImport, dropFiles, previewSettled } from "../support/import-panel.ts";
import { describeShared, sharedPath } from "../support/shared.ts";

const rectangle = (name, [south, west], [north, east]) => ({
  type: "Feature",
  properties: { name },
  geometry: {
    type: "Polygon",
    coordinates: [
      [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ],
    ],
  },
});

/** Two made-up fields in Chicot County, Arkansas. A bayou crosses the first. */
const FIELDS = JSON.stringify({
  type: "FeatureCollection",
  features: [
    rectangle("Home", [33.3, -91.33], [33.3072, -91.3214]),
    rectangle("Gin", [33.3, -91.3205], [33.3072, -91.3162]),
  ],
});

const euiOf = (i) => `A8404100000000${String(i).padStart(2, "0")}`;

/** Four days of hourly uplinks. The first node stops after one. */
function logOf(count) {
  const rows = ["time,dev_eui,fcnt,sf,rssi,snr"];
  for (let hour = 0; hour < 96; hour++)
    for (let i = hour < 24 ? 0 : 1; i < count; i++)
      rows.push([new Date(Date.UTC(2026, 4, 1, hour, i)).toISOString(), euiOf(i), hour, 10, -100, 8].join());
  return rows.join("\n");
}

describeShared("the whole job", () => {
  describeApp("in the window", () => {
    it(
      "leads from boundaries and a county's soil survey to an acceptance report, by each stage's next step",
      { timeout: 240_000 },
      async () => {
        const { page, plan } = await openApp();
        const side = page.locator(".side");
        const press = (name) => page.getByRole("button", { name, exact: true }).click();
        const next = (name) =>
          page.getByRole("region", { name: "Next step" }).getByRole("button", { name }).click();
        const expectText = (locator, text) => expect.poll(() => locator.innerText()).toMatch(text);
        const summary = page.locator(".summary[data-stale=false]");

        await press("Preferences");
        await page.getByRole("radio", { name: "US customary" }).click();
        await page.keyboard.press("Escape");
        await press("New project");
        await page.keyboard.type("Chicot");
        await page.keyboard.press("Enter");

        // Site
        await next("Import fields");
        await dropFiles(page, [["fields.geojson", FIELDS]]);
        await acceptImport(page);
        await dropFiles(page, [sharedPath("data/soils/ssurgo_AR017_county.zip")]);
        await previewSettled(page);
        await expectText(side, /no soil on .*[\d.]+ ac/);
        await acceptImport(page);
        await expectText(side.getByRole("region", { name: "Assumed" }), /Level ground\s+No crop standing/);
        await next("Go on to Sensors");

        // Sensors
        await next("Lay out sensors");
        await side.getByLabel("Depth", { exact: true }).fill("10 inches");
        await page.keyboard.press("Enter");
        await expect.poll(async () => (await plan()).newNode?.depthM).toBeCloseTo(0.254);
        await press("Add the sensors");
        await next("Go on to Design");

        // Design
        const { length: count } = (await plan()).nodes;
        await next("Design the network");
        await side.getByLabel("Put on a post").uncheck();
        await side.getByLabel("Moved within its field and soil zone").uncheck();
        await press("Find the options");
        await page.getByRole("button", { name: /^Apply/ }).click({ timeout: 120_000 });
        await expectText(summary, `${count} of ${count} nodes reliable if the ground is level`);
        await next("Go on to Propose");

        // Propose
        await next("Enter prices");
        await expectText(page.locator(".document-page .page"), /DRAFT[^]*Chicot/);

        // Install. The pilot reads 7 dB weaker than predicted, and one reading waits through a reload.
        await openStage(page, "Install");
        await next("Pilot");
        await press("Use this pilot");
        await press("Test the next");
        const pilot = (await plan()).nodes.filter(({ survey }) => survey?.pilot).map(({ name }) => name);
        for (const [i, name] of pilot.entries()) {
          await expect
            .poll(() => side.getByLabel("Node to survey").locator(":checked").innerText())
            .toContain(name);
          await summary.waitFor();
          const predictedDbm = -/should hear it at −(\d+)/.exec(await side.innerText())[1];
          await side.getByLabel("DevEUI", { exact: true }).fill(euiOf(i));
          await page.keyboard.press("Enter");
          await side.getByRole("textbox", { name: "RSSI" }).fill(String(predictedDbm - 7));
          if (i === 0) {
            await page.reload();
            await page.getByRole("button", { name: `The RSSI of ${name} is not recorded` }).click();
            await side.getByRole("radio", { name: "Wet" }).click();
          }
          await press("Record reading");
          await side.locator(".survey-comparisons").waitFor();
          await press("Next node");
        }
        await expectText(summary, "calibrating, would narrow that");
        await openStage(page, "Install");
        await next("Calibrate");
        await press("Apply");
        await expect.poll(async () => (await plan()).settings.extraLossDb).toBeGreaterThanOrEqual(6);
        await press(`Mark the ${pilot.length} tested nodes as installed`);
        await openStage(page, "Design");
        await expectText(side, /not reliable\. Let the planner/);

        // Check
        await openStage(page, "Check");
        await next("Import a log");
        await dropFiles(page, [["uplinks.csv", logOf(pilot.length)]]);
        await acceptImport(page);
        await expectText(side, `${pilot.length - 1} of ${count} nodes pass`);
        await expectText(side.locator(".check-findings"), new RegExp(`^${pilot[0]}\\s+Silent`));
        await runCommand(page, "Acceptance report");
        const [download] = await Promise.all([page.waitForEvent("download"), press("Save as a web page")]);
        expect(readFileSync(await download.path(), "utf8")).toContain(pilot[0]);
      },
    );
  });
});
