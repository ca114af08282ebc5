import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import iconv from "iconv-lite";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { readHead } from "../byte-file.ts";
import type { Note, Reader } from "../reader.ts";
import { chooseEncoding, headText } from "../text.ts";
import { JsonRecords } from "../uplinks/json-records.ts";
import { MessageReader, messagesIn } from "../uplinks/messages.ts";
import type { Uplink } from "../uplinks/uplink.ts";

const MAX_UPLINKS = 2_000_000;
const MAX_FAULTS = 10_000;
const LOG_KEY = /(?<!["\\])"(?:uplink_message|end_device_ids|rxInfo|deviceInfo)"\s*:/;

/** It reads piece by piece, since a season's log can be larger than any other text that is imported. */
export const reader: Reader = {
  formatName: "uplink logs of The Things Stack and ChirpStack",

  recognises(_fileName, head) {
    const text = headText(head);
    return LOG_KEY.test(text) && !/"type"\s*:\s*"FeatureCollection"/.test(text) ? 3 : 0;
  },

  async read(file, context) {
    const head = await readHead(file.path);
    // The head may stop inside a character.
    const whole = head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1);
    const { encoding, notes } = chooseEncoding(whole, context.encoding);
    const log = new Log(notes);
    const records = new JsonRecords((json, line) => log.add(json, line));
    const decoder = iconv.getDecoder(encoding);
    const { size } = await stat(file.path);
    let read = 0;
    for await (const chunk of createReadStream(file.path, { highWaterMark: 1 << 20 })) {
      records.push(decoder.write(chunk));
      context.progress((read += chunk.length) / size);
    }
    if (!records.end()) log.fault("the end", "its list is not closed, so it was probably cut off");

    const { uplinks, others } = log;
    if (uplinks.length === 0) {
      const first = notes.find(({ fault }) => fault);
      throw new InputError(
        first
          ? `It holds no usable uplink. At ${first.where}, ${first.fault}.`
          : "It holds no uplink with a gateway's RSSI. Export whole uplink messages, with rx_metadata or rxInfo.",
      );
    }
    if (others > 0)
      notes.push({ where: "", text: `Skipped ${counted(others, "message")} with no measured uplink in it.` });
    return [{ type: "uplinks", uplinks, encoding, notes }];
  },
};

class Log {
  readonly uplinks: Uplink[] = [];
  others = 0;
  readonly #notes: Note[];
  readonly #messages = new MessageReader();
  #count = 0;

  constructor(notes: Note[]) {
    this.#notes = notes;
  }

  add(json: string, line: number): void {
    let value: unknown;
    try {
      value = JSON.parse(json);
    } catch {
      const last = line + json.trimEnd().split("\n").length - 1;
      const lines = last > line ? `lines ${line}–${last}` : `line ${line}`;
      return this.fault(`message ${++this.#count} (${lines})`, "it is cut off, or is not valid JSON");
    }
    for (const message of messagesIn(value)) {
      const where = `message ${++this.#count} (line ${line})`;
      try {
        const uplink = this.#messages.uplink(message);
        if (uplink) this.uplinks.push(uplink);
        else this.others++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.fault(where, error.message);
      }
    }
    if (this.uplinks.length > MAX_UPLINKS)
      throw new InputError(
        `It holds more than ${counted(MAX_UPLINKS, "uplink")}, which is the limit. Export a shorter period.`,
      );
  }

  fault(where: string, fault: string): void {
    if (this.#notes.push({ where, fault, text: `Skipped: ${fault}.` }) > MAX_FAULTS)
      throw new InputError(
        `It has more than ${counted(MAX_FAULTS, "faulty message")}. At ${where}, ${fault}.`,
      );
  }
}
