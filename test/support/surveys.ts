import { uniformStream } from "../../src/sim/base/random.ts";
import { destination, type LatLon } from "../../src/sim/geo/geodesy.ts";

export const BARN = { name: "Barn", lat: 46.78, lon: -117.08, eui: "A84041FFFF000001" };

export function normalStream(seed: number) {
  const uniform = uniformStream(seed, "normal");
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** Nodes N0, N1, … on a spiral about the barn, evenly spaced in the logarithm of their distance. */
export function spiral(count: number, nearM = 30, farM = 300) {
  return Array.from({ length: count }, (_, i) => {
    const distanceM = nearM * (farM / nearM) ** (i / Math.max(1, count - 1));
    return { node: { name: `N${i}`, ...destination(BARN, 137.5 * i, distanceM) }, distanceM };
  });
}

/** A plan whose signal has a closed form, `logDistanceDbm`. */
export const logDistancePlan = (places: ReturnType<typeof spiral>, settings = {}) => ({
  format: 1,
  settings: { linkModel: "logdistance", logDistance: { lossAt1mDb: 40, exponent: 3 }, ...settings },
  gateways: [BARN],
  nodes: places.map(({ node }) => node),
});

/** 20 dBm into a gateway antenna of 3 dBi. */
export const logDistanceDbm = (distanceM: number) => 23 - 40 - 30 * Math.log10(distanceM);

const timeOf = (count: number) => new Date(Date.UTC(2026, 4, 1) + 600_000 * count).toISOString();

export interface Frame {
  id?: string;
  eui?: string;
  count?: number;
  sf?: number;
  heardBy: [gatewayId: string, eui: string, rssiDbm: number, snrDb: number][];
}

export const thingsStackUplink = ({ id = "n0", eui, count = 1, sf = 9, heardBy }: Frame) => ({
  end_device_ids: { device_id: id, dev_eui: eui },
  received_at: timeOf(count),
  uplink_message: {
    f_cnt: count || undefined,
    decoded_payload: { text: 'a "quoted" } and a \\' },
    rx_metadata: heardBy.map(([gatewayId, gatewayEui, rssi, snr]) => ({
      gateway_ids: { gateway_id: gatewayId, eui: gatewayEui },
      rssi,
      channel_rssi: rssi,
      snr: snr || undefined,
    })),
    settings: { data_rate: { lora: { bandwidth: 125_000, spreading_factor: sf } } },
  },
});

export const chirpStackUplink = ({ id = "n0", eui, count = 1, sf = 9, heardBy }: Frame) => ({
  time: timeOf(count),
  deviceInfo: { deviceName: id, devEui: eui?.toLowerCase() },
  fCnt: count,
  data: "AAUE",
  rxInfo: heardBy.map(([, gatewayEui, rssi, snr]) => ({ gatewayId: gatewayEui.toLowerCase(), rssi, snr })),
  txInfo: { modulation: { lora: { bandwidth: 125_000, spreadingFactor: sf } } },
});

export const jsonLines = (values: unknown[]) => values.map((value) => `${JSON.stringify(value)}\n`).join("");

/** An NMEA sentence with its checksum. */
export function sentence(body: string) {
  const bits = Buffer.from(body).reduce((sum, byte) => sum ^ byte, 0);
  return `$${body}*${bits.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
}

export function ggaAt({ lat, lon }: LatLon) {
  const angle = (degrees: number, digits: number, letters: string) => {
    const whole = Math.floor(Math.abs(degrees));
    const minutes = (60 * (Math.abs(degrees) - whole)).toFixed(6).padStart(9, "0");
    return `${String(whole).padStart(digits, "0")}${minutes},${letters[Number(degrees < 0)]}`;
  };
  return sentence(`GNGGA,101500.00,${angle(lat, 2, "NS")},${angle(lon, 3, "EW")},1,11,0.8,790.0,M,-18.0,M,,`);
}

/** The text with a few seeded slips: a character changed, a stretch dropped or doubled, or the end cut off. */
export function mutated(text: string, seed: number) {
  const uniform = uniformStream(seed, "mutation");
  const pick = (count: number) => Math.floor(uniform() * count);
  const letters = [...'{}[]",;:\\\n-.09e*$é\0', "null", "1e999", "[]"];
  for (let slips = 1 + pick(3); slips > 0; slips--) {
    const at = pick(text.length);
    const [before, stretch] = [text.slice(0, at), 1 + pick(20)];
    text = [
      before + letters[pick(letters.length)] + text.slice(at + 1),
      before + letters[pick(letters.length)] + text.slice(at),
      before + text.slice(at + stretch),
      text.slice(0, at + stretch) + text.slice(at),
      before || " ",
    ][pick(5)];
  }
  return text;
}
