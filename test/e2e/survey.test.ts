import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { course, destination } from "../../src/sim/geo/geodesy.ts";
import { describeApp, makeProject, openApp, runCommand, seriousAxeFindings } from "../support/app.ts";
import { acceptImport, dropFiles, previewSettled } from "../support/import-panel.ts";
import { scratchDir } from "../support/scratch.ts";
import { ggaAt, logDistanceDbm, logDistancePlan, sentence, spiral } from "../support/surveys.ts";

const PLACES = spiral(12, 100, 400);
const [{ node: FIRST }] = PLACES;
const EUI = "AABBCCDDEEFF0011";
const TABLE = `node,gateway,rssi\n${PLACES.map(({ node, distanceM }) => `${node.name},Barn,${logDistanceDbm(distanceM) - 7}\n`).join("")}`;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const choose = (page, group, name) =>
  page.getByRole("radiogroup", { name: group }).getByLabel(name, { exact: true }).click();
const textOf = (page, selector) =>
  expect.poll(() => page.locator(selector).first().innerText(), { timeout: 20_000 });
const eventually = (read) => expect.poll(read, { timeout: 20_000 });

async function type(page, name, text) {
  await page.locator(".survey").getByRole("textbox", { name, exact: true }).fill(text);
  await page.keyboard.press("Tab");
}

