import { expect, it } from "vitest";
import { checkSweep } from "../../../src/sim/studies/check.ts";
import { inFormWords } from "../../../src/sim/studies/form-words.ts";
import { parseLengths, parseVariation } from "../../../src/sim/studies/variation.ts";
import { farm } from "../../support/plans.ts";

function refusalOf(key, value, units) {
  try {
    return checkSweep(farm(), [{ key, values: [value] }]);
  } catch (error) {
    return inFormWords(error.message, [key], units);
  }
}

it.each([
  ["nodes.depthM", 30, "metric", "Depth must be a number from 0 to 20 m, not 30."],
  ["nodes.depthM", 25.4, "us", "Depth must be a number from 0 to 787.4 in, not 1,000."],
  ["nodes.payloadBytes", "lots", "us", 'Payload must be a whole number from 0 to 255, not "lots".'],
  ["nodes.sf", 12, "metric", expect.stringMatching(/^With spreading factor 12: .*SF12 is not allowed/)],
])("explains %s = %j in the form's words", (key, value, units, message) => {
  expect(refusalOf(key, value, units)).toEqual(message);
});

it("reads lengths with their units, in lists and in ranges", () => {
  expect(parseLengths(`18 inches, 20 feet, 19'6", 10`, 0.0254)).toEqual([0.4572, 6.096, 5.9436, 0.254]);
  expect(parseVariation("nodes.depthM=10cm,12in,0.5").values).toEqual([0.1, 0.3048, 0.5]);
  expect(parseLengths("6 in:2 ft:6 in", 1)).toEqual([0.1524, 0.3048, 0.4572, 0.6096]);
});
