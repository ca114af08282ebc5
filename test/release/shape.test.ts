import { expect, it } from "vitest";
import { findBreaks, shapeOf } from "./shape.ts";

const released = { der: 1, note: null, nodes: [{ sf: 7 }], problems: [{ code: "a" }] };
const breaksOf = (values) => findBreaks(shapeOf(released), shapeOf({ ...released, ...values }));

it("allows other values, new keys, and a plan without problems", () => {
  expect(breaksOf({ der: 0, note: "a", nodes: [{ sf: 9, more: 1 }, { sf: null }], problems: [] })).toEqual(
    [],
  );
});

it.each([
  [{ der: "1" }, "$.der was number, is string"],
  [{ der: null }, "$.der was number, is null"],
  [{ nodes: [{ spreading: 7 }] }, "$.nodes[].sf is gone"],
  [{ nodes: [] }, "$.nodes[].sf is gone"],
  [{ problems: [{ id: "a" }] }, "$.problems[].code is gone"],
])("reports %j", (values, message) => {
  expect(breaksOf(values)).toContain(message);
});
