import type { Hono } from "hono";
import { once } from "node:events";
import { z } from "zod";
import { changesSchema } from "../../../sim/plan/schema/change.ts";
import { name } from "../../../sim/plan/schema/values.ts";
import type { Stack } from "../../project/history.ts";
import { lineStream } from "../respond.ts";
import { route, type Services } from "../route.ts";
import type { SessionEvent } from "../session.ts";

/** The revision that the caller saw. With it, an edit to a project that has moved on is refused. */
const revision = z.int().optional();

function travel(stack: Stack) {
  return route(z.object({ revision }), (input, { session }) => {
    session.expectRevision(input.revision ?? session.revision);
    return { changes: session.travel(stack), ...session.editState() };
  });
}

export const routes = {
  state: route(z.object({}), (_input, { session }) => ({
    open: session.state(),
    revision: session.revision,
  })),
  edit: route(
    z.object({ label: z.string().max(300), changes: changesSchema, revision }),
    (input, { session }) => {
      session.expectRevision(input.revision ?? session.revision);
      session.edit(input.label, input.changes);
      return session.editState();
    },
  ),
  /** Makes a scenario the current one. Unlike an edit that does so, it is no undo step and keeps Redo. */
  showScenario: route(z.object({ name }), (input, { session }) => {
    session.showScenario(input.name);
    return session.editState();
  }),
  undo: travel("undo"),
  redo: travel("redo"),
};

export function mount(app: Hono, { session }: Services): void {
  app.get("/api/events", (context) =>
    lineStream(context.req.raw, async (send, signal) => {
      send({ type: "revision", ...session.version } satisfies SessionEvent);
      session.events.on("event", send);
      if (!signal.aborted) await once(signal, "abort");
      session.events.off("event", send);
    }),
  );
}
