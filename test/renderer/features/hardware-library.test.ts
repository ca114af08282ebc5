import { expect, it } from "vitest";
import { changesFromLibrary, withPlanSaved } from "../../../src/renderer/features/hardware/library.ts";
import { farm } from "../../support/plans.ts";

const priced = farm({ prices: { node: 99 } });
const unpriced = farm({ devices: [{ name: "Mine" }] });

it("keeps the saved prices when hardware is saved from a project that has only samples", () => {
  const library = withPlanSaved(withPlanSaved(null, priced), unpriced);
  expect(library).toMatchObject({ devices: [{ name: "Mine" }], prices: { node: 99 } });
  expect(withPlanSaved(library, farm({ prices: { node: 80 } })).prices.node).toBe(80);
});

it("keeps a project's prices when the library has only samples", () => {
  const changes = changesFromLibrary(withPlanSaved(null, unpriced), priced);
  expect(changes.map(({ kind }) => kind)).not.toContain("set");
});
