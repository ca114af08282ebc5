import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import iconv from "iconv-lite";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { readHead } from "../byte-file.ts";
import { isObject, type Json } from "../json.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { chooseEncoding } from "../text.ts";
import { chirpStack } from "./chirpstack.ts";
import { UplinkCollector } from "./collector.ts";
import { thingsStack } from "./things-stack.ts";
import { unpack } from "./values.ts";

const SERVERS = [thingsStack, chirpStack];
/** Where consoles, storage, queues and flow tools put the message, or a list of them. */
const WRAPPERS =
  "result data payload payloadJSON body content message uplinks events rows items records".split(" ");
const MAX_WRAPPERS = 6;

/** A log that is being read piece by piece, since it can be larger than any other text that is imported. */
export class ServerLog extends UplinkCollector {
  #messages = 0;
  #others = 0;
  #encoding = "";

  /** The file's text, in pieces. */
  async *readPieces(file: InputFile, context: ReadContext): AsyncGenerator<string> {
    const head = await readHead(file.path);
    // The head may stop inside a character.
    const whole = head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1);
    const { encoding, notes } = chooseEncoding(whole, context.encoding);
    this.#encoding = encoding;
    this.notes.push(...notes);
    const decoder = iconv.getDecoder(encoding);
    const { size } = await stat(file.path);
    let read = 0;
    for await (const chunk of createReadStream(file.path, { highWaterMark: 1 << 18 })) {
      yield decoder.write(chunk);
      context.progress((read += chunk.length) / size);
    }
  }

  /** Takes the messages in a value, however they are wrapped. `where` gets a message's number. */
  addMessages(value: unknown, where: (message: number) => string, envelope?: Json, depth = 0): void {
    if (depth > MAX_WRAPPERS) return;
    if (Array.isArray(value)) {
      for (const each of value) this.addMessages(each, where, undefined, depth + 1);
      return;
    }
    if (!isObject(value)) return;
    const server = SERVERS.find((each) => each.recognises(value));
    for (const key of server ? [] : WRAPPERS) {
      const inner = unpack(value[key]);
      if (typeof inner !== "object" || !inner) continue;
      const isEvent = envelope && ("identifiers" in envelope || !("name" in value));
      return this.addMessages(inner, where, isEvent ? envelope : value, depth + 1);
    }
    const number = ++this.#messages;
    const uplink = server?.read(value, envelope ?? value);
    if (!uplink) this.#others++;
    else
      this.attempt(
        () => where(number),
        () => this.add(uplink),
      );
  }

  addBrokenMessage(lines: string): void {
    this.fault(`message ${++this.#messages} (${lines})`, "it is cut off, or is not valid JSON");
  }

  toDataset(): Dataset<"uplinks"> {
    const { notes } = this;
    if (this.uplinks === 0) {
      const first = notes.find(({ fault }) => fault);
      throw new InputError(
        first
          ? `It holds no usable uplink. At ${first.where}, ${first.fault}.`
          : "It holds no uplink. Export whole uplink messages, with rx_metadata or rxInfo.",
      );
    }
    if (this.#others > 0)
      notes.push({ where: "", text: `Skipped ${counted(this.#others, "message")} with no uplink in it.` });
    return { type: "uplinks", ...this.finish(), encoding: this.#encoding, notes };
  }
}
