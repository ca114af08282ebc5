import { createCanvas } from "@napi-rs/canvas";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it } from "vitest";
import { VERSION } from "../../../src/main/base/package.ts";
import { readTerrainFiles } from "../../../src/main/formats/terrain-files.ts";
import { Fonts } from "../../../src/main/report/fonts.ts";
import { layOutPdf, renderPdf } from "../../../src/main/report/pdf/document.ts";
import { formatLife } from "../../../src/sim/base/durations.ts";
import { formatChance, formatWorking } from "../../../src/sim/base/figures.ts";
import { randomFill } from "../../../src/sim/design/fill.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { projectOf } from "../../../src/sim/plan/project.ts";
import { measurementSchema } from "../../../src/sim/plan/schema/survey.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { loamlink } from "../../support/cli.ts";
import { COOK_FARM_TERRAIN, cookFarmPlan } from "../../support/cook-farm-plan.ts";
import { farm, FARM } from "../../support/plans.ts";
import { describeWithPoppler, exportContext, exported, pdfPages, pdfText } from "../../support/reports.ts";
import { scratchDir } from "../../support/scratch.ts";
import { describeShared } from "../../support/shared.ts";

const named = (names) => names.map((name, i) => ({ name, lat: 46.781 + i / 1e4, lon: -117.089 }));
const flowing = (pdf) => pdfText(pdf, ["-raw"]).replace(/\s+/g, " ");

/** The table of nodes, as the cells of each row by the node's name. */
function nodeRows(pdf) {
  const rows = [
    ...pdfText(pdf).matchAll(
      /^\s*(\S+) +(Reliable|Marginal|Failing) +(\S+) +([\d.]+) m +(\d.*?) +((?:under )?\d+%) +([\d.]+) +(.*)$/gm,
    ),
  ];
  return new Map(
    rows.map(([, name, status, gateway, depth, figures, chance, der, life]) => {
      const [sf, dry, typical, wet] = figures.replaceAll("−", "-").split(/ +/).map(Number);
      const row = { status: status.toLowerCase(), gateway, depthM: Number(depth), sf, dry, typical, wet };
      return [name, { ...row, chance, der: Number(der), life }];
    }),
  );
}

function expectRoundedDown(printed, exact, step) {
  expect(exact - printed).toBeGreaterThan(-1e-6);
  expect(exact - printed).toBeLessThan(step);
}

