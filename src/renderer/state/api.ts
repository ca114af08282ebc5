import type { z } from "zod";
import type { Route } from "../../main/api/route.ts";
import type { Delivery } from "../../main/api/transfers.ts";
import { PROJECT_HEADER, REVISION_HEADER } from "../../sim/base/caller.ts";
import { Cancelled, InputError } from "../../sim/base/errors.ts";
import { parseWire, type Reply } from "../../sim/base/wire.ts";
import { sendFirst, withConnection } from "./connection-slots.ts";

/** Electron holds a request's whole body in memory, twice. */
const UPLOAD_SLICE_BYTES = 16 * 2 ** 20;
/** Browsers let requests outlast their page only up to 64 kB in all, and a character may take 3 bytes. */
const MAX_KEEPALIVE_CHARACTERS = 16_000;

/** What the window shows. Calls take it from `project.ts`, which imports this file. */
export interface Shown {
  project(): { id: string; revision: number } | null;
  /** Resolves when the edits made so far are stored or refused. */
  settled(): Promise<unknown>;
}

let shown: Shown = { project: () => null, settled: async () => {} };

export function nameInCalls(source: Shown): void {
  shown = source;
}

function headersFor(project: ReturnType<Shown["project"]>): Record<string, string> {
  return project ? { [PROJECT_HEADER]: project.id, [REVISION_HEADER]: String(project.revision) } : {};
}

export interface CallOptions {
  /** Aborting stops the work, and rejects with `Cancelled`. */
  signal?: AbortSignal;
  /** Small work that the user is waiting for. It goes ahead of other calculations. */
  urgent?: boolean;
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
  request: RequestInit,
  { signal, onProgress }: CallOptions = {},
): Promise<Result> {
  let answer: Reply<Result> | undefined;
  try {
    const response = await fetch(url, { ...request, method: "POST", signal });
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

type Call = (url: string, body: string, options?: CallOptions) => Promise<unknown>;

function createClient<Routes>(call: Call): Client<Routes> {
  const bind = (name: string) => (input: unknown, options?: CallOptions) =>
    call(`/api/${name}`, JSON.stringify(input), options);
  return new Proxy({}, { get: (_target, name) => bind(String(name)) }) as Client<Routes>;
}

/**
 * Typed calls to the routes of one backend file:
 * `import type { routes } from "…/routes/export.ts"; await client<typeof routes>().export({ extension: "pdf" })`.
 * A call waits for earlier edits, and reaches only the project that was on screen when it was made.
 */
export function client<Routes>(): Client<Routes> {
  return createClient(async (url, body, options) => {
    const asked = shown.project();
    await shown.settled();
    const send = () => {
      const now = shown.project();
      return post(url, { body, headers: headersFor(now?.id === asked?.id ? now : asked) }, options);
    };
    return options?.urgent ? sendFirst(send) : withConnection(options?.signal, send);
  });
}

/** For the edits themselves. They wait for nothing, and are sent even while the page closes. */
export function editClient<Routes>(): Client<Routes> {
  return createClient((url, body, options) => {
    const keepalive = body.length <= MAX_KEEPALIVE_CHARACTERS;
    return post(url, { body, keepalive, headers: headersFor(shown.project()) }, options);
  });
}

/** Sends a file to the backend in slices, and gives the id by which routes know it. */
export async function upload(file: Blob, name: string, options: CallOptions = {}): Promise<string> {
  const send = (url: string, from: number) =>
    withConnection(options.signal, () =>
      post<string>(url, { body: file.slice(from, from + UPLOAD_SLICE_BYTES) }, options),
    );
  const id = await send(`/api/upload?name=${encodeURIComponent(name)}`, 0);
  try {
    for (let from = UPLOAD_SLICE_BYTES; from < file.size; from += UPLOAD_SLICE_BYTES) {
      options.onProgress?.(from / file.size, `Opening ${name}`);
      await send(`/api/upload/${id}`, from);
    }
    return id;
  } catch (error) {
    // Whatever cannot be released now goes when the backend stops.
    post("/api/releaseUploads", { body: JSON.stringify({ ids: [id] }) }).catch(() => {});
    throw error;
  }
}

/** Starts a delivery's downloads, and gives a sentence that says where the file went. */
export function receive({ savedTo, downloads }: Delivery): string {
  for (const { name, url } of downloads)
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
  return savedTo ? `Saved ${savedTo}.` : `Downloaded ${downloads.map(({ name }) => name).join(" and ")}.`;
}
