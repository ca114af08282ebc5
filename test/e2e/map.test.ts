import { expect, it } from "vitest";
import { areaM2, contains } from "../../src/sim/geo/boundary.ts";
import { course } from "../../src/sim/geo/geodesy.ts";
import { describeApp, runCommand, seriousAxeFindings } from "../support/app.ts";
import { CENTRE, FARM, FIELD, isNear, openMap, place } from "../support/map.ts";

const names = (items) => items.map(({ name }) => name);
const hectares = (area) => Number((areaM2(area.boundary) / 1e4).toFixed(1));

describeApp("the map", () => {
  it("keeps the plan clear of the legend when a wide panel opens", async () => {
    const nodes = [-400, 400].map((eastM, i) => ({ name: ["West", "East"][i], ...place(eastM, 0) }));
    const { page, surface } = await openMap(
      { nodes, gateways: [{ name: "Barn", ...CENTRE }] },
      { viewport: { width: 1366, height: 768 } },
    );
    await runCommand(page, "Hand over");
    await page.getByLabel("Network server").waitFor();
    const [map, legend] = [
      await surface.boundingBox(),
      await page.getByRole("group", { name: "Legend" }).boundingBox(),
    ];
    const lonAt = async (x) => {
      await page.mouse.move(x, map.y + map.height / 2);
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
      return -/(117\.\d+)/.exec(await page.locator(".map-status").innerText())[1];
    };
    expect(await lonAt(legend.x + legend.width + 2)).toBeLessThan(nodes[0].lon);
    expect(await lonAt(map.x + map.width - 54)).toBeGreaterThan(nodes[1].lon);
  });

  it("places, drags, multi-selects and deletes nodes and gateways", async () => {
    const { page, plan, legend, click, hover, hold, drag, keys, expectPlan, expectText, button } =
      await openMap(FARM);
    await expectText(legend).toBe("Reliable 2 Marginal 0 Failing 1");
    await hover([120, 0]);
    await expectText(page.locator(".map-hover")).toMatch(/^C 5 m deep Failing/);

    await button("Node").click();
    await click([0, 60], [60, 60], [120, 60]);
    await expectPlan(({ nodes }) => names(nodes)).toEqual(["A", "B", "C", "N1", "N2", "N3"]);
    await keys("g");
    await click([150, -100]);
    await expectPlan(({ gateways }) => gateways.length === 2 && isNear(gateways[1], 150, -100)).toBe(true);

    await hold([0, -100], [60, -60]);
    expect(isNear((await plan()).gateways[0], 0, -100), "nothing is stored in mid-drag").toBe(true);
    await page.mouse.up();
    await expectPlan(({ gateways }) => isNear(gateways[0], 60, -60)).toBe(true);
    await hold([60, -60], [100, -120]);
    await keys("Escape");
    await page.mouse.up();

    await click([0, 0]);
    await page.keyboard.down("Shift");
    await click([60, 0]);
    await page.keyboard.up("Shift");
    await drag([0, 0], [0, -30]);
    await expectPlan(
      ({ nodes: [a, b, c] }) => isNear(a, 0, -30) && isNear(b, 60, -30) && isNear(c, 120, 0),
    ).toBe(true);
    expect(isNear((await plan()).gateways[0], 60, -60), "Escape cancelled the drag").toBe(true);

    await keys("Escape");
    await page.keyboard.down("Shift");
    await drag([30, 80], [150, 40]);
    await page.keyboard.up("Shift");
    await keys("Delete");
    await expectPlan(({ nodes }) => names(nodes)).toEqual(["A", "B", "C", "N1"]);
    await keys("Control+z");
    await expectPlan(({ nodes }) => nodes.length).toBe(6);
  });

  it("draws, reshapes and cuts areas, and refuses a boundary that crosses itself", async () => {
    const { page, plan, click, drag, pixel, keys, expectPlan, button } = await openMap({ fields: [FIELD] });
    await click([0, 0]);
    await drag([200, 0], [260, 0]);
    await expectPlan(({ fields }) => hectares(fields[0])).toBeCloseTo(12.9, 0);
    await page.mouse.click(...(await pixel(260, 0)), { button: "right" });
    await expectPlan(({ fields }) => hectares(fields[0])).toBe(12);

    await drag([200, -150], [-260, 0]);
    await page.getByText(/crosses itself near 46\.7/).waitFor();
    expect(hectares((await plan()).fields[0])).toBe(12);

    await button("Cut a hole").click();
    await click([0, 0], [100, 0], [100, 100], [0, 100], [0, 0]);
    await expectPlan(({ fields }) => hectares(fields[0])).toBeCloseTo(11, 0);
    expect(contains((await plan()).fields[0].boundary, place(50, 50))).toBe(false);
    expect(await page.getByText(/crosses itself/).count(), "the next edit clears a refusal").toBe(0);

    await button("Field").click();
    await click([220, 0], [320, 0], [220, 100], [320, 100]);
    await keys("Enter");
    await page.getByText(/Field 1.*crosses itself/).waitFor();
    await keys("Backspace", "Backspace");
    await click([320, 100]);
    await page.mouse.dblclick(...(await pixel(220, 100)));
    await expectPlan(({ fields }) => fields.map(hectares).map(Math.round)).toEqual([11, 1]);

    const triangle = (x) => [
      [x, -20],
      [x + 40, -20],
      [x, -60],
      [x, -20],
    ];
    for (const [i, label] of ["Tree belt", "Building", "No-go area"].entries()) {
      await button("More tools").click();
      await page.getByRole("menuitem", { name: label }).click();
      await click(...triangle(60 * i));
      await button("Cut a hole").waitFor();
    }
    await keys("s");
    await click([-50, 50]);
    await expectPlan(({ sites }) => sites.length === 1 && isNear(sites[0], -50, 50)).toBe(true);
    const { obstacles, noGoAreas } = await plan();
    expect(obstacles.map(({ kind }) => kind)).toEqual(["trees", "building"]);
    expect(contains(noGoAreas[0].boundary, place(130, -30))).toBe(true);
  });

  it("measures, and fills a field with a grid or a scatter", async () => {
    const { page, plan, prompt, click, keys, expectPlan, expectText, button } = await openMap({
      fields: [FIELD],
    });
    await button("Measure").click();
    await click([0, -100], [150, -100]);
    await expectText(prompt).toMatch(/1(48|49|50|51|52) m · bearing 90°/);
    await click([150, 100], [150, 100]);
    await expectText(prompt).toMatch(/3[45]\d m · 1\.[45]\d* ha/);

    const type = async (label, value) => {
      await page.getByRole("group", { name: "Fill a field" }).getByLabel(label, { exact: true }).fill(value);
      await keys("Enter");
    };
    await button("Node grid").click();
    await type("Spacing", "1");
    await page.getByRole("alert").getByText("over 20,000 nodes").waitFor();
    await type("Spacing", "50");
    await type("Depth", "45 cm");
    expect(await seriousAxeFindings(page)).toEqual([]);
    await button("Add 48 nodes").click();
    await expectPlan(({ nodes }) => nodes.filter(({ depthM }) => depthM === 0.45).length).toBe(48);

    await keys("Control+z");
    await button("Node grid").click();
    await page.getByRole("radio", { name: "Random" }).check();
    await type("Nodes", "7");
    await button("Add 7 nodes").click();
    await expectPlan(({ nodes }) => nodes.length).toBe(7);
    expect((await plan()).nodes.every((node) => contains(FIELD.boundary, node))).toBe(true);
  });

  it("plans from an empty world by keyboard alone", async () => {
    const { page, plan, keys, expectPlan, button, prompt, expectText } = await openMap(undefined, {
      colorScheme: "dark",
    });
    await button("Go to coordinates").press("Enter");
    const where = page.getByLabel("Latitude and longitude");
    await where.fill("95, 10");
    await keys("Enter");
    await expectText(page.getByRole("alert")).toMatch(/latitude/i);
    await where.fill(`46°46'48"N 117°04'48"W`);
    await keys("Enter");
    await expectText(page.locator(".map-coordinates")).toBe("46.78000, −117.08000");

    await keys("g", "Enter");
    await expectPlan(
      ({ gateways }) => gateways.length === 1 && course(gateways[0], CENTRE).distanceM < 0.001,
    ).toBe(true);
    await keys("n", "ArrowRight", "Enter");
    await expectPlan(({ nodes }) => nodes.length).toBe(1);
    const [placed] = (await plan()).nodes;
    expect(course(CENTRE, placed).bearingDeg).toBeCloseTo(90, -1);
    const stepM = course(CENTRE, placed).distanceM / 8;

    await keys("v");
    await expectText(prompt).toMatch(/moves N1/);
    await keys("Shift+ArrowUp", "Shift+ArrowUp");
    await expectPlan(({ nodes }) => course(placed, nodes[0]).distanceM / stepM).toBeCloseTo(2, 0);

    await keys("f", "ArrowDown", "Enter", "ArrowRight", "Enter", "ArrowDown", "Enter", "Enter");
    await expectText(prompt).toMatch(/pick a corner/);
    const before = areaM2((await plan()).fields[0].boundary);
    await keys(".", "Shift+ArrowLeft");
    await expectPlan(({ fields }) => areaM2(fields[0].boundary) / before).toBeCloseTo(9 / 8, 2);
    expect(await seriousAxeFindings(page)).toEqual([]);

    await keys("Escape", "Escape", "PageDown", "Delete");
    await expectPlan(({ gateways, nodes, fields }) => [gateways.length, nodes.length, fields.length]).toEqual(
      [0, 1, 1],
    );
  });

  it("shows a scatter's nodes, and deletes it", async () => {
    const scatter = [{ count: 30, ...CENTRE, radiusM: 40 }];
    const { legend, click, keys, expectPlan, expectText } = await openMap({
      gateways: [{ name: "Mast", ...CENTRE }],
      scatter,
    });
    await expectText(legend).toBe("Reliable 30 Marginal 0 Failing 0");
    await click([20, 20]);
    await keys("Delete");
    await expectPlan((plan) => [plan.scatter.length, plan.gateways.length]).toEqual([0, 1]);
  });
});
