import { expect, it } from "vitest";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";

// "Far" sends at SF10 and draws 690 mAh a year, which with self-discharge gives the lives expected below.
const PLAN = {
  settings: { runs: 2 },
  gateways: [{ name: "Barn", lat: 46.78, lon: -117.08 }],
  nodes: [
    { name: "Near", lat: 46.7805, lon: -117.08, confirmed: true },
    { name: "Far", lat: 46.8, lon: -117.08 },
  ],
};

const sectionOf = (page, title) =>
  page.locator("section.section", { has: page.getByRole("heading", { name: title, exact: true }) });
const expectText = (locator, text) =>
  expect.poll(() => locator.innerText(), { timeout: 20_000 }).toMatch(text);
async function selectNode(page, name) {
  const table = page.getByRole("button", { name: "Table", exact: true });
  if ((await table.getAttribute("aria-expanded")) === "false") await table.click();
  await page.getByRole("gridcell", { name, exact: true }).click();
}

async function enter(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

describeApp("traffic and batteries", () => {
  it("shows why readings are lost, in total and for a node, and each gateway's airtime", async () => {
    const { page } = await openApp({ project: makeProject({ plan: PLAN }) });
    const lost = sectionOf(page, "Lost readings");
    await expectText(
      lost,
      /288 of 576 simulated.*Signal too weak.*288\s+50\.0%.*0\.500 \(95%: 0\.500–0\.500\)/s,
    );

    await page.getByRole("button", { name: "Gateway airtime", exact: true }).click();
    await expectText(sectionOf(page, "Gateway airtime"), /Barn\s+288\s+288\s+<0\.1%/);
    expect(await seriousAxeFindings(page)).toEqual([]);

    await selectNode(page, "Far");
    await expectText(lost, /288 of 288 simulated.*100\.0%/s);
    await selectNode(page, "Near");
    await expectText(lost, /None of 288 simulated/);
  });

  it("follows the battery that is chosen or edited, against the target life", async () => {
    const { page, plan } = await openApp({ project: makeProject({ plan: PLAN }) });
    const battery = sectionOf(page, "Battery life");
    await expectText(battery, /8\.7 years, at Far/);
    await enter(battery.getByLabel("Target life"), "10");
    await expectText(battery, /1 node is under the target of 10 years/);
    await battery.getByLabel("Show on the map").check();
    await page.getByText("10 years or more").waitFor();

    await selectNode(page, "Far");
    await battery.getByLabel("Battery", { exact: true }).selectOption({ label: "Lithium AA cell" });
    await expectText(battery, /2\.6 years.*under the target/s);

    await battery.getByRole("button", { name: "Edit the battery" }).click();
    const dialog = page.getByRole("dialog");
    await dialog.getByRole("button", { name: "Make a copy" }).click();
    await enter(dialog.getByLabel("Name"), "Twin pack");
    await page.getByRole("dialog", { name: "Battery: Twin pack" }).waitFor();
    await enter(dialog.getByLabel("Capacity"), "4800");
    await expectText(battery, /5\.2 years/);
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect(await plan()).toMatchObject({
      batteries: [{ name: "Twin pack", capacityMah: 4800 }],
      nodes: [{ battery: null }, { battery: "Twin pack" }],
    });

    const remove = dialog.getByRole("button", { name: "Delete" });
    expect(await remove.getAttribute("aria-disabled")).toBe("true");
    await dialog.getByRole("button", { name: "Done" }).click();
    await battery.getByLabel("Battery", { exact: true }).selectOption({ label: "Lithium C cell" });
    await runCommand(page, "My hardware");
    await page.getByRole("button", { name: "Twin pack" }).click();
    await remove.click();
    await expect.poll(async () => (await plan()).batteries).toEqual([]);
  });

  it("carries the user's own device and prices into another project", async () => {
    const first = await openApp({ project: makeProject({ plan: { prices: { node: 99 } } }) });
    await runCommand(first.page, "My hardware");
    await first.page.getByRole("button", { name: "Add a device" }).click();
    await enter(first.page.getByLabel("Power in US915"), "14");
    await first.page.getByRole("button", { name: "Done" }).click();
    await first.page.getByRole("button", { name: "Save for later" }).click();
    await first.page.getByText("This computer keeps 1 device and your prices").waitFor();
    await first.quit();

    const { page, plan } = await openApp({ project: makeProject(), home: first.home });
    await runCommand(page, "My hardware");
    await page.getByRole("button", { name: "Use in this project" }).click();
    await expect
      .poll(plan)
      .toMatchObject({ devices: [{ name: "My device", regions: { US915: 14 } }], prices: { node: 99 } });
  });
});
