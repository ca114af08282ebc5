import { InputError } from "../../../sim/base/errors.ts";
import { shown } from "../../../sim/plan/schema/values.ts";
import { isObject, type Json } from "../json.ts";
import type { Identity, Reception, Uplink } from "./uplink.ts";

const NOTHING: Json = {};
const MAX_WRAPPERS = 4;

const object = (value: unknown) => (isObject(value) ? value : NOTHING);
const text = (value: unknown) => (typeof value === "string" ? value.trim().slice(0, 200) || null : null);
/** NaN for what is no number. Some exports put numbers in quotes. */
const numberIn = (value: unknown) => (typeof value === "number" ? value : Number(text(value) ?? NaN));

/** The messages in a record, which may wrap them in `result` (stored uplinks) or `data` (console events). */
export function messagesIn(value: unknown, depth = 0): Json[] {
  if (depth > MAX_WRAPPERS) return [];
  if (Array.isArray(value)) return value.flatMap((each) => messagesIn(each, depth + 1));
  if (!isObject(value)) return [];
  if ("uplink_message" in value || "rxInfo" in value) return [value];
  const inner = [value.result, value.data, value.uplinks].find((each) => typeof each === "object" && each);
  return inner ? messagesIn(inner, depth + 1) : [value];
}

/** Reads the uplink messages of The Things Stack 3, and the uplink events of ChirpStack 3 and 4. */
export class MessageReader {
  readonly #identities = new Map<string, Identity>();

  /** Null for another kind of event, or an uplink that no gateway measured. A faulty one throws. */
  uplink(message: Json): Uplink | null {
    if (message.simulated === true) return null;
    const isThingsStack = "uplink_message" in message;
    const body = isThingsStack ? object(message.uplink_message) : message;
    const heardBy = body.rx_metadata ?? body.rxInfo;
    const receptions = Array.isArray(heardBy) ? heardBy.flatMap((each) => this.#reception(object(each))) : [];
    if (receptions.length === 0) return null;

    const ids = object(message.end_device_ids ?? message.deviceInfo ?? message);
    const device = this.#identity(ids.device_id ?? ids.deviceName, ids.dev_eui ?? ids.devEui ?? ids.devEUI);
    if (!device) throw new InputError("it names no device");
    const sent = object(body.txInfo);
    const lora = object(
      object(object(body.settings).data_rate).lora ?? object(sent.modulation).lora ?? sent.loRaModulationInfo,
    );
    const sf = numberIn(lora.spreading_factor ?? lora.spreadingFactor);
    const frameCount = numberIn(body.f_cnt ?? body.fCnt);
    return {
      device,
      time: text(message.received_at ?? body.received_at ?? message.time ?? message.publishedAt),
      // Both servers leave out a number that is zero.
      frameCount: Number.isSafeInteger(frameCount) ? frameCount : 0,
      sf: Number.isInteger(sf) && sf >= 7 && sf <= 12 ? sf : null,
      receptions,
    };
  }

  #reception(heard: Json): Reception[] {
    const rssi = heard.channel_rssi ?? heard.rssi;
    if (rssi === undefined || rssi === null) return [];
    const ids = object(heard.gateway_ids);
    // Through Packet Broker, `gateway_ids` names the broker and not the gateway.
    const broker = object(heard.packet_broker);
    const gateway =
      this.#identity(broker.forwarder_gateway_id, broker.forwarder_gateway_eui) ??
      this.#identity(ids.gateway_id ?? heard.name, ids.eui ?? heard.gatewayId ?? heard.gatewayID);
    if (!gateway) throw new InputError("it names no gateway");
    const snr = "snr" in heard ? heard.snr : heard.loRaSNR;
    const snrDb = snr === null ? null : within(snr ?? 0, -40, 40, "SNR");
    return [{ gateway, rssiDbm: within(rssi, -170, 20, "RSSI"), snrDb }];
  }

  /** The same object for the same device, so that a long log stays small. */
  #identity(statedName: unknown, statedEui: unknown): Identity | null {
    const [name, euiText] = [text(statedName), text(statedEui)];
    if (name === null && euiText === null) return null;
    const key = `${name}\n${euiText}`;
    if (!this.#identities.has(key)) {
      const isBase64 = euiText !== null && /^[\w+/-]{11}=$/.test(euiText);
      const digits = isBase64 ? Buffer.from(euiText, "base64").toString("hex") : euiText;
      const eui = euiIn(digits) ?? euiIn(name);
      this.#identities.set(key, { name: name ?? (eui ? null : euiText), eui });
    }
    return this.#identities.get(key)!;
  }
}

/** The EUI that a text spells, as in "eui-a84041ffff24a438" or "A8:40:41:…". */
export function euiIn(spelt: string | null): string | null {
  const digits = spelt?.replace(/^eui-|^0x|[\s:-]/gi, "").toUpperCase() ?? "";
  return /^[\dA-F]{16}$/.test(digits) ? digits : null;
}

function within(stated: unknown, min: number, max: number, what: string): number {
  const value = numberIn(stated);
  if (value >= min && value <= max) return value;
  const given = typeof stated === "object" ? "a list or an object" : shown(stated);
  throw new InputError(`its ${what} must be a number from ${min} to ${max}, not ${given}`);
}
