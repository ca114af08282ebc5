import { expect, it } from "vitest";
import { describeApp, makeProject, openApp, seriousAxeFindings } from "../support/app.ts";
import { describeWithGdal } from "../support/geo-files.ts";
import { acceptImport, dropFiles, previewSettled } from "../support/import-panel.ts";
import { collection, square } from "../support/importing.ts";
import { hills, rewritten, savedGrid } from "../support/rasters.ts";

describeApp("importing in the window", () => {
  it("starts a project from dropped files, takes corrections, and undoes in one step", async () => {
    const { page, plan } = await openApp();
    await page.getByRole("button", { name: "New project" }).waitFor();
    await dropFiles(page, [
      ["east.geojson", JSON.stringify(collection([square(), { name: "East" }]))],
      ["probes.csv", "tag;easting;northing;depth\n<b>A</b>;493930;5180780;30\nB;493950;5180800;45\n"],
    ]);
    await page.getByRole("button", { name: "Create project" }).click();

    const probes = page.getByRole("region", { name: "probes.csv" });
    await probes.getByRole("alert").getByText("are not degrees").waitFor();
    expect(await page.getByRole("button", { name: "Add to project" }).isDisabled()).toBe(true);
    await probes.getByLabel("Coordinate system").fill("EPSG:32611");
    await page.keyboard.press("Enter");
    await probes.getByRole("alert").getByText("gives no unit").waitFor();
    await probes.getByLabel("Unit of depth").selectOption({ label: "cm" });
    await probes.getByText("No name given").waitFor();
    await probes.getByLabel("tag is taken for").selectOption({ label: "Name" });
    await probes.getByText("No name given").waitFor({ state: "detached" });
    await previewSettled(page);
    expect(await page.locator(".leaflet-previews-pane canvas").count()).toBe(1);
    expect(await seriousAxeFindings(page)).toEqual([]);
    expect((await plan()).fields).toEqual([]);

    await acceptImport(page);
    expect(await plan()).toMatchObject({
      fields: [{ name: "East" }],
      nodes: [
        { name: "<b>A</b>", depthM: 0.3, lat: expect.closeTo(46.7805, 3) },
        { name: "B", depthM: 0.45 },
      ],
    });
    await page.keyboard.press("Control+z");
    await expect.poll(plan).toMatchObject({ fields: [], nodes: [] });
  });

  it("opens a dropped project, and updates it by name from pasted rows", async () => {
    const project = makeProject({ plan: { nodes: [{ name: "A", lat: 46.78, lon: -117.08, sf: 9 }] } });
    const { page, plan } = await openApp();
    await page.getByRole("button", { name: "New project" }).waitFor();
    await dropFiles(page, [project]);
    await page.getByRole("button", { name: "Import", exact: true }).waitFor();
    await page.evaluate((rows) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", rows);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, "Name\tLat\tLon\tDepth (in)\r\nA\t46.78\t-117.08\t10\r\n");
    await page.getByText("1 node (1 updated)").waitFor();
    expect(await page.getByRole("radio", { name: "Update by name" }).isChecked()).toBe(true);
    await acceptImport(page);
    expect((await plan()).nodes).toMatchObject([{ name: "A", sf: 9, depthM: 0.254 }]);
  });

  describeWithGdal("an 8-bit grey raster", () => {
    it("can be taken as heights or as a picture", async () => {
      const { page } = await openApp({ project: makeProject() });
      await page.getByRole("button", { name: "Import", exact: true }).waitFor();
      const grey = "-ot Byte -scale 700 900 0 200 -a_nodata none -co PROFILE=GeoTIFF";
      await dropFiles(page, [rewritten(savedGrid(hills()), "gdal_translate", grey)]);
      for (const [kind, note] of [
        ["Terrain", "taken as heights"],
        ["Base map", "import it as Terrain"],
      ]) {
        await page.getByLabel("Import as").selectOption({ label: kind });
        await expect.poll(() => page.getByText(note).isVisible()).toBe(true);
      }
    });
  });
});