/** A receiver that speaks at 4800 baud, and gives a framing error and then noise at any other speed. */
function plugInReceiver() {
  let stream;
  const fresh = () => new ReadableStream({ start: (controller) => void (stream = controller) });
  const port = {
    readable: null,
    async open({ baudRate }) {
      port.readable = fresh();
      if (baudRate === 4800) return void (globalThis.gps = receiver);
      const garbled = stream;
      setTimeout(() => {
        port.readable = fresh();
        garbled.error(new DOMException("Framing error", "FramingError"));
        stream.enqueue(Uint8Array.of(0xf8, 0x24, 0x80));
      }, 20);
    },
    close: async () => void (port.readable = null),
  };
  const receiver = {
    send: (text) =>
      text.match(/.{1,7}/gs).forEach((piece) => stream.enqueue(new TextEncoder().encode(piece))),
    unplug() {
      port.readable = null;
      stream.error(new DOMException("The device has been lost.", "NetworkError"));
    },
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}

async function openSurvey(files = []) {
  const app = await openApp({ project: makeProject({ plan: logDistancePlan(PLACES), files }) });
  await app.page.evaluate(plugInReceiver);
  await runCommand(app.page, "Survey");
  const measurements = async () => (await app.host.call("state")).open.project.measurements;
  return { ...app, measurements };
}

describeApp("the survey", () => {
  it("records a node's state, true place, note and readings, beside what was predicted", async () => {
    const { page, plan, measurements } = await openSurvey();
    await button(page, "Next node").click();
    await page.getByText("Barn should hear it at −77 dBm").waitFor();
    await page.getByRole("textbox", { name: "RSSI" }).fill("-88");
    await button(page, "Next node").click();
    await button(page, "Back to N0").click();
    await type(page, "SNR", "-4.5");
    expect(await button(page, "Record reading").getAttribute("aria-description")).toContain("how wet");
    await choose(page, "Soil today", "Dry");
    await button(page, "Record reading").dblclick();
    await textOf(page, ".survey-comparisons tbody").toMatch(
      /Barn\s+−77 dBm[^]*−88 dBm\s+SNR −4.5 dB[^]*dry soil/,
    );
    expect((await page.getByLabel("Node to survey").boundingBox()).y).toBeGreaterThan(0);
    await page.locator(".survey-plate").waitFor();

    await page.getByLabel("True depth").fill("15");
    await page.keyboard.press("Enter");
    await button(page, "Leave it").click();
    await type(page, "True position", "-46.78, 117.08");
    await button(page, "Leave it").click();
    await type(page, "True depth", "45 cm");
    await button(page, "It was moved since").click();
    await type(page, "DevEUI", `LW:D0:1122334455667788:${EUI}:AABB1122:OTOKEN`);
    await type(page, "Note", "<b>By the gate</b>");
    await choose(page, "State", "Installed");
    await eventually(async () => (await plan()).nodes[0]).toMatchObject({
      depthM: 0.45,
      lat: FIRST.lat,
      devEui: EUI,
      survey: { state: "installed", note: "<b>By the gate</b>", planned: { depthM: 0.3 } },
    });
    expect(await measurements()).toMatchObject([
      { node: "N0", rssiDbm: -88, moisture: "dry", at: { depthM: 0.3 } },
    ]);
    await button(page, "It was already like this").click();
    await eventually(measurements).toMatchObject([{ at: { depthM: 0.45 } }]);

    await button(page, "Next node").click();
    await button(page, "Not heard").click();
    await type(page, "True depth", "0.4");
    await eventually(measurements).toMatchObject([{}, { heard: false, at: { depthM: 0.4 } }]);
    await page.getByText("Do not rely on this node").waitFor();
    await type(page, "DevEUI", EUI);
    await page.getByText("already the DevEUI of N0").waitFor();
    await page.getByRole("textbox", { name: "DevEUI" }).press("Escape");
    expect((await plan()).nodes[1].survey.state).toBe("tested");
    await button(page, "High contrast").click();
    await page.locator("html[data-contrast=high]").waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);
    const heights = await page
      .locator(".survey :is(.button, .text-box, .select-box, .segmented label)")
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().height));
    expect(Math.min(...heights)).toBeGreaterThanOrEqual(44);

    await button(page, "Close Survey").click();
    await page.getByText("Survey: tested").waitFor();
    await page.getByText("predicts a reliable link: N1").first().waitFor();
    await page.getByText("Do not rely on this node").waitFor();
  });

  it("leads to a node from pasted coordinates or a replayed GPS stream, and puts it there", async () => {
    const { page, plan } = await openSurvey();
    await button(page, "Next node").click();
    const far = destination(FIRST, 180, 250);
    await type(page, "Your coordinates", `${far.lat}, ${far.lon}`);
    await textOf(page, ".survey-course").toMatch(/250 m\s+0° true, north/);
    await button(page, "Put it here").click();
    await button(page, "Leave it").click();

    await button(page, "Use GPS").click();
    await eventually(() => page.evaluate(() => "gps" in globalThis)).toBe(true);
    const send = (text) => page.evaluate((all) => globalThis.gps.send(all), text);
    await send(sentence("GNGGA,101459.00,,,,,0,00,99.9,,,,,,"));
    await textOf(page, ".survey-fix").toContain("No fix");
    expect(await button(page, "Put it here").count()).toBe(0);

    const near = destination(FIRST, 315, 20);
    const stream = ggaAt(near) + ggaAt(far).replace("101500", "101501");
    await page.evaluate(
      (all) => void (globalThis.replay = setInterval(() => globalThis.gps.send(all), 200)),
      stream,
    );
    await textOf(page, ".survey-course").toMatch(/20 m\s+135° true, south-east/);
    await button(page, "Put it here").click();
    await eventually(async () => course((await plan()).nodes[0], near).distanceM).toBeLessThan(0.01);
    expect((await plan()).nodes[0].survey.planned).toMatchObject({ lat: FIRST.lat, lon: FIRST.lon });

    await page.evaluate(() => clearInterval(globalThis.replay));
    await textOf(page, ".survey-fix").toContain("stopped sending");
    expect(await button(page, "Put it here").count()).toBe(0);
    await page.evaluate(() => globalThis.gps.unplug());
    await page.getByText("The GPS receiver was disconnected.").waitFor();

    await page.getByRole("textbox", { name: "Note" }).fill("Still typing");
    await page.reload();
    await eventually(async () => (await plan()).nodes[0].survey.note).toBe("Still typing");
  });

  it("asks how wet an imported survey was, and calibrates in one undo step", async () => {
    const earlier = join(scratchDir(), "april.csv");
    writeFileSync(earlier, "node,gateway,rssi\nN0,Barn,-60\n");
    const { page, plan, measurements } = await openSurvey([earlier]);
    await dropFiles(page, [["may.csv", TABLE]]);
    await previewSettled(page);
    await page.getByLabel("Soil when measured").selectOption({ label: "Typical" });
    await page.getByText("Took the soil as wet").waitFor({ state: "detached" });
    await acceptImport(page);

    await runCommand(page, "Survey");
    await choose(page, "Part of the survey", "Surveys");
    await page.getByText("Until then it counts as wet").waitFor();
    await choose(page, "The soil during april.csv", "Dry");
    await eventually(async () => (await measurements()).slice(0, 2).map(({ moisture }) => moisture)).toEqual([
      "dry",
      "typical",
    ]);
    await button(page, "Remove april.csv").click();
    await eventually(measurements).toHaveLength(12);

    await choose(page, "Part of the survey", "Calibrate");
    await textOf(page, ".survey-fit").toContain("0.0 → 7.0 dB");
    expect(await page.locator(".survey-plot > svg .heard").count()).toBe(12);
    expect(await seriousAxeFindings(page)).toEqual([]);
    await button(page, "Apply").click();
    await eventually(plan).toMatchObject({
      settings: { extraLossDb: expect.closeTo(7, 2) },
      calibration: { links: 12, surveys: ["may.csv"] },
    });
    await eventually(() => button(page, "Apply").getAttribute("aria-description")).toContain("already has");
    await page.keyboard.press("Control+z");
    await eventually(plan).toMatchObject({ settings: { extraLossDb: 0, fadingDb: 3 }, calibration: null });
  });

  it("runs a pilot, asks before a fit that flatters every link, and hands the plan over", async () => {
    const { page, plan } = await openSurvey();
    await choose(page, "Part of the survey", "Gateway");
    await choose(page, "State", "Installed");
    await eventually(plan).toMatchObject({ gateways: [{ survey: { state: "installed" } }] });

    await runCommand(page, "Pilot");
    await page.getByText("from ±8 to about").waitFor();
    await button(page, "Use this pilot").click();
    await button(page, "Test the next").click();
    await type(page, "DevEUI", EUI);
    const pilot = (await plan()).nodes.flatMap(({ survey }, i) => (survey?.pilot ? [PLACES[i]] : []));
    expect(pilot).toHaveLength(6);
    await choose(page, "Soil today", "Wet");
    for (const { node, distanceM } of pilot) {
      await page.getByLabel("Node to survey").selectOption({ label: `${node.name} (pilot)` });
      await type(page, "RSSI", (logDistanceDbm(distanceM) + 15).toFixed(1));
      await button(page, "Record reading").click();
      await page.locator(".survey-comparisons").waitFor();
    }
    await runCommand(page, "Calibrate");
    await textOf(page, ".survey-fit").toContain("8.0 → 2.4 dB");
    await button(page, "Apply").click();
    expect((await plan()).calibration).toBeNull();
    await button(page, "Yes, apply it").click();
    await textOf(page, ".survey-changed").toContain("15 dB stronger");
    await button(page, "Design again").click();
    await button(page, "Close Design the network").waitFor();

    await runCommand(page, "Hand over");
    const buffer = Buffer.from(`DevEUI,AppEUI,AppKey\n${EUI},${"0".repeat(16)},${"AB".repeat(16)}\n`);
    await page
      .getByLabel("The supplier's sheet of keys")
      .setInputFiles({ name: "keys.csv", mimeType: "text/csv", buffer });
    const download = page.waitForEvent("download", (each) => each.suggestedFilename().endsWith("tts.json"));
    await button(page, "Write the files").click();
    expect(readFileSync(await (await download).path(), "utf8")).toContain("AB".repeat(16));
    await page.getByText("Left out 11 nodes with no DevEUI").waitFor();
    expect(await seriousAxeFindings(page)).toEqual([]);

    await button(page, "Open Survey").click();
    const { name } = (await plan()).nodes.find(({ devEui }) => !devEui);
    expect(await page.getByLabel("Node to survey").locator(":checked").innerText()).toContain(name);
    expect(await page.getByLabel("DevEUI", { exact: true }).inputValue()).toBe("");
  });
});
