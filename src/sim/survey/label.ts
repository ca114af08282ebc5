// The label on a device: LoRa Alliance TR005 as a QR code, or a bare DevEUI.
import { InputError } from "../base/errors.ts";
import { eui } from "../plan/schema/values.ts";

/** TR005, then its two drafts. Each has the JoinEUI first. */
const LABELS = [
  /^LW:D0:([\dA-F]{16}):([\dA-F]{16}):[\dA-F]{8}(?::|$)/i,
  /^URN:LW:DP:([\dA-F]{16}):([\dA-F]{16}):[\dA-F]{8}(?::|$)/i,
  /^URN:DEV:LW:([\dA-F]{16})_([\dA-F]{16})_[\dA-F]{8}(?:_|$)/i,
];

/** The EUIs on a label. Its owner token is dropped, and no message repeats the text, which may hold one. */
export function parseDeviceLabel(typed: string): { devEui: string; joinEui: string | null } {
  const text = typed.trim();
  const label = LABELS.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!label && /^(?:LW|URN):/i.test(text))
    throw new InputError("That label is incomplete, or not a LoRaWAN device's. Scan it again.");
  const checksum = label && /^(LW:.*):C([\dA-F]{4})$/.exec(text);
  if (checksum && crc16(checksum[1]) !== parseInt(checksum[2], 16))
    throw new InputError("That label's checksum is wrong. Scan it again, or type the DevEUI.");
  const devEui = eui.safeParse(label?.[2] ?? text).data;
  if (!devEui) throw new InputError("A DevEUI has 16 hex digits. Type it, or scan the device's QR code.");
  if (/^0+$/.test(devEui)) throw new InputError("A DevEUI of zeros is no device's.");
  return { devEui, joinEui: label?.[1].toUpperCase() ?? null };
}

/** CRC-16/MODBUS. */
function crc16(text: string): number {
  let crc = 0xffff;
  for (let i = 0; i < text.length; i++) {
    crc ^= text.charCodeAt(i);
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}
