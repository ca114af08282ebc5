import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { sendFirst, withConnection } from "../../../src/renderer/state/connection-slots.ts";

const { signal } = new AbortController();

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("requestAnimationFrame", (draw) => setTimeout(draw, 16));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it("holds a calculation, but no edit, until an urgent answer is drawn", async () => {
  const sent = [];
  const answer = Promise.withResolvers();
  void sendFirst(() => answer.promise);
  void withConnection(signal, async () => sent.push("calculation"));
  void withConnection(undefined, async () => sent.push("edit"));
  await vi.advanceTimersByTimeAsync(50);
  expect(sent).toEqual(["edit"]);
  answer.resolve();
  await vi.advanceTimersByTimeAsync(20);
  expect(sent).toEqual(["edit", "calculation"]);
});

it.each([
  ["fails", () => Promise.reject(new Error("Refused"))],
  ["never ends", () => new Promise(() => {})],
])("lets a calculation go when the urgent call %s", async (_, send) => {
  sendFirst(send).catch(() => {});
  const calculation = withConnection(signal, async () => "done");
  await vi.advanceTimersByTimeAsync(200);
  expect(await calculation).toBe("done");
});
