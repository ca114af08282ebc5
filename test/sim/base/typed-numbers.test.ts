import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readTypedLength, readTypedNumber } from "../../../src/sim/base/typed-numbers.ts";

test.each([
  ["0.3", 0.3, ""],
  ["0,3", 0.3, ""],
  ["0,125", 0.125, ""],
  [" .5 ", 0.5, ""],
  ["−4", -4, ""],
  ["30 CM", 30, "cm"],
  ['12"', 12, '"'],
])("reads %j", (text, value, suffix) => {
  expect(readTypedNumber(text)).toEqual({ value, suffix });
});

test.each(["", "deep", "1.2.3", "1e999", "NaN", "5 ft 3 in", "-"])("refuses %j", (text) => {
  expect(() => readTypedNumber(text)).toThrow("Enter a number.");
});

test("asks when a comma could mark thousands or decimals", () => {
  expect(() => readTypedNumber("1,500")).toThrow("Write 1500 or 1.500.");
});

test("reads back any number that a field shows", async () => {
  const shown = fc.integer({ min: -1e9, max: 1e9 }).map((thousandths) => thousandths / 1000);
  await fc.assert(
    fc.property(shown, (number) => readTypedNumber(String(number)).value === number),
    { seed: 1 },
  );
});

test.each([
  ["18 inches", 0.4572],
  ["18 in.", 0.4572],
  ["20 feet", 6.096],
  [`19'6"`, 5.9436],
  ["19’ 6”", 5.9436],
  ["19 ft 6", 5.9436],
  [`19'-6"`, 5.9436],
  ["19 Feet 6 Inches", 5.9436],
  ["0,5 metres", 0.5],
  ["1 mile", 1609.344],
  ["10", 3.048],
])("reads the length %j in a field of feet", (text, lengthM) => {
  expect(readTypedLength(text, 0.3048)).toBe(lengthM);
});

test.each(["5 ft 3 cm", "3 fathoms"])("refuses the length %j", (text) => {
  expect(() => readTypedLength(text, 1)).toThrow("Enter a length");
});
