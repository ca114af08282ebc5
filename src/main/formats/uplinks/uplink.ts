import type { LogContent } from "../../../sim/survey/health/log-builder.ts";
import type { Json } from "../json.ts";
import type { PayloadField } from "./payload-fields.ts";

/** What a reader makes of a network server's log. */
export interface UplinkDataset {
  log: LogContent;
  /** The numbers in the decoded payloads. */
  fields: PayloadField[];
  /** For each of the log's devices, what the server knows of its make and model. */
  models: string[];
  /** The field that a table's heading marks as soil moisture. */
  moistureField?: string;
}

/** An uplink as a server's message states it, before any of its values is checked. */
export interface StatedUplink {
  deviceName: unknown;
  devEui: unknown;
  /** The session's address, which is all that a gateway's own log knows of a device. */
  devAddr: unknown;
  model?: unknown;
  time: unknown;
  /** Undefined where the message has a place for it and leaves it out, as both servers do with a zero. */
  counter: unknown;
  sf: unknown;
  dataRate?: unknown;
  frequencyHz?: unknown;
  receptions: StatedReception[];
  payload?: unknown;
}

export interface StatedReception {
  gatewayName: unknown;
  gatewayEui: unknown;
  rssi: unknown;
  snr: unknown;
  /** A relay passed the uplink on, so the level is not that of the node at the gateway. */
  relayed?: boolean;
  /** It is the best of several gateways' receptions, and does not say whose. */
  ofSeveral?: boolean;
}

/** One server's messages. */
export interface Server {
  /** Whether an object is one of its messages, and not something that wraps one. */
  recognises(message: Json): boolean;
  /** Null for another kind of event. `envelope` is the outermost object around the message, or itself. */
  read(message: Json, envelope: Json): StatedUplink | null;
}
