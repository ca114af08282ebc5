import type { Reader } from "../reader.ts";
import { headText } from "../text.ts";
import { JsonRecords } from "../uplinks/json-records.ts";
import { ServerLog } from "../uplinks/server-log.ts";

const LOG_KEY =
  /(?<!["\\])"(?:uplink_message|end_device_ids|rx_metadata|rxInfo|rx_info|deviceInfo|devEUI":.*"fCnt)"\s*:|"name"\s*:\s*"[ang]s\.up\./;
/** A message that another holds as text. */
const PACKED_LOG_KEY =
  /"(?:body|content|payload|payloadJSON|message)"\s*:\s*"\{.*\\"(?:rxInfo|rx_info|uplink_message)\\"/;

export const reader: Reader = {
  formatName: "uplink logs of The Things Stack and ChirpStack",

  recognises(_fileName, head) {
    const text = headText(head);
    const isLog = LOG_KEY.test(text) || PACKED_LOG_KEY.test(text);
    return isLog && !/"type"\s*:\s*"FeatureCollection"/.test(text) ? 3 : 0;
  },

  async read(file, context) {
    const log = new ServerLog();
    const records = new JsonRecords((json, line, value) => {
      if (value !== undefined)
        return log.addMessages(value, (message) => `message ${message} (line ${line})`);
      const last = line + json.trimEnd().split("\n").length - 1;
      log.addBrokenMessage(last > line ? `lines ${line}–${last}` : `line ${line}`);
    });
    for await (const piece of log.readPieces(file, context)) records.push(piece);
    if (!records.end()) log.fault("the end", "its list is not closed, so it was probably cut off");
    return [log.toDataset()];
  },
};
