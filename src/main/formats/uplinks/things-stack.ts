import type { Json } from "../json.ts";
import type { Server, StatedReception } from "./uplink.ts";
import { objectIn, objectsIn, readFrameHeader } from "./values.ts";

/**
 * The Things Stack 3: the application's uplink messages (webhooks, MQTT, storage), and the console's events
 * from the application, network and gateway servers.
 */
export const thingsStack: Server = {
  recognises: (message) =>
    "uplink_message" in message || "uplink_normalized" in message || "rx_metadata" in message,

  read(message, envelope) {
    const body = objectIn(message.uplink_message ?? message.uplink_normalized ?? message);
    const frame = objectIn(body.payload);
    const isJoin = "join_request_payload" in frame || /\b(?:re)?join\b/.test(eventName(envelope));
    const raw =
      typeof body.raw_payload === "string" && !body.payload ? readFrameHeader(body.raw_payload) : undefined;
    if (message.simulated === true || isJoin || raw === null) return null;

    const identifiers = objectsIn(envelope.identifiers).find((each) => each.device_ids);
    const ids = objectIn(message.end_device_ids ?? identifiers?.device_ids ?? message);
    const mac = objectIn(frame.mac_payload);
    const header = objectIn(mac.f_hdr);
    const hasCounter = body !== message || "f_hdr" in mac;
    const settings = objectIn(body.settings);
    return {
      deviceName: ids.device_id,
      devEui: ids.dev_eui,
      devAddr: ids.dev_addr ?? header.dev_addr ?? raw?.devAddr,
      model: objectIn(body.version_ids).model_id,
      time: message.received_at ?? body.received_at ?? envelope.time ?? settings.time,
      counter: body.f_cnt ?? mac.full_f_cnt ?? header.f_cnt ?? raw?.fCnt ?? (hasCounter ? undefined : null),
      sf: objectIn(objectIn(settings.data_rate).lora).spreading_factor,
      dataRate: settings.data_rate_index,
      frequencyHz: settings.frequency,
      receptions: objectsIn(body.rx_metadata).map(readReception),
      payload: body.decoded_payload ?? body.normalized_payload,
    };
  },
};

const eventName = ({ name }: Json) => (typeof name === "string" ? name : "");

function readReception(heard: Json): StatedReception {
  // Through Packet Broker, `gateway_ids` names the broker and not the gateway.
  const broker = objectIn(heard.packet_broker);
  const isForwarded = Boolean(broker.forwarder_gateway_id ?? broker.forwarder_gateway_eui);
  const ids = objectIn(heard.gateway_ids);
  return {
    gatewayName: isForwarded ? broker.forwarder_gateway_id : ids.gateway_id,
    gatewayEui: isForwarded ? broker.forwarder_gateway_eui : ids.eui,
    rssi: heard.channel_rssi ?? heard.rssi,
    snr: heard.snr === undefined ? 0 : heard.snr,
    relayed: Boolean(heard.relay),
  };
}
