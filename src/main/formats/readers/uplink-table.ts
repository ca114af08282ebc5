import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { InputError } from "../../../sim/base/errors.ts";
import { isPossibleRssi } from "../../../sim/survey/packets.ts";
import { readHead } from "../byte-file.ts";
import { LIMITS } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { headText } from "../text.ts";
import { ServerLog } from "../uplinks/server-log.ts";
import type { StatedUplink } from "../uplinks/uplink.ts";
import { numberIn } from "../uplinks/values.ts";
import { reader as delimited } from "./delimited.ts";

const SEPARATORS = ["\t", ";", "|", ","];
const MESSAGE_IN_CELL = /""(?:rxInfo|uplink_message)""/;

/** The headings of a plain log, in lower case and without punctuation. */
const PLAIN = {
  devEui: /^(?:dev|device)eui$/,
  deviceName: /^(?:device|node)(?:name|id)?$/,
  time: /^(?:time|timestamp|datetime|receivedat)(?:utc)?$/,
  counter: /^(?:fcnt(?:up)?|fcount|framecount(?:er)?|counter)$/,
  sf: /^(?:sf|spreadingfactor)$/,
  gateway: /^(?:gateway|gw|gtw)(?:name|id|eui|addr|mac)?$/,
  gateways: /^(?:gateways|gatewaycount|numgateways)$/,
  rssi: /^(?:channel)?rssi(?:dbm)?$/,
  snr: /^(?:lora)?snr(?:db)?$/,
};
type PlainKey = keyof typeof PLAIN;

function readHeader(text: string) {
  const line = text
    .trimStart()
    .slice(0, 8192)
    .split(/[\r\n]/, 1)[0];
  const separator = SEPARATORS.find((each) => line.includes(each)) ?? ",";
  const headings = line.split(separator).map((each) => each.replaceAll('"', "").trim());
  const keys = headings.map((each) => each.toLowerCase().replace(/[^a-z]/g, ""));
  const entries = Object.entries(PLAIN).map(([key, names]) => [
    key,
    keys.findIndex((each) => names.test(each)),
  ]);
  const at = Object.fromEntries(entries) as Record<PlainKey, number>;
  const hasReceptions = keys.includes("rxinfo") || keys.includes("rxmetadata");
  return {
    separator,
    headings,
    at,
    hasReceptions,
    holdsMessages: !/[{[]/.test(line) && (hasReceptions || MESSAGE_IN_CELL.test(text)),
    isPlain: Math.max(at.devEui, at.deviceName) >= 0 && at.rssi >= 0 && Math.max(at.time, at.counter) >= 0,
  };
}

/** Logs as CSV: a database's rows with JSON in their cells, and plain logs too long to be read as other tables are. */
export const reader: Reader = {
  formatName: "uplink logs as CSV",

  recognises(fileName, head) {
    if (delimited.recognises(fileName, head) === 0) return 0;
    const { holdsMessages, isPlain } = readHeader(headText(head));
    return holdsMessages || isPlain ? 3 : 0;
  },

  async read(file, context) {
    const { separator, headings, at, hasReceptions, holdsMessages } = readHeader(
      headText(await readHead(file.path)),
    );
    if (!holdsMessages && !(await isLong(file.path))) return delimited.read(file, context);

    const log = new ServerLog();
    const keys = headings.map((each) => each.toLowerCase());
    const others = [...headings.entries()].filter(([i]) => !Object.values(at).includes(i));
    let number = 0;
    const where = () => `row ${number}`;
    const take = (cells: string[]) => {
      if (++number === 1 || cells.length === 1) return;
      if (cells.length !== headings.length) log.fault(where(), "it has more or fewer cells than the header");
      else if (!holdsMessages) log.attempt(where, () => log.add(readPlainRow(cells, at, others)));
      else if (hasReceptions)
        log.addMessages(Object.fromEntries(keys.map((key, i) => [key, cells[i]])), where);
      else log.addMessages({ body: cells.find((cell) => /"(?:rxInfo|uplink_message)"/.test(cell)) }, where);
    };
    const { default: Papa } = await import("papaparse");
    await new Promise((complete, error) =>
      Papa.parse<string[]>(Readable.from(log.readPieces(file, context)), {
        delimiter: separator,
        chunk: ({ data }) => data.forEach(take),
        complete,
        error,
      }),
    );
    return [log.toDataset()];
  },
};

/** Whether it has more rows than another table may. */
async function isLong(path: string): Promise<boolean> {
  let lines = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>)
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1))
      if (++lines > LIMITS.features + 1) return true;
  return false;
}

function readPlainRow(
  cells: string[],
  at: Record<PlainKey, number>,
  others: [number, string][],
): StatedUplink {
  const cell = (key: PlainKey) => cells[at[key]]?.trim() || null;
  if (cell("counter") === null && !isPossibleRssi(numberIn(cell("rssi"))))
    throw new InputError("it has neither a frame counter nor a possible RSSI");
  const ofSeveral = numberIn(cell("gateways")) > 1;
  return {
    deviceName: cell("deviceName"),
    devEui: cell("devEui"),
    devAddr: null,
    time: cell("time"),
    counter: cell("counter"),
    sf: cell("sf")?.replace(/^sf|bw\d+$/gi, ""),
    receptions: [
      { gatewayName: cell("gateway"), gatewayEui: null, rssi: cell("rssi"), snr: cell("snr"), ofSeveral },
    ],
    payload: others.length > 0 && Object.fromEntries(others.map(([i, heading]) => [heading, cells[i]])),
  };
}
