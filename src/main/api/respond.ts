import { PROJECT_HEADER, REVISION_HEADER } from "../../sim/base/caller.ts";
import { Cancelled, InputError, messageOf, type Progress } from "../../sim/base/errors.ts";
import { arrayReplacer, holdsArrays, type Reply } from "../../sim/base/wire.ts";
import { validate } from "../../sim/plan/validate.ts";
import { checkJsonDepth } from "../base/json.ts";
import type { Route, Services } from "./route.ts";

const replacer = arrayReplacer((bytes) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64"),
);
const lineOf = (message: unknown) =>
  `${JSON.stringify(message, holdsArrays(message) ? replacer : undefined)}\n`;

function failure(error: unknown) {
  const badInput = error instanceof InputError;
  if (!badInput && !(error instanceof Cancelled)) console.error(error);
  return { error: messageOf(error), badInput } satisfies Reply;
}

export function errorResponse(error: unknown): Response {
  const reply = failure(error);
  return Response.json(reply, { status: reply.badInput ? 400 : 500 });
}

/** A response of JSON lines that lasts until `produce` ends, or the reader leaves and `signal` aborts. */
export function lineStream(
  request: Request,
  produce: (send: (message: unknown) => void, signal: AbortSignal) => Promise<void>,
): Response {
  // Electron tells of a reader that left by cancelling the stream; Node's server also aborts the request.
  const left = new AbortController();
  const signal = AbortSignal.any([left.signal, request.signal]);
  const body = new ReadableStream<Uint8Array>({
    start(stream) {
      const send = (message: unknown) => !left.signal.aborted && stream.enqueue(Buffer.from(lineOf(message)));
      void produce(send, signal)
        .catch((error) => send(failure(error)))
        .then(() => !left.signal.aborted && stream.close());
    },
    cancel: () => left.abort(),
  });
  return new Response(body, { headers: { "content-type": "application/x-ndjson" } });
}

export async function respond(route: Route, request: Request, services: Services): Promise<Response> {
  const json = await request.json().catch(() => {
    throw new InputError("The request is not JSON.");
  });
  const input = validate(route.input, checkJsonDepth(json, "The request"), "The request");
  const revision = request.headers.get(REVISION_HEADER);
  const seen = {
    projectId: request.headers.get(PROJECT_HEADER) ?? undefined,
    revision: revision === null ? undefined : Number(revision),
  };
  const handle = (signal: AbortSignal, progress: Progress) =>
    services.session.serve(seen, () => route.handle(input, { ...services, signal, progress }));
  if (!route.streams) {
    const result = await handle(request.signal, () => {});
    return new Response(lineOf({ result: result ?? null }), {
      headers: { "content-type": "application/json" },
    });
  }
  return lineStream(request, async (send, signal) => {
    const progress = (fraction: number, text?: string) => {
      if (signal.aborted) throw new Cancelled();
      send({ progress: { fraction, text } } satisfies Reply);
    };
    send({ result: (await handle(signal, progress)) ?? null } satisfies Reply);
  });
}