describeWithPoppler("the PDF report", () => {
  describeShared("of the Cook Farm", () => {
    it("holds every node with the figures of simulate, in each moisture, and the sections in order", async () => {
      const terrain = await readTerrainFiles([COOK_FARM_TERRAIN]);
      const input = { ...cookFarmPlan(), gateways: [{ name: "Barn", lat: 46.7811, lon: -117.0828 }] };
      const [dry, typical, wet] = ["dry", "typical", "wet"].map((moisture) =>
        simulate(parsePlan({ ...input, settings: { moisture, seed: 77 } }), { terrain }),
      );
      const { data } = await exported(parsePlan({ ...input, settings: { seed: 77 } }), { terrain });

      const rows = nodeRows(data);
      expect([...rows.keys()]).toEqual(wet.nodes.map(({ name }) => name));
      for (const [i, node] of wet.nodes.entries()) {
        const row = rows.get(node.name);
        expect(row).toMatchObject({ status: node.status, gateway: "Barn", depthM: 0.3, sf: node.sf });
        expectRoundedDown(row.dry, dry.nodes[i].headroomDb, 0.1);
        expectRoundedDown(row.typical, typical.nodes[i].headroomDb, 0.1);
        expectRoundedDown(row.wet, node.headroomDb, 0.1);
        expectRoundedDown(row.der, node.der, 0.001);
        expect(row).toMatchObject({ chance: formatChance(node.chance), life: formatLife(node.batteryYears) });
      }

      const text = pdfText(data);
      const reliable = wet.nodes.filter(({ status }) => status === "reliable");
      expect(pdfPages(data)[0]).toContain(
        `${reliable.length} of 42 nodes are predicted to be reliable in wet soil.`,
      );
      expect(pdfPages(data)[0]).toContain(`Expect ${formatWorking(wet.working, 42)}.`);
      expectRoundedDown(Number(/\(DER ([\d.]+)\)/.exec(text)[1]), wet.der, 0.001);
      expect([...text.matchAll(/^\s*\d ([A-Z][a-z’ ]+)$/gm)].map(([, title]) => title)).toEqual([
        "Gateways",
        "Bill of materials",
        "Nodes",
        "Nodes at risk",
        "Results by field",
        "Soil profiles",
        "Installer’s checklist",
        "Models and assumptions",
      ]);
      const risks = text.slice(
        text.indexOf("Why, and what to do"),
        text.search(/Warnings about the plan|Results by field/),
      );
      for (const { name, status } of wet.nodes)
        expect(risks.includes(name), name).toBe(status !== "reliable");
      expect(text).toContain(`Loamlink ${VERSION}, seed 77.`);
    });
  });

  it("numbers its pages, repeats table headers, and puts a crowded plan's nodes on map sheets", async () => {
    const nodes = randomFill(FARM.fields[0].boundary, 140, 1).map((at, i) => ({ ...at, name: `N${i + 1}` }));
    const { data } = await exported(farm({ nodes, settings: { durationH: 4 } }), { paper: "Letter" });
    const pages = pdfPages(data);
    for (const [i, page] of pages.entries()) expect(page).toContain(`Page ${i + 1} of ${pages.length}`);
    const withRows = pages.filter((page) => /N\d+ +\w+ +Barn/.test(page));
    expect(withRows.length).toBeGreaterThan(2);
    for (const page of withRows) expect(page).toMatch(/Node +Status +Gateway/);
    expect(nodeRows(data).size).toBe(140);
    const sheets = [...pdfText(data).matchAll(/N\d+(?: \(at.risk\))? +(\d) +46\.\d{6} +-117\.\d{6}/g)].map(
      ([, sheet]) => sheet,
    );
    expect(sheets.toSorted().join("")).toBe("1".repeat(70) + "2".repeat(70));
    expect(pages.filter((page) => /^Map sheet \d of 2[^]*Margin, dB/.test(page.trim()))).toHaveLength(2);
    expect(pdfText(data, ["-bbox", "-l", "1"])).toContain('width="612.000000" height="792.000000"');
  });

  it("leaves no page blank, wherever on the page a table ends", async () => {
    const jpeg = createCanvas(8, 8).toBuffer("image/jpeg");
    const map = { jpeg, legend: [], caption: "" };
    const words = (text) => ({ kind: "paragraph", text });
    // Lines of two heights, so that the table's end steps across the foot of the page a few points at a time.
    const sections = Array.from({ length: 24 }, (_, i) => {
      const rows = Array.from({ length: 35 + (i % 6) }, (__, row) => [
        row < 4 + Math.floor(i / 6) ? "a\nb" : "a",
      ]);
      const table = { kind: "table", columns: [{ heading: "Row", share: 1 }], rows };
      return { title: "Table", ownPage: true, blocks: [words("Before"), table] };
    });
    const verdict = {
      tone: "good",
      headline: "H",
      summary: "S",
      figures: [{ value: "1", label: "L" }],
      caveats: [],
    };
    const front = { name: "Test", title: "T", subtitle: "S", particulars: [], date: new Date(0), maker: "M" };
    const report = { ...front, verdict, map: async () => map, sections };
    const pages = pdfPages(await layOutPdf(report, exportContext(farm()), new Fonts([]))).slice(1);
    expect(pages.length).toBeGreaterThan(sections.length);
    expect(pages.length).toBeLessThan(2 * sections.length);
    for (const page of pages) expect(page).toMatch(/^ *a$/m);
  });

  it("keeps names as text in any script of its own, inside the page, with page one whole", async () => {
    const names = [
      "=1+1",
      "<script>",
      "]]>",
      "Поле",
      "Αγρός",
      "Łódź",
      "Việt",
      "A station with a long name",
      "W".repeat(200),
    ];
    const settings = {
      moisture: "dry",
      linkModel: "lws",
      requiredMarginDb: 3,
      extraLossDb: -1,
      frequencyMHz: 433,
    };
    const gateways = [{ ...FARM.gateways[0], name: "G".repeat(200) }];
    const plan = farm({ name: "Ш".repeat(200), nodes: named(names), gateways, settings });
    const { data, warnings } = await exported(plan, { paper: "Letter", units: "us" });
    const text = pdfText(data);
    for (const name of names.slice(0, -1)) expect(text).toContain(name);
    expect(text).toContain("11.8 in");
    expect(warnings.join()).not.toContain("font");
    expect(pdfPages(data)[0]).toContain("Colours show");
    const edges = [...pdfText(data, ["-bbox"]).matchAll(/xMax="([\d.]+)"/g)].map(([, x]) => Number(x));
    expect(Math.max(...edges)).toBeLessThan(612 - 40);
  });

  it("borrows a system font for a letter that it lacks, and warns of one that no font has", async () => {
    const folder = scratchDir();
    const inter = createRequire(import.meta.url).resolve(
      "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2",
    );
    copyFileSync(inter, join(folder, "arrows.ttf"));
    writeFileSync(join(folder, "a-broken-sans.ttf"), "not a font");
    const fonts = new Fonts([folder]);
    expect(fonts.runs("A↑北").map(({ text, face }) => [text, face?.path])).toEqual([
      ["A", undefined],
      ["↑", join(folder, "arrows.ttf")],
      ["\ufffd", undefined],
    ]);

    const warnings = [];
    const context = exportContext(farm({ nodes: named(["北1"]) }), {
      warn: (message) => warnings.push(message),
    });
    expect(pdfText(await renderPdf(context, new Fonts([])))).toContain("\ufffd1");
    expect(warnings).toContainEqual(expect.stringContaining("No font on this computer has 北"));
  });

  it("cites the calibration and the survey", async () => {
    const calibration = {
      date: "2026-05-04",
      links: 17,
      extraLossDb: 2.5,
      fadingDb: 4,
      rmseBeforeDb: 8.1,
      rmseAfterDb: 4.6,
      surveys: ["May"],
      warnings: ["Most links were measured above ground."],
    };
    const survey = {
      state: "installed",
      note: "Beside the <culvert>",
      planned: { lat: 46.781, lon: -117.089, depthM: 0.5 },
    };
    const plan = farm({
      calibration,
      settings: { extraLossDb: 2.5, fadingDb: 4 },
      nodes: [{ ...FARM.nodes[0], survey }],
    });
    const heard = { survey: "May", node: "A", gateway: "Barn", rssiDbm: -112, snrDb: -3, moisture: "dry" };
    const project = { ...projectOf(plan), measurements: [measurementSchema.parse(heard)] };
    const text = flowing((await exported(plan, { project })).data);
    expect(text).toContain("Calibrated on 2026-05-04 from 17 measured links (May)");
    expect(text).toMatch(/1 warning about the calibration.*Most links were measured above ground/);
    expect(text).toContain("8.1 dB before, and 4.6 dB after");
    expect(text).not.toContain("Not calibrated");
    expect(text).toMatch(
      /A Installed Was planned at 0.5 m deep. Heard by Barn in dry soil, RSSI −112 dBm, SNR −3 dB. Beside the <culvert>/,
    );
  });

  it.each([
    ["no gateway", { gateways: [] }, "This plan has no gateway"],
    ["no nodes", { nodes: [] }, "This plan has no nodes yet"],
    ["no fields", { fields: [] }, "predicted to be reliable"],
    [
      "only a scatter",
      { fields: [], nodes: [], scatter: [{ count: 5, lat: 46.782, lon: -117.088, radiusM: 900 }] },
      "S1-5",
    ],
    ["a forbidden power", { nodes: [{ ...FARM.nodes[0], txDbm: 40 }] }, "cannot be simulated"],
  ])("is sound for a plan with %s", async (_, changes, expected) => {
    const text = flowing((await exported(farm(changes))).data);
    expect(text).toContain(expected);
    expect(text).toContain("Models and assumptions");
    expect(text).not.toMatch(/NaN|undefined|null|Infinity|false/);
  });

  it("refuses an empty plan, and leaves an older file whole", () => {
    const [plan, output] = ["plan.json", "report.pdf"].map((name) => join(scratchDir(), name));
    writeFileSync(plan, '{"format": 1}');
    writeFileSync(output, "older");
    const { status, stderr } = loamlink(["export", plan, "-o", output]);
    expect(status).not.toBe(0);
    expect(stderr).toContain("The plan is empty");
    expect(readFileSync(output, "utf8")).toBe("older");
  });
});
