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
    await page.getByText("probes.csv needs attention.").waitFor();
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

  it("asks how the first nodes are mounted, where their file does not say", async () => {
    const { page, plan } = await openApp({ project: makeProject() });
    await page.locator(".top-bar").waitFor();
    await dropFiles(page, [["probes.csv", "name,lat,lon,depth (cm)\nA,46.78,-117.08,45\n"]]);
    await page.getByRole("group", { name: "How are they mounted?" }).getByText("On a post").click();
    await page.getByText("(on a post)").waitFor();
    await acceptImport(page);
    expect((await plan()).nodes).toMatchObject([{ name: "A", depthM: 0.45, antennaHeightM: 1.5 }]);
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

  it("lets the user pick fields and answer a choice, and shows what will change", async () => {
    const nodes = [{ name: "CAF009", lat: 46.7805, lon: -117.0795 }];
    const { page, plan } = await openApp({ project: makeProject({ plan: { nodes } }) });
    await page.locator(".top-bar").waitFor();
    const fields = [0, 1, 2, 3, 4].map((step) => [square(step), { name: `Plot ${step}` }]);
    const hedge = { type: "LineString", coordinates: square(1).coordinates[0].slice(0, 2) };
    await dropFiles(page, [
      ["registry.geojson", JSON.stringify(collection(...fields))],
      ["hedges.geojson", JSON.stringify(collection([hedge, { name: "South hedge" }]))],
      ["moved.csv", "name,lat,min,N/S,lon,depth,unit\ncaf009,46,46.831,N,-117.0795,45,cm\n"],
    ]);
    const picker = page.getByRole("group", { name: "Fields to take" });
    await picker.getByRole("button", { name: "None" }).click();
    await page.getByText("No field is picked").waitFor();
    for (const name of ["Plot 0", "Plot 3"]) await picker.getByLabel(name).check();
    await page.getByLabel("Width of a belt", { exact: true }).fill("4 m");
    await page.keyboard.press("Enter");
    await page.getByText("a belt 4 m wide").waitFor();
    await previewSettled(page);
    const changes = await page.getByRole("region", { name: "What will change" }).innerText();
    expect(changes).toMatch(/moves 1\.9 m[^]*0\.3 m → 0\.45 m/);
    expect(await page.getByLabel("min is taken for").locator("option:checked").innerText()).toBe(
      "Part of latitude",
    );
    expect(await seriousAxeFindings(page)).toEqual([]);

    await acceptImport(page);
    expect(await plan()).toMatchObject({
      fields: [{ name: "Plot 0" }, { name: "Plot 3" }],
      obstacles: [{ name: "South hedge" }],
      nodes: [{ name: "CAF009", depthM: 0.45 }],
    });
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
