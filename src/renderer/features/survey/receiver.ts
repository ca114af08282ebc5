import { messageOf } from "../../../sim/base/errors.ts";
import { NmeaReader } from "./nmea.ts";
import { useSurveyor } from "./position.ts";

/** The part of Web Serial that is used here. */
interface SerialPort {
  readable: ReadableStream<Uint8Array> | null;
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

const serial = (navigator as { serial?: { requestPort(): Promise<SerialPort> } }).serial;

export const canUseReceiver = serial !== undefined;

const BAUD_RATES = [9600, 4800, 38_400, 115_200, 19_200, 57_600];
/** Receivers report once a second. */
const PATIENCE_MS = 3000;

let session: AbortController | undefined;

export function disconnectReceiver(): void {
  session?.abort();
}

/** Asks for a port, finds its speed, and follows it until it is disconnected or unplugged. */
export async function connectReceiver(): Promise<void> {
  const port = await serial!.requestPort().catch((error: Error) => {
    if (error.name !== "NotFoundError") useSurveyor.setState({ error: error.message });
  });
  if (!port) return;
  const { signal } = (session = new AbortController());
  useSurveyor.setState({ receiver: "listening", pasted: null, error: null });
  const error = await follow(port, signal).catch(
    (cause) => `The port cannot be opened. Another program may be using it. (${messageOf(cause)})`,
  );
  useSurveyor.setState({ receiver: "off", fix: null, error: signal.aborted ? null : error });
}

/** Gives the reason why it ended. */
async function follow(port: SerialPort, signal: AbortSignal): Promise<string> {
  for (const baudRate of BAUD_RATES) {
    if (signal.aborted) break;
    await port.open({ baudRate });
    const spoke = await listen(port, signal);
    await port.close().catch(() => {});
    if (spoke) return "The GPS receiver was disconnected.";
  }
  return "No GPS receiver answers on that port. Check that it is on, and set to send NMEA.";
}

/** False if no position sentence came in time, as at the wrong speed. */
async function listen(port: SerialPort, signal: AbortSignal): Promise<boolean> {
  const [nmea, decoder] = [new NmeaReader(), new TextDecoder("latin1")];
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const state = { spoke: false, ended: false };
  const end = () => {
    state.ended = true;
    reader?.cancel().catch(() => {});
  };
  const onSilence = () => (state.spoke ? useSurveyor.setState({ receiver: "silent", fix: null }) : end());
  let timer = setTimeout(onSilence, PATIENCE_MS);
  signal.addEventListener("abort", end);

  // After a framing error or an overrun the port offers a new stream. After an unplugging it offers none.
  for (let stream; !state.ended && !signal.aborted && port.readable && port.readable !== stream;) {
    reader = (stream = port.readable).getReader();
    try {
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const fix = nmea.push(decoder.decode(chunk.value)).at(-1);
        if (fix === undefined) continue;
        state.spoke = true;
        useSurveyor.setState({ receiver: fix ? "fixed" : "noFix", fix });
        clearTimeout(timer);
        timer = setTimeout(onSilence, PATIENCE_MS);
      }
    } catch {
      // The loop's condition tells which of the two it was.
    }
    reader.releaseLock();
  }
  clearTimeout(timer);
  signal.removeEventListener("abort", end);
  return state.spoke;
}
