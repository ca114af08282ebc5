import { describe, expect, it } from "vitest";
import { timeOnAirS } from "../../../src/sim/lorawan/airtime.ts";
import { txCurrentMa } from "../../../src/sim/lorawan/energy.ts";
import { radioPlan } from "../../../src/sim/lorawan/radio-plan.ts";
import { REGIONS } from "../../../src/sim/lorawan/regions.ts";
import { sensitivityDbm } from "../../../src/sim/lorawan/sensitivity.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { referenceTable } from "../../support/shared.ts";

const table = (name) => referenceTable(`lorawan/${name}.csv`);
const numbers = (text) => text.split(" ").map(Number);
const radioOf = (settings) => radioPlan(parsePlan({ format: 1, settings }).settings);

describe("LoRaWAN reference tables", () => {
  it("gives the SX126x driver's time on air", () => {
    for (const row of table("time_on_air")) {
      const modulation = { sf: row.sf, bandwidthKHz: row.bandwidth_khz };
      const ms = 1000 * timeOnAirS(modulation, row.phy_bytes, row.coding_rate, row.crc === 1);
      expect(ms, JSON.stringify(row)).toBeCloseTo(row.ms, 6);
    }
  });

  it("gives each chip's sensitivity", () => {
    for (const row of table("sensitivity")) {
      const dbm = sensitivityDbm(row.chip, { sf: row.sf, bandwidthKHz: row.bandwidth_khz });
      expect(dbm, JSON.stringify(row)).toBeCloseTo(row.sensitivity_dbm, 9);
    }
  });

  it("gives each chip's transmit current", () => {
    for (const row of table("current_draw").filter(({ state }) => state === "tx"))
      expect(txCurrentMa(row.chip, row.tx_dbm)).toBeCloseTo(row.current_ma, 9);
  });

  it("has every region's channels, power and second window", () => {
    const rows = table("regions");
    expect(Object.keys(REGIONS).toSorted()).toEqual(rows.map(({ region }) => region).toSorted());
    for (const row of rows) {
      const region = REGIONS[row.region];
      const radio = radioOf({ region: row.region });
      const rx2 = table("region_datarates").find(
        (rate) => rate.region === row.region && rate.dr === row.rx2_dr,
      );
      expect(radio.channels.map(({ frequencyMHz }) => frequencyMHz)).toEqual(numbers(row.plan_uplink_mhz));
      expect(region.maxEirpDbm).toBe(row.max_eirp_dbm);
      expect(region.rx2).toEqual({ frequencyMHz: row.rx2_mhz, sf: rx2.sf, bandwidthKHz: rx2.bandwidth_khz });
      expect(radio.subBands[radio.channels[0].subBand].dutyCycle).toBe(
        row.duty_enforced ? row.duty_cycle : 1,
      );
      expect(Object.values(region.fixedChannelsMHz ?? {}).flat()).toEqual(
        row.rx1_mhz_rule === "same as uplink" ? [] : numbers(row.default_uplink_mhz),
      );
    }
  });

  it("has every uplink rate, with its payloads and its first window", () => {
    const rows = table("region_datarates");
    for (const region of Object.keys(REGIONS))
      for (const dwellLimit of [false, true]) {
        const own = rows.filter((row) => row.region === region);
        if (dwellLimit && own[0].max_payload_dwell === null) continue;
        const expected = own
          .filter(({ direction }) => direction !== "down")
          .map((row) => {
            const rx1 = own.find(({ dr }) => dr === row.rx1_dr);
            const payload = dwellLimit ? row.max_payload_dwell : row.max_payload;
            return [row.sf, row.bandwidth_khz, payload, rx1.sf, rx1.bandwidth_khz];
          })
          .filter(([, , payload]) => payload > 0);
        const actual = [125, 250, 500]
          .flatMap((bandwidthKHz) => radioOf({ region, dwellLimit, bandwidthKHz }).rates)
          .map(({ sf, bandwidthKHz, maxPayload, rx1 }) => [
            sf,
            bandwidthKHz,
            maxPayload,
            rx1.sf,
            rx1.bandwidthKHz,
          ]);
        expect(actual.toSorted(), `${region}, dwell ${dwellLimit}`).toEqual(expected.toSorted());
      }
  });

  it("has the sub-bands", () => {
    for (const row of table("region_subbands"))
      expect(REGIONS[row.region].subBands).toContainEqual({
        minMHz: row.min_mhz,
        maxMHz: row.max_mhz,
        dutyCycle: row.duty_enforced ? row.duty_cycle : 1,
        maxEirpDbm: row.max_eirp_dbm,
      });
  });
});
