import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";
import { at, box } from "../support/ground.ts";
import { acceptImport, dropFiles, previewSettled } from "../support/import-panel.ts";
import { drivePasses, rollingM } from "../support/passes.ts";
import { scratchDir } from "../support/scratch.ts";
import { startSoilServer } from "../support/soilgrids.ts";
import { startTileServer } from "../support/tile-server.ts";

describeApp("from boundaries alone", () => {
  it("fetches the soils with one button, and takes the terrain from a harvest log", async () => {
    const [tiles, soils] = [await startTileServer(), await startSoilServer()];
    const home = tiles.standInFor(scratchDir());
    const onlineMaps = { addresses: { ...tiles.addresses, soilgrids: soils.address } };
    writeFileSync(join(home, "config/preferences.json"), JSON.stringify({ onlineMaps }));
    const project = makeProject({ plan: { fields: [{ name: "Home", boundary: box(0, 0, 400, 200) }] } });
    const { page, host, plan } = await openApp({ project, home });

    await expect(host.call("fetchSoils", {})).rejects.toThrow(/are off/);
    await runCommand(page, "Get public soils");
    await page.getByLabel("Use online maps").click();
    await page.getByText("Sends 2 places in your fields to ISRIC.").waitFor();
    expect([soils.requests, await seriousAxeFindings(page)]).toEqual([[], []]);
    await page.getByRole("button", { name: "Fetch soils for the fields" }).click();
    await page.getByText("Added 2 soil zones with 2 soils.").waitFor();
    expect((await plan()).soils).toMatchObject(
      Array(2).fill({ origin: "survey", layers: [{ clayPct: 35 }] }),
    );

    const passes = drivePasses(at, rollingM, { passes: 34, lengthM: 200, stepM: 4 });
    const rows = Array.from(passes, ({ lon, lat, heightM }) => `${lon},${lat},${heightM / 0.3048}\n`);
    await dropFiles(page, [["harvest.csv", `Longitude,Latitude,Elevation\n${rows.join("")}`]]);
    await previewSettled(page);
    await page.getByLabel("Heights are in").selectOption({ label: "Feet" });
    await page.getByText(/Terrain from 1,734 points/).waitFor();
    await acceptImport(page);
    const { assets } = (await host.call("state")).open.project;
    expect(assets).toMatchObject([{ kind: "terrain", grid: { noiseM: expect.closeTo(0, 1) } }]);
  });
});
