import { writeFileSync } from "node:fs";
import Papa from "papaparse";
import type { Trace } from "../../../sim/network/trace.ts";
import { writeWholeWith } from "../../base/files.ts";

const HEADER =
  "run,kind,node,reading,attempt,start_s,end_s,frequency_mhz,sf,bandwidth_khz,gateway,rssi_dbm,copies,fate\n";
const CHUNK_CHARACTERS = 1 << 16;

/** Runs `work` with a trace that goes to a CSV file as it comes, so that a long one takes no memory. */
export function withTraceFile<Result>(path: string, work: (trace: Trace) => Result): Result {
  const cells = new Map<string, string>();
  function cell(name: string): string {
    if (!cells.has(name)) cells.set(name, Papa.unparse([[name]], { escapeFormulae: true }));
    return cells.get(name)!;
  }

  return writeWholeWith(path, (descriptor) => {
    let chunk = HEADER;
    const result = work((frame) => {
      chunk +=
        `${frame.run},${frame.kind},${cell(frame.node)},${frame.reading},${frame.attempt},` +
        `${frame.startS.toFixed(6)},${frame.endS.toFixed(6)},${Math.round(frame.frequencyMHz * 1e4) / 1e4},` +
        `${frame.sf},${frame.bandwidthKHz},${cell(frame.gateway ?? "")},${frame.rssiDbm?.toFixed(2) ?? ""},` +
        `${frame.copies},${frame.fate}\n`;
      if (chunk.length < CHUNK_CHARACTERS) return;
      writeFileSync(descriptor, chunk);
      chunk = "";
    });
    writeFileSync(descriptor, chunk);
    return result;
  });
}
