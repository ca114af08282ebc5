import { InputError } from "../../../sim/base/errors.ts";
import { readTypedNumber } from "../../../sim/base/typed-numbers.ts";
import { moneyOf } from "../../../sim/design/price/money.ts";

/** Whole thousands, and perhaps decimals after the other separator. */
const GROUPED = /^([1-9]\d{0,2}([.,\s])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/;

/** Reads an amount as price lists write it: "$185", "1,250.50" or "1.250 €". */
export function readTypedAmount(text: string, prices: Parameters<typeof moneyOf>[0]): number {
  const { prefix, suffix, decimals } = moneyOf(prices);
  const [, before, digits, after] = /^([^\d.,−-]*)(.*?)(\D*)$/s.exec(text.trim())!;
  const sign = (before + after).trim().toLowerCase();
  const ownSigns = ["", ".", prices.currency, prefix, suffix].map((each) => each.trim().toLowerCase());
  if (!ownSigns.includes(sign) && !(prices.currency === "" && /^\p{Sc}$/u.test(sign)))
    throw new InputError(`Enter an amount${prices.currency && `, in ${prices.currency}`}.`);
  const [, thousands, , fraction] = GROUPED.exec(digits) ?? [];
  // Three digits after one separator are decimals only in the few currencies that have three.
  const isGrouped = thousands && (fraction || decimals < 3);
  return readTypedNumber(isGrouped ? thousands.replace(/\D/g, "") + (fraction ?? "") : digits).value;
}
