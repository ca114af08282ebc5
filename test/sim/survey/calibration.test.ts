import { describe, expect, it } from "vitest";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { measurementSchema } from "../../../src/sim/plan/schema/survey.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { calibrationChanges, isApplied, suspectGainDb } from "../../../src/sim/survey/calibration/apply.ts";
import { calibrate } from "../../../src/sim/survey/calibration/calibrate.ts";
import { receiverOf, senderOf } from "../../../src/sim/survey/ends.ts";
import { BARN, logDistanceDbm, logDistancePlan, normalStream, spiral } from "../../support/surveys.ts";

const fit = (plan, rows) =>
  calibrate(
    { plan, terrain: [] },
    rows.map((row) => measurementSchema.parse({ survey: "May", gateway: "Barn", moisture: "wet", ...row })),
  );
const codes = (result) => result.warnings.map(({ code }) => code);
const applied = (plan, result) => applyChanges(plan, calibrationChanges(plan, result, "2026-05-01"));

/** One packet from each place, `excessDb(i)` weaker than the closed form. */
function survey(count, excessDb, { farM = 300, settings = {}, ...more } = {}) {
  const places = spiral(count, 30, farM);
  const rows = places.map(({ node, distanceM }, i) => ({
    node: node.name,
    rssiDbm: logDistanceDbm(distanceM) - excessDb(i),
    ...more,
  }));
  return { plan: parsePlan(logDistancePlan(places, settings)), rows, places };
}

