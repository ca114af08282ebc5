import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { describeApp, makeProject, openApp, seriousAxeFindings } from "../support/app.ts";
import { importThroughPanel } from "../support/import-panel.ts";
import { squareRing } from "../support/plans.ts";
import { hills, savedGrid } from "../support/rasters.ts";
import { scratchDir } from "../support/scratch.ts";
import { sharedPath, describeShared } from "../support/shared.ts";
import { mbtilesFile, TILES_TABLE } from "../support/tile-files.ts";
import { plainTile, startTileServer } from "../support/tile-server.ts";

const field = (lon, lat, side) => ({
  name: "East",
  boundary: { type: "Polygon", coordinates: [squareRing(lon, lat, side)] },
});
/** It lies on `hills()`. */
const FIELD = field(-117.088, 46.7785, 0.004);

/** The commonest colour that the canvases of a map pane hold, or "none". */
const colourOf = (page, pane) => () =>
  page.evaluate((selector) => {
    const counts = new Map([["none", 0]]);
    for (const canvas of document.querySelectorAll(selector)) {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      for (let at = 0; at < data.length; at += 4 * 37) {
        const colour = data.subarray(at, at + 3).join();
        if (data[at + 3] > 0) counts.set(colour, (counts.get(colour) ?? 0) + 1);
      }
    }
    return [...counts].sort((a, b) => b[1] - a[1])[0][0];
  }, `.leaflet-${pane}-pane canvas`);

async function openWithTiles(project, settings = {}) {
  const server = await startTileServer();
  const app = await openApp({ project, home: server.standInFor(scratchDir(), settings) });
  const button = (name) => app.page.getByRole("button", { name, exact: true });
  const assets = async () => (await app.host.call("state")).open.project.assets;
  return { ...app, server, button, assets };
}

