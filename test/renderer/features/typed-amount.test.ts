import { expect, it } from "vitest";
import { readTypedAmount } from "../../../src/renderer/features/proposal/typed-amount.ts";

it.each([
  ["$185", "USD", 185],
  ["185 usd", "USD", 185],
  ["$1,250.50", "USD", 1250.5],
  ["1,200", "USD", 1200],
  ["1.200 €", "EUR", 1200],
  ["1 250,5", "EUR", 1250.5],
  ["12,5", "EUR", 12.5],
  ["0.125", "EUR", 0.125],
  ["-40", "EUR", -40],
  ["1.200", "KWD", 1.2],
  ["£9", "", 9],
])("reads %s in %s", (text, currency, amount) => expect(readTypedAmount(text, { currency })).toBe(amount));

it.each(["€185", "2k", "1,2,3", "1,200,5", "free", ""])("refuses %j as dollars", (text) =>
  expect(() => readTypedAmount(text, { currency: "USD" })).toThrow(/^Enter/),
);
