import { expect, it } from "vitest";
import { formatChance, formatMargin, formatWorking } from "../../src/sim/base/figures.ts";
import { recordReading } from "../../src/sim/survey/record.ts";
import { describeApp, openStage, runCommand, seriousAxeFindings } from "../support/app.ts";
import { FARM, FIELD, openMap } from "../support/map.ts";

const side = (page) => page.locator(".side");
const field = (page, label) =>
  side(page).getByLabel(label, { exact: true }).and(page.locator("input, select"));
const region = (page, name) => page.getByRole("region", { name, exact: true });

describeApp("the stages", () => {
  it("lead from a boundary to nodes of a chosen device and a gateway, saying what is assumed", async () => {
    const { page, click, keys, expectPlan, expectText } = await openMap({ fields: [FIELD] });
    await expectText(region(page, "Known")).toContain("1 field, 12 ha");
    await expectText(region(page, "Assumed")).toContain("Loam everywhere Level ground");
    await region(page, "Next step").getByRole("button", { name: "Pick a soil" }).click();
    await field(page, "Soil").selectOption("Clay");
    await field(page, "Posts may stand here").click();
    await expectPlan(({ fields }) => fields[0]).toMatchObject({ soil: "Clay", postsAllowed: false });
    await openStage(page, "Site");
    await expectText(region(page, "Assumed")).toContain("Water contents of 1 soil, estimated");
    await expectText(region(page, "Next step")).toContain("Import terrain");

    await openStage(page, "Sensors");
    await side(page).getByLabel("Buried flat").click();
    await field(page, "Depth").fill("0.15");
    await runCommand(page, "Place nodes one by one");
    await click([0, 0]);
    await expectPlan(({ nodes }) => nodes).toMatchObject([{ depthM: 0.15, antenna: "horizontal" }]);

    await keys("Escape");
    await field(page, "Device").selectOption("Dragino LSE01");
    await expectText(page.locator(".toasts")).toContain("1 node is now on a post");
    await field(page, "Probe depth").fill("0.6");
    await side(page)
      .getByLabel(/^Locked/)
      .click();
    await expectPlan(({ nodes }) => nodes[0]).toMatchObject({
      antennaHeightM: 1.5,
      payloadBytes: 11,
      probeDepthM: 0.6,
      locked: true,
    });

    await runCommand(page, "Place a gateway");
    await click([-100, 0]);
    await field(page, "Antenna").selectOption("Sector");
    await field(page, "Power").selectOption("Solar");
    await field(page, "Model").selectOption({ index: 1 });
    await expectPlan(({ gateways }) => gateways[0]).toMatchObject({
      bearingDeg: 90,
      power: "solar",
      model: expect.any(String),
    });
    await expectText(page.locator(".summary")).toContain("1 of 1 node reliable");

    await page.setViewportSize({ width: 1366, height: 768 });
    for (const stage of ["Site", "Sensors", "Design", "Propose", "Install", "Check"]) {
      await openStage(page, stage);
      const { width, height } = await page.locator(".map").boundingBox();
      expect((width * height) / (1366 * 768), stage).toBeGreaterThan(0.6);
      expect(
        await side(page)
          .locator(".pane-body")
          .evaluate((one) => one.scrollWidth - one.clientWidth),
      ).toBe(0);
    }
    await openStage(page, "Sensors");
    expect(await seriousAxeFindings(page)).toEqual([]);
  });

  it("say how sure each node is, and mark one that was not heard", async () => {
    const { page, host, plan, legend, click, keys, expectPlan, expectText } = await openMap(FARM);
    const { result } = await host.call("evaluate");
    const { headroomDb, chance } = result.nodes[0];
    const summary = page.locator(".summary");
    await expectText(summary).toContain(
      `Expect ${formatWorking(result.working, 3)}. Terrain, or a pilot, would narrow that.`,
    );
    // Φ((10 − 0.84 × 3) / √(8² + 6² + 10²)) = 0.70
    await expectText(side(page)).toContain("will work: 70%");
    await side(page).getByLabel("Do not count on terrain gains", { exact: true }).click();
    await expectPlan(({ settings }) => settings.terrainGainLimitDb).toBe(0);

    await click([0, 0]);
    await keys("l");
    const figures = [`${formatMargin(headroomDb)} dB`, formatChance(chance)];
    await expect.poll(() => page.locator(".figures dd").allInnerTexts()).toEqual([...figures, "1.00"]);
    const row = page.getByRole("row", { selected: true });
    await expectText(row).toContain(`Reliable ${figures.join(" ")}`);

    const { nodes, gateways } = await plan();
    const silence = {
      rssiDbm: null,
      snrDb: null,
      sf: null,
      txDbm: null,
      moisture: "wet",
      time: "2026-05-01T10:00:00Z",
    };
    await host.call("edit", { label: "Test", changes: recordReading(nodes[0], gateways[0], silence) });
    await expectText(summary).toContain("1 not heard");
    await expectText(row).toContain("Reliable Not heard");
    await expectText(legend).toContain("Not heard on site 1");
    await expectText(side(page)).toContain("was not heard");

    await host.call("edit", { label: "Copy", changes: [{ kind: "addScenario", name: "Copy" }] });
    const { first } = await host.call("compare", { first: "Main", second: "Copy" });
    expect(first.working).toEqual((await host.call("evaluate")).result.working);
  });
});
