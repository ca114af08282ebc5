import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parsePlan } from "../../src/sim/plan/plan.ts";
import { simulate } from "../../src/sim/results/simulate.ts";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";
import { acceptImport, dropFiles } from "../support/import-panel.ts";
import { WET_FARM } from "../support/seasons.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const simulated = (more) => simulate(parsePlan({ ...WET_FARM, ...more })).nodes;

async function choose(page, name, role = "menuitem") {
  await page.getByRole("button", { name: /^Scenario:/ }).click();
  await page.getByRole(role, { name }).click();
}

async function nameIt(page, name) {
  await page.getByRole("dialog").getByLabel("Name").fill(name);
  await page.keyboard.press("Enter");
}

const overflowing = (page) =>
  page.$$eval(".top-bar, .top-group, .full-view .pane-body, .compare-tables, .season-rows", (all) =>
    all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className),
  );

describeApp("scenarios and seasons", () => {
  const viewport = { width: 1280, height: 720 };

  it("duplicates a scenario, compares the two, and deletes one", async () => {
    const { page, host, plan } = await openApp({ project: makeProject({ plan: WET_FARM }), viewport });
    const name = "<b>A much stronger antenna on the barn, as the installer quoted it</b>";
    await choose(page, /^Duplicate/);
    await nameIt(page, "Main");
    await page.getByText('There is already a scenario named "Main".').waitFor();
    await nameIt(page, name);
    await button(page, `Scenario: ${name}`).waitFor();

    await choose(page, /^Compare/);
    await page.getByText("Nothing: the two plans are the same.").waitFor();
    const share = (label) =>
      page.locator(".compare-legend li", { hasText: label }).locator("small").innerText();
    expect(await share("Within 1 dB")).toBe("100%");

    const changes = [{ kind: "update", list: "gateways", names: ["Barn"], values: { gainDbi: 12 } }];
    await host.call("edit", { label: "Gain", changes });
    await page.getByText("antenna gain 3 dBi → 12 dBi").waitFor();
    await expect.poll(() => share("3 to 10 dB stronger"), { timeout: 20_000 }).toBe("100%");
    const [before, after] = [
      simulated({}),
      simulated({ gateways: [{ ...WET_FARM.gateways[0], gainDbi: 12 }] }),
    ];
    const changed = after.filter((node, i) => node.status !== before[i].status).map((node) => node.name);
    expect((await page.locator(".compare-nodes tbody th").allInnerTexts()).sort()).toEqual(changed.sort());
    expect(await page.locator("[data-mark=better]").count()).toBe(changed.length);
    expect(await page.getByRole("row", { name: /^Lowest headroom/ }).innerText()).toContain("+9.0 dB");
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect(await overflowing(page)).toEqual([]);

    await button(page, "Swap A and B").click();
    await page.locator("[data-mark=worse]").first().waitFor();
    expect(await share("3 to 10 dB weaker")).toBe("100%");

    await choose(page, /^Rename/);
    await nameIt(page, "Antenna");
    await button(page, "Scenario: Antenna").waitFor();
    await choose(page, /^Delete/);
    await page.getByText("There is only one scenario.").waitFor();
    expect((await plan()).gateways[0].gainDbi).toBe(3);
    await button(page.locator(".toasts"), "Undo").click();
    await button(page, "Scenario: Antenna").waitFor();
    await choose(page, "Main", "menuitemradio");
    await button(page, "Scenario: Main").waitFor();
  });

  it("imports a season, shows each node's failing days, and saves them", async () => {
    const project = makeProject({ plan: WET_FARM });
    const { page, plan } = await openApp({ project, viewport, colorScheme: "dark" });
    await runCommand(page, "Season");
    await button(page, "Import a series").click();
    await dropFiles(page, [
      ["probe.csv", "Date,VWC\n01/03/2024,5\n02/03/2024,44\n03/03/2024,44\n05/03/2024,5\n"],
    ]);
    await page.getByText(/could be day\/month\/year or month\/day\/year/).waitFor();
    await page.getByLabel("Dates are written").selectOption({ label: "day/month/year" });
    await page.getByText("4 days of water content, 1–5 Mar 2024").waitFor();
    await acceptImport(page);

    await page.getByText("4 days known, 1 unknown").waitFor();
    await page.getByRole("img", { name: /^DER/ }).waitFor();
    await page.getByRole("img", { name: /^Water content/ }).waitFor();
    const [dry, wet] = [5, 44].map((vwcPct) => simulated({ settings: { vwcPct } }));
    const failing = wet.filter(({ status }) => status === "failing");
    await page.getByText(`${failing.length} of 8`, { exact: true }).waitFor();
    await page.getByRole("columnheader", { name: "Failing days" }).waitFor();
    expect(await page.locator(".season").textContent(), "Silent is a verdict of Check").not.toMatch(
      /silent/i,
    );
    expect(await page.getByRole("img", { name: /silent/i }).count()).toBe(0);
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect(await overflowing(page)).toEqual([]);

    const { name } = wet.find((node, i) => node.status === "failing" && dry[i].status === "reliable");
    await button(page, "Save as CSV").click();
    const download = page.waitForEvent("download");
    await page.getByRole("menuitem", { name: /^One row a node/ }).click();
    expect(readFileSync(await (await download).path(), "utf8")).toMatch(
      new RegExp(`^${name},\\w+,2,0,2,1,2,2024-03-02/2024-03-03,2024-03-04/2024-03-04`, "m"),
    );

    await page
      .locator(".season")
      .getByRole("button", { name: /^Raise "wet"/ })
      .click();
    await page.locator(".season[aria-busy=false]:not(:has(.notice))").waitFor();
    expect((await plan()).soils[0].layers[0].vwcPct.wet).toBe(44);

    await page.locator(".season-rows").getByRole("button", { name, exact: true }).click();
    await page.getByText("Failing on 2 of 4 days with data: 2–3 Mar 2024.").waitFor();
  });
});
