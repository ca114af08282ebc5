import type { Battery, Device, Settings } from "../plan/plan.ts";
import { ACK_BYTES, timeOnAirS } from "./airtime.ts";
import { emptyWindowS } from "./class-a.ts";
import { radioPlan, rx1Modulation } from "./radio-plan.ts";

const HOURS_PER_YEAR = 365.25 * 24;

const SX1262_TX_MA_FROM_MINUS_9_DBM = [
  24, 25.4, 26.7, 28, 30.6, 31.9, 33.2, 35.7, 38.2, 40.6, 42.9, 46.2, 48.2, 51.8, 54.1, 57, 60.3, 63.5, 67.1,
  70.5, 74.2, 78.4, 83.5, 89.3, 92.4, 94.5, 95.4, 97.5, 100.1, 103.8, 109.1, 117.9,
];

/**
 * The radio chip's own currents. SX1262: Semtech's LoRa Basics Modem, with the DC-DC converter and the
 * amplifier set up for 22 dBm. SX1276: its datasheet, on the RFO pin up to 13 dBm and on PA_BOOST above.
 */
const CURRENTS = {
  SX1262: {
    txDbm: SX1262_TX_MA_FROM_MINUS_9_DBM.map((_, i) => i - 9),
    txMa: SX1262_TX_MA_FROM_MINUS_9_DBM,
    rxMa: 4.6,
    sleepUa: 0.6,
  },
  SX1276: { txDbm: [7, 13, 17, 20], txMa: [20, 29, 87, 120], rxMa: 11.5, sleepUa: 0.2 },
};

/** Linear between the chip's figures. */
export function txCurrentMa(chip: Settings["nodeChip"], powerDbm: number): number {
  const { txDbm, txMa } = CURRENTS[chip];
  const above = txDbm.findIndex((dbm) => dbm >= powerDbm);
  if (above === 0) return txMa[0];
  if (above < 0) return txMa[txMa.length - 1];
  const part = (powerDbm - txDbm[above - 1]) / (txDbm[above] - txDbm[above - 1]);
  return txMa[above - 1] + part * (txMa[above] - txMa[above - 1]);
}

/** What a node's radio does for an average reading. */
export interface RadioUse {
  intervalS: number;
  sf: number;
  txDbm: number;
  airtimeS: number;
  uplinks: number;
  acksInRx1: number;
  acksInRx2: number;
}

/** Mean currents in µA. */
export interface CurrentDraw {
  sending: number;
  listening: number;
  sensor: number;
  sleep: number;
  selfDischarge: number;
}

/** Every uplink opens both windows, but for one that is acknowledged in the first. */
function listeningS(settings: Settings, { sf, uplinks, acksInRx1, acksInRx2 }: RadioUse): number {
  const rx1 = rx1Modulation(settings, sf);
  const { rx2 } = radioPlan(settings).region;
  return (
    acksInRx1 * timeOnAirS(rx1, ACK_BYTES, "4/5", false) +
    acksInRx2 * timeOnAirS(rx2, ACK_BYTES, "4/5", false) +
    (uplinks - acksInRx1) * emptyWindowS(rx1) +
    (uplinks - acksInRx1 - acksInRx2) * emptyWindowS(rx2)
  );
}

export function currentDraw(
  settings: Settings,
  use: RadioUse,
  device: Device,
  battery: Battery,
): CurrentDraw {
  const radio = CURRENTS[settings.nodeChip];
  const meanUa = (currentMa: number, forS: number) => (1000 * currentMa * forS) / use.intervalS;
  return {
    sending: meanUa(txCurrentMa(settings.nodeChip, use.txDbm), use.uplinks * use.airtimeS),
    listening: meanUa(radio.rxMa, listeningS(settings, use)),
    sensor: meanUa(device.sensorMa, device.sensorS),
    sleep: device.sleepUa + radio.sleepUa,
    selfDischarge: selfDischargeUa(battery),
  };
}

/** A fixed share of the rated capacity each year, as a current. */
export function selfDischargeUa(battery: Battery): number {
  return (1000 * battery.capacityMah * (battery.selfDischargePctPerYear / 100)) / HOURS_PER_YEAR;
}

export function totalUa(draw: CurrentDraw): number {
  return draw.sending + draw.listening + draw.sensor + draw.sleep + draw.selfDischarge;
}

/** Usable charge over mean current. Says nothing of cold, of passivation, or of a cell's shelf life. */
export function batteryYears(battery: Battery, draw: CurrentDraw): number {
  return (1000 * battery.capacityMah * (battery.usablePct / 100)) / totalUa(draw) / HOURS_PER_YEAR;
}
