import { isObject, type Json } from "../json.ts";
import type { Server } from "./uplink.ts";
import { objectIn, objectsIn, readFrameHeader, timeIn, unpack } from "./values.ts";

const DEVICE_KEYS = ["deviceInfo", "device_info", "devEUI", "devEui", "dev_eui"];
const RECEPTION_KEYS = ["rxInfo", "rx_info", "uplinkMetaData"];
const FRAME_KEYS = ["fCnt", "f_cnt", "fPort", "f_port", "data", "object", "objectJSON"];
/** Acknowledgements, errors and integrations' events have counters or payloads too. */
const OTHER_EVENT_KEYS = ["acknowledged", "error", "integrationName", "gatewayID", "downlinkId", "location"];
const OTHER_EVENT = /(?:^|\/)(?:join|status|ack|txack|error|log|location|integration)$/;

const hasAny = (message: Json, keys: string[]) => keys.some((key) => key in message);

/** ChirpStack 3 and 4: integrations' events, the console's events and LoRaWAN frames, and database rows. */
export const chirpStack: Server = {
  recognises: (message) =>
    hasAny(message, RECEPTION_KEYS) ||
    (hasAny(message, DEVICE_KEYS) && hasAny(message, FRAME_KEYS) && !isObject(unpack(message.data))),

  read(message, envelope) {
    const stated = message.phyPayload ?? message.phy_payload;
    const frame = objectIn(stated);
    // A gateway's own event holds the frame undecoded.
    const header: Json | null =
      typeof stated === "string" && !frame.mhdr
        ? readFrameHeader(stated)
        : objectIn(objectIn(frame.macPayload ?? frame.payload).fhdr);
    if (!header || !isUplink(message, envelope, frame)) return null;

    const ids = objectIn(message.deviceInfo ?? message.device_info ?? message);
    const radio = objectIn(message.uplinkMetaData ?? message);
    const heardBy = objectsIn(radio.rxInfo ?? radio.rx_info);
    const sent = objectIn(radio.txInfo ?? radio.tx_info);
    const lora = objectIn(
      objectIn(sent.modulation).lora ?? sent.loRaModulationInfo ?? sent.loraModulationInfo ?? sent.dataRate,
    );
    const relayed = Boolean(message.relayRxInfo ?? message.relay_rx_info);
    return {
      deviceName: ids.deviceName ?? ids.device_name,
      devEui: ids.devEui ?? ids.devEUI ?? ids.dev_eui,
      devAddr: message.devAddr ?? message.dev_addr ?? header.devAddr ?? header.devaddr,
      model: ids.deviceProfileName ?? ids.device_profile_name,
      time: findTime(message, envelope, heardBy),
      counter: message.fCnt ?? message.f_cnt ?? header.fCnt ?? header.f_cnt,
      sf: relayed ? null : (lora.spreadingFactor ?? lora.spreading_factor ?? lora.spreadFactor),
      dataRate: relayed ? null : (sent.dr ?? message.dr),
      frequencyHz: sent.frequency ?? message.frequency,
      receptions: heardBy.map((heard) => ({
        gatewayName: heard.name,
        gatewayEui: heard.gatewayId ?? heard.gatewayID ?? heard.gateway_id ?? heard.mac,
        rssi: heard.rssi,
        snr: heard.snr === null ? null : (heard.snr ?? heard.loRaSNR ?? heard.loraSNR ?? heard.lora_snr ?? 0),
        relayed: relayed || "relay_id" in objectIn(heard.metadata),
      })),
      payload: message.object ?? message.objectJSON,
    };
  },
};

function isUplink(message: Json, envelope: Json, frame: Json): boolean {
  if (frame.mhdr) {
    const { mType, m_type, f_type } = objectIn(frame.mhdr);
    return /DataUp$/i.test(String(mType ?? m_type ?? f_type));
  }
  const event = envelope.type ?? envelope.event ?? envelope.description ?? envelope.topic ?? envelope._topic;
  if (typeof event === "string" && OTHER_EVENT.test(event)) return false;
  if (!hasAny(message, RECEPTION_KEYS)) return !hasAny(message, OTHER_EVENT_KEYS);
  // Version 3's join event has receptions, and no frame.
  return hasAny(message, FRAME_KEYS) || !("devAddr" in message) || "deviceInfo" in message;
}

/** The server's own time goes before that of the program that saved the event, and that before a gateway's. */
function findTime(message: Json, envelope: Json, heardBy: Json[]): number | null {
  for (const source of [message, envelope])
    for (const key of [
      "time",
      "publishedAt",
      "received_at",
      "receivedAt",
      "_date",
      "timestamp",
      "_timestamp",
    ]) {
      const timeMs = key in source ? timeIn(source[key]) : null;
      if (timeMs !== null) return timeMs;
    }
  for (const { nsTime, time, gwTime } of heardBy) {
    const timeMs = timeIn(nsTime ?? time ?? gwTime);
    if (timeMs !== null) return timeMs;
  }
  return null;
}