describe("calibration", () => {
  it.each([25, -25, 14])("finds an offset within 1 dB under noise and 10% outliers of %d dB", (outlierDb) => {
    for (let seed = 0; seed < 10; seed++) {
      const normal = normalStream(seed);
      const { plan, rows } = survey(120, (i) => 8 + 3 * normal() + (i % 10 === 3 ? outlierDb : 0));
      const result = fit(plan, rows);
      expect(Math.abs(result.extraLossDb - 8)).toBeLessThan(1);
      expect(Math.abs(result.placeDb - 3)).toBeLessThan(1);
      expect(result.after.rmseDb).toBeLessThan(result.before.rmseDb);
    }
  });

  it("gives the errors of a closed form, the second on links left out", () => {
    const { plan, rows } = survey(3, (i) => [9, 10, 11][i]);
    const { before, after, extraLossDb, links } = fit(plan, rows);
    expect([extraLossDb, links]).toEqual([expect.closeTo(10, 2), 3]);
    expect(before).toEqual({ biasDb: expect.closeTo(10, 2), rmseDb: expect.closeTo(Math.sqrt(302 / 3), 2) });
    // Each end is 1.5 dB from the mean of the other two.
    expect(after.rmseDb).toBeCloseTo(Math.sqrt(4.5 / 3), 2);
  });

  it("weighs a link once, however many packets and surveys it has", () => {
    const { plan, rows } = survey(12, (i) => (i === 0 ? 2 : 6));
    const again = Array.from({ length: 30 }, (_, i) => ({ ...rows[0], survey: `Day ${i}`, packets: 5000 }));
    const result = fit(plan, [...rows, ...again]);
    expect(result.extraLossDb).toBeCloseTo(fit(plan, rows).extraLossDb, 3);
    expect(result.links).toBe(12);
  });

  it("does not add up when applied twice", () => {
    const { plan, rows } = survey(6, (i) => 7 + (i % 3));
    const first = fit(plan, rows);
    const once = applied(plan, first);
    const second = fit(once, rows);
    expect([isApplied(plan, first), isApplied(once, second)]).toEqual([false, true]);
    expect(applied(once, second).settings.extraLossDb).toBeCloseTo(8, 2);
    expect(second.before.biasDb).toBeCloseTo(0, 2);
    expect(applied(once, second).calibration.rmseBeforeDb).toBe(once.calibration.rmseBeforeDb);
  });

  describe("by soil", () => {
    const soils = ["Sand", "Clay", "Peat"].map((name) => ({
      name,
      layers: [{ sandPct: 40, clayPct: 20 }],
      extraLossDb: 9,
    }));
    const soilOf = (i) => (i < 2 ? "Peat" : i % 4 === 0 ? "Clay" : "Sand");
    const onSoils = (excessDb) => {
      const { places, rows } = survey(42, excessDb);
      const nodes = places.map(({ node }, i) => ({ ...node, soil: soilOf(i) }));
      return { plan: parsePlan({ ...logDistancePlan(places), soils, nodes }), rows };
    };

    it("gives corrections that average zero, and none to a soil with few links", () => {
      const { plan, rows } = onSoils((i) => ({ Sand: 1, Clay: 13, Peat: 7 })[soilOf(i)]);
      const after = applied(plan, fit(plan, rows));
      expect(after.settings.extraLossDb).toBeCloseTo(7, 2);
      expect(after.soils.map(({ extraLossDb }) => extraLossDb)).toEqual([
        expect.closeTo(-6, 2),
        expect.closeTo(6, 2),
        0,
      ]);
      expect(fit(after, rows).before.rmseDb).toBeCloseTo(0, 2);
    });

    it("corrects the assumed soil too, for the nodes that have none of their own", () => {
      const { places, rows } = survey(20, (i) => (i % 2 ? 1 : 13));
      const nodes = places.map(({ node }, i) => ({ ...node, soil: i % 2 ? "Sand" : null }));
      const plan = parsePlan({ ...logDistancePlan(places), format: 2, defaultSoil: "loam", soils, nodes });
      const after = applied(plan, fit(plan, rows));
      expect(fit(after, rows).before.rmseDb).toBeCloseTo(0, 2);
      expect(isApplied(after, fit(after, rows))).toBe(true);
    });

    it("keeps the average at zero when the other links disagree", () => {
      const { plan, rows } = onSoils((i) => ({ Sand: 1, Clay: 13, Peat: 9 })[soilOf(i)]);
      const [one, other] = fit(plan, rows).soils;
      expect(one.extraLossDb + other.extraLossDb).toBeCloseTo(0, 9);
    });

    it("gives none where soils differ only by noise", () => {
      const { plan, rows } = onSoils((i) => 5 + (i % 3) * 2);
      expect(fit(plan, rows).soils).toEqual([]);
    });
  });

  describe("under the soil model", () => {
    const planAt = (moisture, more = {}) =>
      parsePlan({
        format: 1,
        settings: { moisture },
        gateways: [BARN],
        nodes: spiral(12, 20, 80).map(({ node }) => node),
        ...more,
      });
    const measuredIn = (plan, offsetDb) =>
      simulate(plan).nodes.map(({ name, pathLossDb }, i) => ({
        node: name,
        at: senderOf(plan.nodes[i]),
        gatewayAt: receiverOf(plan.gateways[0]),
        rssiDbm: 23 - pathLossDb - offsetDb,
        moisture: plan.settings.moisture,
      }));

    it("does not let a dry survey erase the wet margin", () => {
      const rows = measuredIn(planAt("dry"), 2);
      expect(fit(planAt("wet"), rows).extraLossDb).toBeCloseTo(2, 3);
      const unstated = fit(
        planAt("wet"),
        rows.map((row) => ({ ...row, moisture: "wet", moistureAssumed: true })),
      );
      expect(codes(unstated)).toEqual(expect.arrayContaining(["negativeLoss", "moistureAssumed"]));
    });

    it("predicts a packet at the water content that its node reported", () => {
      const rows = measuredIn(planAt("wet", { settings: { vwcPct: 12 } }), 2);
      const result = fit(
        planAt("wet"),
        rows.map((row) => ({ ...row, vwcPct: 12, moistureAssumed: true })),
      );
      expect(result.extraLossDb).toBeCloseTo(2, 3);
      expect(codes(result)).not.toContain("moistureAssumed");
    });

    it("takes both ends as they stood, whatever was moved or deleted since", () => {
      const plan = planAt("wet");
      const nodes = plan.nodes.slice(1).map((node) => ({ ...node, depthM: 0.9, txDbm: 10 }));
      const result = fit(planAt("wet", { nodes, gateways: [{ ...BARN, mastM: 2 }] }), measuredIn(plan, 4));
      expect(result).toMatchObject({ extraLossDb: expect.closeTo(4, 3), links: 12 });
      expect(codes(result)).toContain("changedSince");
    });
  });

  it("uses a stated transmit power", () => {
    const { plan, rows } = survey(12, () => 3 + 12, { txDbm: 8 });
    expect(fit(plan, rows).extraLossDb).toBeCloseTo(3, 2);
    const overLimit = survey(12, () => 3 - 7, { txDbm: 27 });
    expect(fit(plan, overLimit.rows).extraLossDb).toBeCloseTo(3, 2);
  });

  it("counts links that were not heard, without which the fit is optimistic", () => {
    const normal = normalStream(1);
    const { plan, rows } = survey(400, () => 55 + 6 * normal(), { farM: 100, sf: 7 });
    const heard = rows.filter(({ rssiDbm }) => rssiDbm >= -126.5);
    const silent = rows
      .filter((row) => !heard.includes(row))
      .map((row) => ({ ...row, rssiDbm: null, heard: false }));
    expect(fit(plan, heard).extraLossDb).toBeLessThan(53);
    expect(Math.abs(fit(plan, [...heard, ...silent]).extraLossDb - 55)).toBeLessThan(1);
  });

  it("blames lost packets on fading only where the link is weak", () => {
    const gainDb = (excessDb) => {
      const { plan, rows } = survey(12, (i) => excessDb + (i % 3) * 2, { farM: 33, sf: 7, packets: 50 });
      return (
        fit(
          plan,
          rows.map((row) => ({ ...row, lost: 50 })),
        ).extraLossDb - fit(plan, rows).extraLossDb
      );
    };
    expect(gainDb(60)).toBeGreaterThan(1);
    expect(gainDb(10)).toBe(0);
  });

  it("names a silent link that the plan still calls safe, and is not moved by it", () => {
    const { plan, rows } = survey(15, () => 5);
    const result = fit(plan, rows.with(2, { node: "N2", heard: false }));
    expect(result.extraLossDb).toBeCloseTo(5, 2);
    expect(result.warnings[0]).toMatchObject({
      code: "contradicted",
      message: expect.stringContaining("N2 to Barn"),
    });
  });

  describe("splits the spread", () => {
    const DEFAULTS = { siteDb: 8, placeDb: 6, fadingDb: 3 };
    const held = ({ lat, lon }, distanceM, excessDb) => ({
      at: { lat, lon, depthM: 0, antennaHeightM: 1.5 },
      rssiDbm: logDistanceDbm(distanceM) - excessDb,
    });

    it("into the offset's standard error, the scatter between places and that between packets", () => {
      const normal = normalStream(2);
      const { plan, rows } = survey(400, () => 5 + 4 * normal(), { packets: 200, spreadDb: 5 });
      const result = fit(plan, rows);
      expect(Math.abs(result.placeDb - 4)).toBeLessThan(0.4);
      expect(Math.abs(result.siteDb - 4 / 20)).toBeLessThan(0.02);
      expect(result.fadingDb).toBeCloseTo(5, 6);
      const { siteDb, placeDb, fadingDb } = result;
      expect(applied(plan, result).settings).toMatchObject({ siteDb, placeDb, fadingDb });
    });

    it("where each packet is a reading of its own", () => {
      const normal = normalStream(4);
      const { plan, rows } = survey(100, () => 4 * normal());
      const repeated = rows.flatMap((row) =>
        Array.from({ length: 6 }, () => ({ ...row, rssiDbm: row.rssiDbm + 5 * normal() })),
      );
      const { placeDb, fadingDb } = fit(plan, repeated);
      expect(Math.abs(placeDb - 4)).toBeLessThan(0.8);
      expect(Math.abs(fadingDb - 5)).toBeLessThan(0.4);
    });

    it("with a standard error that holds the true offset as often as it should", () => {
      const misses = Array.from({ length: 100 }, (_, seed) => {
        const normal = normalStream(seed);
        const { plan, rows } = survey(12, () => 7 + 6 * normal());
        const { extraLossDb, siteDb } = fit(plan, rows);
        return Math.abs(extraLossDb - 7) > 1.645 * siteDb;
      });
      expect(misses.filter(Boolean).length).toBeLessThan(20);
    });

    it("but not from few links; a pilot of six narrows only the offset", () => {
      const from = (count) => {
        const { plan, rows } = survey(count, () => 5);
        return fit(plan, rows);
      };
      expect(from(4)).toMatchObject(DEFAULTS);
      expect(from(6)).toMatchObject({ ...DEFAULTS, siteDb: expect.closeTo(6 / Math.sqrt(6), 6) });
    });

    it("and lowers the fading only after a long test", () => {
      const fadingAfter = (time) => {
        const steady = { packets: 100, spreadDb: 1, firstTime: "2026-05-01T08:00:00Z", time };
        const { plan, rows } = survey(20, (i) => i % 5, steady);
        return fit(plan, rows).fadingDb;
      };
      expect([fadingAfter("2026-05-01T18:00:00Z"), fadingAfter(null)]).toEqual([3, 3]);
      expect(fadingAfter("2026-05-20T08:00:00Z")).toBeCloseTo(1, 6);
    });

    it("from buried links alone", () => {
      const { plan, rows, places } = survey(6, () => 12);
      const raised = spiral(60).map(({ node, distanceM }) => held(node, distanceM, 0));
      expect(fit(plan, raised)).toMatchObject(DEFAULTS);
      const { extraLossDb, siteDb } = fit(plan, rows);
      expect(fit(plan, [...raised, ...rows])).toMatchObject({
        extraLossDb,
        siteDb,
        links: 60 + places.length,
      });
    });

    it("and takes the scatter between places out of an older calibration's fading", () => {
      const { plan, rows } = survey(12, () => 5, { settings: { fadingDb: 7, extraLossDb: 5 } });
      const calibration = {
        date: "2026-01-01",
        links: 12,
        extraLossDb: 5,
        fadingDb: 7,
        rmseBeforeDb: 9,
        rmseAfterDb: 7,
      };
      expect(fit(parsePlan({ ...plan, calibration }), rows).fadingDb).toBe(3);
    });
  });

  it("doubts a fit that makes every link more than 10 dB better", () => {
    const doubt = (excessDb) => {
      const { plan, rows } = survey(12, () => excessDb);
      return suspectGainDb(plan, fit(plan, rows));
    };
    expect([doubt(-9), doubt(15), doubt(-12)]).toEqual([null, null, expect.closeTo(12, 2)]);
  });

  it("warns of few links, and does not lower the fading for them", () => {
    const { plan, rows } = survey(4, () => 5, { settings: { fadingDb: 6 }, packets: 2, spreadDb: 0 });
    const result = fit(plan, rows);
    expect(result.fadingDb).toBe(6);
    expect(codes(result)).toEqual(["fewLinks", "lostPackets", "powerAssumed"]);
    expect(JSON.stringify(fit(plan, rows.slice(0, 1)).after)).not.toContain("null");
  });

  it("warns of a gateway whose noise deafens it", () => {
    const at = (rssiDbm) => survey(12, () => 0, { rssiDbm, snrDb: -5, sf: 9 });
    expect(codes(fit(at(-100).plan, at(-100).rows))).toContain("noisyGateway");
    expect(codes(fit(at(-116).plan, at(-116).rows))).not.toContain("noisyGateway");
  });

  it("says why it has nothing to fit", () => {
    const { plan } = survey(2, () => 0);
    expect(() => fit(plan, [])).toThrow("no measurements");
    expect(() => fit(plan, [{ node: "Gone", rssiDbm: -90 }])).toThrow("None of the measurements");
    expect(() => fit(plan, [{ node: "N0", heard: false }])).toThrow("No link was heard");
  });
});
