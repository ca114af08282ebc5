import { z } from "zod";
import { REGION_NAMES } from "./settings.ts";
import { between, name, oneOf, optional, record, wholeBetween } from "./values.ts";

/** A kind of node: what it draws besides its radio, and what its maker states. Null is not known. */
export const deviceSchema = record({
  name,
  sleepUa: between(0, 100_000, "µA").default(5),
  /** Drawn for `sensorS` at each reading. */
  sensorMa: between(0, 5000, "mA").default(10),
  sensorS: between(0, 600, "s").default(0.5),
  /** Where its radio is made to be. */
  form: optional(oneOf(["buried", "stake", "post"])),
  /** The regions that it is made for, each with the most that it radiates there, in dBm EIRP. */
  regions: optional(z.partialRecord(z.enum(REGION_NAMES), optional(between(-30, 40, "dBm")))),
  payloadBytes: optional(wholeBetween(0, 255)),
  intervalS: optional(between(0.1, 31_622_400, "s")),
  /** The name of the battery that it comes with. */
  battery: optional(name),
});

/** A make of gateway. Null is not known. */
export const gatewayModelSchema = record({
  name,
  /** Of the antenna that it comes with. */
  gainDbi: optional(between(-40, 30, "dBi")),
  maxTxDbm: optional(between(-30, 40, "dBm")),
  /** What it usually draws. */
  powerW: optional(between(0, 1000, "W")),
});

export const batterySchema = record({
  name,
  capacityMah: between(1, 1_000_000, "mAh"),
  /** The share of the rated capacity that the node can draw before it stops. */
  usablePct: between(1, 100, "%").default(80),
  selfDischargePctPerYear: between(0, 100, "%").default(1),
});

export type Device = z.output<typeof deviceSchema>;
export type GatewayModel = z.output<typeof gatewayModelSchema>;
export type Battery = z.output<typeof batterySchema>;
