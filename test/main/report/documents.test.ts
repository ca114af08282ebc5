import { expect, it } from "vitest";
import { LOGO_PREFIX } from "../../../src/sim/plan/installer.ts";
import { projectOf } from "../../../src/sim/plan/project.ts";
import { logProject } from "../../support/logs.ts";
import { farm, FARM } from "../../support/plans.ts";
import { describeWithPoppler, exported, pdfPages, pdfText } from "../../support/reports.ts";

const flowing = (pdf) => pdfText(pdf).replace(/\s+/g, " ");
const INSTALLER = { name: "Acme Probes", details: "1 Mill Lane", terms: "Half on signing.", logo: null };
const [{ lat, lon }] = FARM.gateways;

const JOB = {
  gateways: [{ name: "Barn", lat, lon, mastM: 6, bearingDeg: 0, beamWidthDeg: 90 }],
  nodes: [
    { name: "North", lat: lat + 0.0005, lon, depthM: 0.2, antenna: "horizontal" },
    { name: "Staked", lat: lat + 0.001, lon, antennaHeightM: 1.5, probeDepthM: 0.6 },
  ],
  prices: {
    currency: "USD",
    node: 100,
    gateway: 1000,
    post: 50,
    flatAntenna: 5,
    masts: [{ mastM: 6, cost: 245 }],
    unservicedSite: 400,
    nodeLabour: 25,
    backhaulPerYear: 100,
    serverPerYear: 0,
    battery: 0,
    taxName: "Sales tax",
    taxPct: 5,
  },
  proposal: {
    client: { name: "Olsen Farms" },
    reference: "Q-17",
    validUntil: "2099-03-01",
    discountPct: 10,
    lines: [{ item: "=Travel", quantity: 2, unitCost: 25 }],
  },
};