describeApp("maps and terrain", () => {
  it("plans a farm over an offline map and terrain, and asks no server for anything", async () => {
    const { page, host, server, button, plan, assets } = await openWithTiles(
      makeProject({ plan: { fields: [FIELD] } }),
    );
    const credit = "Farm survey<img src=x onerror=alert(1)>";
    const sql = `${TILES_TABLE} INSERT INTO tiles VALUES (12, 715, 4095 - 1444, @data); INSERT INTO metadata VALUES ('attribution', '${credit}')`;
    await importThroughPanel(page, [mbtilesFile(sql, plainTile("rgb(200,180,120)")), savedGrid(hills())]);
    await expect.poll(colourOf(page, "basemap")).toBe("200,180,120");
    await expect.poll(colourOf(page, "hillshade")).not.toBe("none");
    await expect.poll(colourOf(page, "contours")).not.toBe("none");
    expect(await page.locator(".map-attribution").innerText()).toBe("Farm survey");

    const { x, y, width, height } = await page.getByRole("application", { name: "Map" }).boundingBox();
    for (const [tool, offset] of [
      ["Gateway", 0],
      ["Node", 40],
    ]) {
      await page.locator(".map").getByRole("button", { name: tool, exact: true }).click();
      await page.mouse.click(x + width / 2 + offset, y + height / 2);
    }
    await page.getByText(/1 of 1 nodes? reliable/).waitFor();
    expect(await page.locator(".summary").innerText()).not.toContain("if the ground is level");
    expect((await plan()).gateways).toHaveLength(1);
    await expect
      .poll(() => page.locator(".map-readout-item", { hasText: "Ground" }).innerText())
      .toMatch(/Ground [78]\d\d/);

    await button("Maps").click();
    await button("Hide map.mbtiles").click();
    await expect.poll(colourOf(page, "basemap")).toBe("none");
    await button("Remove hills.tif").click();
    await expect.poll(colourOf(page, "hillshade")).toBe("none");
    await page.keyboard.press("Control+z");
    await expect.poll(async () => (await assets()).length).toBe(2);
    expect(await seriousAxeFindings(page)).toEqual([]);

    expect((await host.request("/api/tiles/online/street/0/0/0")).status).toBe(400);
    await expect(host.call("takeOffline", { sources: ["terrain"], marginM: 0 })).rejects.toThrow(/are off/);
    expect(server.requests).toEqual([]);
  });

  it("hatches the part of a field that the terrain leaves out", async () => {
    const project = makeProject({
      plan: { fields: [field(-117.084, 46.7785, 0.008)] },
      files: [savedGrid(hills())],
    });
    const { page, button } = await openWithTiles(project);
    await page.getByText("No heights here").waitFor();
    await button("Maps").click();
    await page.getByLabel("Contours").uncheck();
    const channels = async () => (await colourOf(page, "contours")()).split(",").map(Number);
    await expect.poll(channels).toSatisfy(([red, green, blue]) => red > 180 && green < 80 && blue > 130);
  });

  it("goes online when told to, and takes the area offline through a cancel and a resume", async () => {
    const project = makeProject({ plan: { fields: [FIELD] } });
    const { page, server, button, assets } = await openWithTiles(project);
    await button("Maps").click();
    await page.getByLabel("Use online maps").click();
    await expect.poll(colourOf(page, "basemap")).toBe("80,128,64");
    expect(await page.locator(".map-attribution").innerText()).toContain("OpenStreetMap contributors");
    await page.getByLabel("Show", { exact: true }).selectOption({ label: "Nothing" });
    await page.getByText(/\d+ tiles to download, about [\d.]+ MB/).waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);

    server.answer = ({ zoom }) => (zoom === 16 ? sleep(3000) : undefined);
    await button("Save in the project").click();
    await expect
      .poll(() => server.requests.some(({ source, zoom }) => source === "imagery" && zoom === 16))
      .toBe(true);
    await page.locator(".side").getByRole("button", { name: "Cancel" }).click();
    expect(await assets()).toEqual([]);
    server.answer = () => undefined;
    await button("Resume").click();
    await page.getByText("The area is saved in the project.").waitFor();
    const early = server.requests
      .filter(({ source, zoom }) => source === "imagery" && zoom < 15)
      .map(({ path }) => path);
    expect(early).toEqual([...new Set(early)]);

    await button("Save in the project").click();
    await page.getByText("All of it is downloaded already.").waitFor();
    expect(await assets()).toMatchObject([{ kind: "basemap", maxZoom: 16 }, { kind: "terrain" }]);
    server.stop();
    await page.getByLabel("Use online maps").click();
    await page.reload();
    await expect.poll(colourOf(page, "basemap")).toBe("80,128,64");
    await expect.poll(colourOf(page, "hillshade")).not.toBe("none");
    expect(readFileSync(project).includes("127.0.0.1"), "no address in the project").toBe(false);
  });

  it("shows a map from the user's own address, and says why one fails", async () => {
    const { page, server, button } = await openWithTiles(makeProject({ plan: { fields: [FIELD] } }), {
      enabled: true,
    });
    await button("Maps").click();
    await page.getByLabel("Show", { exact: true }).selectOption({ label: "Your own address" });
    const enter = async (address) => {
      await page.getByLabel("Tile address").fill(address);
      await page.keyboard.press("Enter");
    };
    await enter(server.addresses.custom.replace("{y}", "y"));
    await page.getByText(/must hold \{z\}/).waitFor();
    server.answer = ({ source }) =>
      source === "locked" ? { status: 403 } : { body: plainTile("rgb(1,2,3)") };
    await enter(server.addresses.custom.replace("custom", "locked"));
    await page
      .locator(".side")
      .getByText(/refused the request \(HTTP 403\)/)
      .waitFor();
    await enter(server.addresses.custom);
    await expect.poll(colourOf(page, "basemap")).toBe("1,2,3");
  });

  describeShared("with a real vector map", () => {
    it("draws it without a style of its own, and leaves the world around it in view", async () => {
      const files = [sharedPath("data/basemaps/firenze_vector.pmtiles")];
      const { page } = await openWithTiles(
        makeProject({ plan: { fields: [field(11.25, 43.77, 0.004)] }, files }),
      );
      await expect.poll(colourOf(page, "basemap")).toBe("213,208,198");
      const paintedShare = () =>
        page.evaluate(() => {
          const canvas = document.querySelector(".leaflet-basemap-pane canvas");
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          return data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length / (data.length / 4);
        });
      for (let step = 0; step < 10; step++) {
        await page.getByRole("button", { name: "Zoom out" }).click();
        await page.locator(".leaflet-zoom-anim").waitFor({ state: "detached" });
        await sleep(300);
      }
      await expect.poll(paintedShare).toBeLessThan(0.02);
    });
  });
});
