import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Identity } from "../../../sim/plan/uplink-log.ts";
import {
  LogBuilder,
  ONE_OF_SEVERAL,
  UNNAMED,
  type Reception,
} from "../../../sim/survey/health/log-builder.ts";
import { euiIn } from "../../../sim/survey/health/matcher.ts";
import { isPossibleRssi, isPossibleSnr } from "../../../sim/survey/packets.ts";
import type { Note } from "../reader.ts";
import { PayloadFields } from "./payload-fields.ts";
import type { StatedReception, StatedUplink, UplinkDataset } from "./uplink.ts";
import { numberIn, sfOfDataRate, textIn, timeIn } from "./values.ts";

const MAX_UPLINKS = 2_000_000;
const MAX_RECEPTIONS = 8_000_000;
const MAX_RADIOS = 100_000;
const MAX_RECEPTIONS_PER_UPLINK = 200;
const MAX_FAULTS = 10_000;
const MAX_COUNTER = 2 ** 32;

/** A fault of the whole log, which skipping a message does not get past. */
class LogTooLarge extends InputError {}

/** Checks a log's uplinks, whatever form they came in, and gathers them into a dataset. */
export class UplinkCollector {
  readonly notes: Note[];
  uplinks = 0;
  readonly #builder = new LogBuilder();
  readonly #fields = new PayloadFields();
  readonly #identities = new Map<string, Identity>();
  readonly #models = new Map<Identity, string>();
  readonly #byAddress = new Map<string, Identity>();
  readonly #withoutCounter: number[] = [];
  readonly #counts = { stated: 0, impossible: 0, relayed: 0 };

  constructor(notes: Note[] = []) {
    this.notes = notes;
  }

  /** Runs `read`, and turns what it refuses into a fault at `where`. */
  attempt(where: () => string, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LogTooLarge) throw error;
      this.fault(where(), error.message);
    }
  }

  fault(where: string, fault: string): void {
    if (this.notes.push({ where, fault, text: `Skipped: ${fault}.` }) > MAX_FAULTS)
      throw new LogTooLarge(
        `It has more than ${counted(MAX_FAULTS, "faulty message")}. At ${where}, ${fault}.`,
      );
  }

  add(stated: StatedUplink): void {
    if (stated.receptions.length > MAX_RECEPTIONS_PER_UPLINK)
      throw new InputError(`it lists more than ${MAX_RECEPTIONS_PER_UPLINK} gateways`);
    const device = this.#findDevice(stated);
    const counter = numberIn(stated.counter);
    const isCounted = Number.isInteger(counter) && counter >= 0 && counter < MAX_COUNTER;
    const row = this.#builder.add({
      device,
      timeMs: timeIn(stated.time),
      counter: isCounted ? counter : null,
      sf: readSf(stated),
      receptions: stated.receptions.map((each) => this.#readReception(each)),
    });
    if (isCounted) this.#counts.stated++;
    else if (stated.counter === undefined) this.#withoutCounter.push(row);
    if (stated.payload) this.#fields.add(row, stated.payload);
    if (typeof stated.model === "string") this.#models.set(device, stated.model);
    if (++this.uplinks > MAX_UPLINKS) throw tooMany(MAX_UPLINKS, "uplink");
    if (this.#builder.rows > MAX_RECEPTIONS) throw tooMany(MAX_RECEPTIONS, "reception");
  }

  finish(): UplinkDataset {
    const { stated, impossible, relayed } = this.#counts;
    const log = this.#builder.finish();
    // Both servers leave out a counter of zero, but a log that mostly lacks them had them taken out.
    if (stated > 0 && this.#withoutCounter.length <= 4 * stated)
      for (const row of this.#withoutCounter) log.columns.counter[row] = 0;
    const note = (count: number, text: string) =>
      count > 0 &&
      this.notes.push({ where: "", text: `${counted(count, "reception has", "receptions have")} ${text}` });
    note(impossible, "no possible RSSI and SNR. The frames count as received, with no signal level.");
    note(
      relayed,
      "the level of a relay's hop, not the node's. The frames count as received, with no signal level.",
    );
    const devices = log.devices.map((each) => (!each.eui && this.#byAddress.get(each.name!)) || each);
    const models = devices.map((each) => this.#models.get(each) ?? "");
    return { log: { ...log, devices }, fields: this.#fields.finish(), models };
  }

  #findDevice({ deviceName, devEui, devAddr }: StatedUplink): Identity {
    const device = this.#findIdentity(deviceName, devEui);
    const address = textIn(devAddr)?.toUpperCase();
    if (device && address && this.#byAddress.size < MAX_RADIOS) this.#byAddress.set(address, device);
    const found = device ?? this.#findIdentity(address, null);
    if (!found) throw new InputError("it names no device");
    return found;
  }

  #readReception(heard: StatedReception): Reception {
    const gateway =
      this.#findIdentity(heard.gatewayName, heard.gatewayEui) ?? (heard.ofSeveral ? ONE_OF_SEVERAL : UNNAMED);
    const rssiDbm = numberIn(heard.rssi);
    const snrDb = heard.snr === null ? null : numberIn(heard.snr);
    if (heard.relayed) this.#counts.relayed++;
    else if (isPossibleRssi(rssiDbm) && isPossibleSnr(snrDb ?? 0)) return { gateway, rssiDbm, snrDb };
    else this.#counts.impossible++;
    return { gateway, rssiDbm: null, snrDb: null };
  }

  /** The same object for the same radio. */
  #findIdentity(statedName: unknown, statedEui: unknown): Identity | null {
    const [name, euiText] = [textIn(statedName), textIn(statedEui)];
    if (name === null && euiText === null) return null;
    const key = `${name}\n${euiText}`;
    let identity = this.#identities.get(key);
    if (!identity) {
      if (this.#identities.size >= MAX_RADIOS) throw tooMany(MAX_RADIOS, "device");
      const isBase64 = euiText !== null && /^[\w+/-]{11}=$/.test(euiText);
      const digits = isBase64 ? Buffer.from(euiText, "base64").toString("hex") : euiText;
      const eui = euiIn(digits) ?? euiIn(name);
      this.#identities.set(key, (identity = { name: name ?? (eui ? null : euiText), eui }));
    }
    return identity;
  }
}

const tooMany = (limit: number, thing: string) =>
  new LogTooLarge(
    `It holds more than ${counted(limit, thing)}, which is the limit. Export a shorter period.`,
  );

function readSf(stated: StatedUplink): number | null {
  const sf = numberIn(stated.sf);
  if (Number.isInteger(sf) && sf >= 7 && sf <= 12) return sf;
  const frequencyHz = numberIn(stated.frequencyHz);
  if (!(frequencyHz > 4e8)) return null;
  // No other region sends its uplinks from 902 to 915 MHz.
  return sfOfDataRate(numberIn(stated.dataRate), frequencyHz > 902e6 && frequencyHz < 915e6);
}
