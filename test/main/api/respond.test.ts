import { expect, it } from "vitest";
import { z } from "zod";
import { respond } from "../../../src/main/api/respond.ts";
import { job } from "../../../src/main/api/route.ts";
import { Session } from "../../../src/main/api/session.ts";

it("stops a job when only its stream is cancelled, which is all that Electron does", async () => {
  let jobSignal;
  const endless = job(z.object({}), (_input, { signal }) => new Promise(() => (jobSignal = signal)));
  const request = new Request("loamlink://app/api/endless", { method: "POST", body: "{}" });
  const response = await respond(endless, request, { session: new Session() });
  expect(jobSignal.aborted).toBe(false);
  await response.body.cancel();
  expect([request.signal.aborted, jobSignal.aborted]).toEqual([false, true]);
});
