import type { z } from "zod";
import type { Route } from "../../main/api/route.ts";
import type { Delivery } from "../../main/api/transfers.ts";
import { Cancelled, InputError } from "../../sim/base/errors.ts";
import { parseWire, type Reply } from "../../sim/base/wire.ts";

export interface CallOptions {
  /** Aborting stops the work, and rejects with `Cancelled`. */
  signal?: AbortSignal;
  onProgress?(fraction: number, text?: string): void;
}

export type Client<Routes> = {
  [Name in keyof Routes]: Routes[Name] extends Route<infer Schema, infer Result>
    ? (input: z.input<Schema>, options?: CallOptions) => Promise<Result>
    : never;
};

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The messages of a response, one a line, as they arrive. */
export async function* messagesOf<Message>(response: Response): AsyncGenerator<Message> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop()!;
    for (const line of lines) yield parseWire(line, fromBase64) as Message;
  }
  if (pending) yield parseWire(pending, fromBase64) as Message;
}

async function post<Result>(
  url: string,
  body: BodyInit,
  { signal, onProgress }: CallOptions = {},
): Promise<Result> {
  let answer: Reply<Result> | undefined;
  try {
    const response = await fetch(url, { method: "POST", body, signal });
    for await (const reply of messagesOf<Reply<Result>>(response)) {
      if ("progress" in reply) onProgress?.(reply.progress.fraction, reply.progress.text);
      else answer = reply;
    }
  } catch {
    // A broken connection leaves no answer, which is reported below.
  }
  if (signal?.aborted) throw new Cancelled();
  if (answer && "result" in answer) return answer.result;
  if (answer && "error" in answer)
    throw answer.badInput ? new InputError(answer.error) : new Error(answer.error);
  throw new Error(
    "Loamlink is no longer running behind this page. Start it again; your earlier edits are saved.",
  );
}

/**
 * Typed calls to the routes of one backend file:
 * `import type { routes } from "…/routes/export.ts"; await client<typeof routes>().export({ extension: "pdf" })`.
 */
export function client<Routes>(): Client<Routes> {
  const call = (name: string) => (input: unknown, options?: CallOptions) =>
    post(`/api/${name}`, JSON.stringify(input), options);
  return new Proxy({}, { get: (_target, name) => call(String(name)) }) as Client<Routes>;
}

/** Sends a file to the backend, and gives the id by which routes know it. */
export function upload(file: Blob, name: string, options?: CallOptions): Promise<string> {
  return post(`/api/upload?name=${encodeURIComponent(name)}`, file, options);
}

/** Starts a delivery's downloads, and gives a sentence that says where the file went. */
export function receive({ savedTo, downloads }: Delivery): string {
  for (const { name, url } of downloads)
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
  return savedTo ? `Saved ${savedTo}.` : `Downloaded ${downloads.map(({ name }) => name).join(" and ")}.`;
}
