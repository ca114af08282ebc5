import { createCanvas } from "@napi-rs/canvas";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  describeApp,
  makeProject,
  openApp,
  openStage,
  runCommand,
  seriousAxeFindings,
} from "../support/app.ts";
import { loamlinkOk } from "../support/cli.ts";
import { FARM } from "../support/plans.ts";
import { describeWithPoppler, pdfPages } from "../support/reports.ts";
import { scratchDir } from "../support/scratch.ts";

const NAMES = ["=1+1", "<script>document.title='ran'</script>", "]]>", '"><img src=x>', "Поле"];

describeApp("the report", () => {
  test("is the same from the Export menu as from the command line", async () => {
    const project = makeProject({ example: true });
    const { page, host } = await openApp({ project });
    await page.getByRole("button", { name: "Export", exact: true }).click();
    await page.getByRole("menuitem", { name: /Report \(PDF\)/ }).waitFor();
    const [request, download] = await Promise.all([
      page.waitForRequest(`${host.origin}/api/export`),
      page.waitForEvent("download", { timeout: 60_000 }),
      page.getByRole("menuitem", { name: /Report \(PDF\)/ }).click(),
    ]);
    expect(download.suggestedFilename()).toBe("Example farm.pdf");

    const { units, paper } = request.postDataJSON();
    const output = join(scratchDir(), "report.pdf");
    loamlinkOk(["export", project, "-o", output, "--units", units, "--paper", paper]);
    expect(readFileSync(await download.path()).equals(readFileSync(output))).toBe(true);
  });

  test("previews a proposal that follows its forms, and saves what the command line does", async () => {
    const project = makeProject({ plan: FARM });
    const { page, home, plan } = await openApp({ project });
    const enter = async (label, text) => {
      await page.getByRole("textbox", { name: label, exact: true }).fill(text);
      await page.keyboard.press("Tab");
    };
    const preview = page.getByRole("region", { name: "Preview" });
    await openStage(page, "Propose");
    await runCommand(page, "Enter prices");
    await preview.getByText("DRAFT: includes sample prices").waitFor();
    await enter("Currency", "USD");
    await enter("Node", "99.5");
    await page.getByRole("button", { name: "Gateway: keep the sample as my price" }).click();
    await preview.getByRole("row", { name: /^Sensor \d+ \$99\.50/ }).waitFor();
    await preview.getByRole("row", { name: /^Gateway 1 \$600\.00/ }).waitFor();
    await preview.getByRole("row", { name: /^Mast.* sample.price/ }).waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);

    await page.getByText("This job", { exact: true }).click();
    await enter("Client's name", "<b>Olsen</b>");
    await page.getByText("Your details", { exact: true }).click();
    await enter("Company", "Acme Probes");
    const buffer = createCanvas(1600, 400).toBuffer("image/jpeg");
    await page
      .getByLabel("Logo", { exact: true })
      .setInputFiles({ name: "logo.jpg", mimeType: "image/jpeg", buffer });
    await preview.getByAltText("Acme Probes").waitFor();
    await preview.getByText("<b>Olsen</b>").first().waitFor();
    expect((await plan()).proposal.client.name).toBe("<b>Olsen</b>");

    const [request, download] = await Promise.all([
      page.waitForRequest(/api\/export$/),
      page.waitForEvent("download", { timeout: 60_000 }),
      page.getByRole("button", { name: "Save as a web page" }).click(),
    ]);
    const { units, paper } = request.postDataJSON();
    const output = join(scratchDir(), "proposal.html");
    const flags = ["--document", "proposal", "--units", units, "--paper", paper];
    loamlinkOk(["export", project, "-o", output, ...flags], { env: { LOAMLINK_HOME: home } });
    expect(readFileSync(await download.path()).equals(readFileSync(output))).toBe(true);

    await page.getByRole("radiogroup", { name: "Document" }).getByText("Acceptance report").click();
    await page.getByText("The project has no logs").waitFor();

    const warning = page.locator(".toast", { hasText: "marked as a draft" });
    await warning.waitFor();
    await openStage(page, "Site");
    await warning.waitFor({ state: "detached" });
  });

  describeWithPoppler("as a web page", () => {
    test("stands alone, keeps names as text, and prints", async () => {
      const [plan, output] = ["plan.json", "report.html"].map((name) => join(scratchDir(), name));
      const nodes = NAMES.map((name, i) => ({ name, lat: 46.781, lon: -117.0895 + i / 2000 }));
      writeFileSync(plan, JSON.stringify({ ...FARM, name: "</title><b>Farm", nodes }));
      loamlinkOk(["export", plan, "-o", output]);

      const page = await (await openApp()).page.context().browser().newPage();
      const requests = [];
      page.on("request", (request) => requests.push(request.url()));
      await page.goto(pathToFileURL(output).href);
      expect(requests.filter((url) => !url.startsWith("data:"))).toEqual([pathToFileURL(output).href]);
      expect(await page.title()).toBe("</title><b>Farm: deployment report");
      expect(await page.locator("script").count()).toBe(0);
      expect(await page.locator("#section-3 tbody td:first-child").allTextContents()).toEqual(NAMES);
      expect(await page.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(2000);
      expect(await seriousAxeFindings(page)).toEqual([]);

      const pages = pdfPages(await page.pdf({ preferCSSPageSize: true }));
      expect(pages[0]).toContain("Colours show");
      expect(pages[1].trim()).toMatch(/^1\s+Gateways/);
      await page.close();
    });
  });
});