describeWithPoppler("the documents", () => {
  it("make a short proposal with its parties, options and price, and no radio terms", async () => {
    const plan = farm(JOB);
    // It was kept before the prices were entered.
    const buried = farm({ gateways: JOB.gateways, nodes: [JOB.nodes[0]] });
    const project = projectOf(plan);
    project.scenarios.push({ name: "One only", plan: buried }, { name: "A copy", plan });
    const { data } = await exported(plan, { document: "proposal", installer: INSTALLER, project });
    const text = flowing(data);
    expect(pdfPages(data).length).toBeOneOf([2, 3, 4]);
    for (const words of [
      "Acme Probes",
      "Olsen Farms",
      "Q-17",
      "1 March 2099",
      "Half on signing.",
      "Signature",
    ])
      expect(text).toContain(words);
    expect(text).toMatch(/Expect about \d of 2 sensors to work/);
    expect(text).toContain("Subtotal $2,000.00 Discount, 10% −$200.00 Sales tax, 5% $90.00 Total $1,890.00");
    expect(text).toContain("Total over 5 years $2,415.00");
    expect(text).toMatch(/One only 1 0 [^$]*\$1,724\.63/);
    expect(text).not.toMatch(/A copy|sample|DRAFT/);
    // Its sensors differ in their mounting, so no one shading would be true of both.
    expect(text).not.toContain("Colours show");
    expect(text).not.toMatch(/\b(dB[mi]?|SF\d*|DER|RSSI|SNR|LoRa\w*|MHz|headroom|margin|nodes?|uplinks?)\b/i);
  });

  it("stamp each page of a proposal that has a sample price, and leave out a damaged logo", async () => {
    const plan = farm({ ...JOB, prices: { ...JOB.prices, post: 60 } });
    const installer = { ...INSTALLER, logo: `${LOGO_PREFIX}AAAA` };
    const { data, warnings } = await exported(plan, { document: "proposal", installer });
    for (const page of pdfPages(data)) expect(page).toContain("DRAFT");
    expect(flowing(data).match(/\S+ \S+ \S+ sample price \d/g)).toEqual(["Post, 1.5 m sample price 1"]);
    expect(warnings.join()).toMatch(/1 price is still a sample.*Your logo is left out/);
  });

  it("lose no line of a price whose items are long, and no word of long terms", async () => {
    const lines = Array.from({ length: 8 }, (_, i) => ({
      item: `${"WIDE WORDS ".repeat(17)}item${i}`,
      unitCost: 1,
    }));
    const proposal = { lines, note: `${"A term.\n".repeat(90)}The last term.` };
    const text = flowing(
      (await exported(farm({ ...JOB, proposal }), { document: "proposal", paper: "Letter" })).data,
    );
    for (const words of ["item7", "Total $2,055.90", "The last term.", "Signature"])
      expect(text).toContain(words);
  });

  it("give the installer mountings, bearings and parts, and keep prices from both other documents", async () => {
    const [install, technical] = await Promise.all(
      ["install", "technical"].map(async (document) =>
        flowing((await exported(farm(JOB), { document })).data),
      ),
    );
    expect(install).toMatch(/North.* 0.2 m Buried flat, 0.2 m Barn, 180° along 180°/);
    expect(install).toMatch(/Staked.* 0.6 m On a post, 1.5 m/);
    expect(install).toMatch(/Sector aimed at 0°.*Post, 1.5 m 1 .*Sector antenna 1/);
    expect(technical).toMatch(/Results by field.*A value marked \* is an estimate.*Models and assumptions/);
    expect(technical).not.toContain("Stake-out");
    expect(install + technical).not.toContain("$");
  });

  it("judge each node by its log, and never call a silent one reliable without saying so", async () => {
    const nodes = ["Sound", "Dead"].map((name, i) => ({
      ...JOB.nodes[1],
      name,
      intervalS: 3600,
      devEui: `000000000000000${i + 1}`,
    }));
    const project = logProject({ ...FARM, gateways: [{ name: "Barn", lat, lon }], nodes });
    const lines = nodes.flatMap(({ name, devEui }) =>
      Array.from({ length: name === "Dead" ? 10 : 72 }, (_, hour) =>
        JSON.stringify({
          time: new Date(Date.UTC(2026, 4, 1, hour)).toISOString(),
          deviceInfo: { devEui, deviceName: name },
          fCnt: hour,
          rxInfo: [{ gatewayId: "Barn", rssi: -70, snr: 9 }],
          txInfo: { modulation: { lora: { spreadingFactor: 7, bandwidth: 125_000 } } },
        }),
      ),
    );
    expect((await project.add({ "log.ndjson": lines.join("\n") })).error).toBeFalsy();
    const site = project.site();
    const write = async (more) => flowing((await exported(site.plan, { site, ...more })).data);

    const acceptance = await write({ document: "acceptance" });
    expect(acceptance).toContain("1 of 2 nodes pass: 1 silent.");
    expect(acceptance).toMatch(
      /Period: 1 May 2026 00:00 to 3 May 2026 23:00 UTC.*Sound Pass 72 0 .*Dead Silent 10 .*Signature/,
    );
    expect(acceptance).toMatch(/Not passed: 1 node has to be put right.*does not accept the network/);
    const firstDay = await write({ document: "acceptance", health: { to: "2026-05-01" } });
    expect(firstDay).toContain("2 of 2 nodes pass.");
    expect(firstDay).toMatch(/Not proven.*too short to find a silent node.*does not accept the network/);
    expect(acceptance + firstDay).not.toMatch(/Passed|client accepts/);
    expect(
      await write({ document: "acceptance", health: { to: "2026-05-01T09:00", silentAfterH: 6 } }),
    ).toMatch(/Passed\. 2 of 2 nodes pass.*moisture is not known.*The client accepts the network\./);
    expect(await write({ document: "technical" })).toMatch(
      /speaks against 1 of them.*The logs disagree. Dead.*Dead Logs/,
    );
    expect(await write({ document: "proposal" })).toContain("Dead lost readings in service");
  });
});

it("refuses a document in a format that has none, and an acceptance with no logs", async () => {
  await expect(exported(farm(), { document: "proposal", extension: "csv" })).rejects.toThrow(".pdf or .html");
  await expect(exported(farm(), { document: "acceptance" })).rejects.toThrow("no logs");
});
