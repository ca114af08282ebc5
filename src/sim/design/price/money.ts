import { toDigits } from "../../base/numbers.ts";
import { formatNumber } from "../../base/units.ts";

/** How a currency's amounts are rounded and written. */
export interface Money {
  decimals: number;
  /** To the currency's smallest unit, and half away from zero, as a spreadsheet's ROUND does. */
  round(amount: number): number;
  format(amount: number): string;
  /** The same, without decimals when they are all zero. */
  formatShort(amount: number): string;
  /** A quantity or a percentage, with the same separators. */
  formatQuantity(quantity: number): string;
  /** What stands on either side of the digits. */
  prefix: string;
  suffix: string;
}

/** Quantities and percentages are printed to this many places. */
export const QUANTITY_DECIMALS = 3;

const ISO_CODES = new Set(Intl.supportedValuesOf("currency"));
const SYMBOLS_WITHOUT_DECIMALS = /[¥￥₩₫₲]/;

/** A code starts with its country's. Where that country writes in a script that reports lack, it is its English. */
function homeLocale(code: string): string {
  if (code === "EUR") return "en-IE";
  const region = code.slice(0, 2);
  const { language, script } = new Intl.Locale(`und-${region}`).maximize();
  return `${script === "Latn" || script === "Cyrl" ? language : "en"}-${region}`;
}

function createMoney(currency: string, locale: string | null): Money {
  const code = ISO_CODES.has(currency.toUpperCase()) ? currency.toUpperCase() : null;
  const places = SYMBOLS_WITHOUT_DECIMALS.test(currency) ? 0 : 2;
  const options: Intl.NumberFormatOptions = {
    ...(code
      ? { style: "currency", currency: code }
      : { minimumFractionDigits: places, maximumFractionDigits: places }),
    numberingSystem: "latn",
  };
  const locales = [locale ?? (code ? homeLocale(code) : "en-US"), "en-US"];
  const full = new Intl.NumberFormat(locales, options);
  const short = new Intl.NumberFormat(locales, { ...options, trailingZeroDisplay: "stripIfInteger" });
  const decimals = full.resolvedOptions().maximumFractionDigits!;
  const scale = 10 ** decimals;
  const round = (amount: number) =>
    (Math.sign(amount) * Math.round(toDigits(Math.abs(amount) * scale, 15))) / scale || 0;

  function write(formatter: Intl.NumberFormat, amount: number): string {
    if (!Number.isFinite(amount)) return formatNumber(null);
    const rounded = round(amount);
    const text = formatter.format(Math.abs(rounded));
    const sign = rounded < 0 ? "−" : "";
    if (code || currency === "") return sign + text;
    return /\p{Sc}$/u.test(currency) ? sign + currency + text : `${sign}${text}\u00a0${currency}`;
  }
  const [prefix, suffix] = write(short, 987_654).split(/987\D?654|9,87,654/);
  return {
    decimals,
    round,
    format: (amount) => write(full, amount),
    formatShort: (amount) => write(short, amount),
    formatQuantity: new Intl.NumberFormat(locales, {
      maximumFractionDigits: QUANTITY_DECIMALS,
      numberingSystem: "latn",
    }).format,
    prefix,
    suffix: suffix ?? "",
  };
}

const known = new Map<string, Money>();

/** An ISO 4217 code is written as in its own country. A symbol stands before the amount, and a word after it. */
export function moneyOf({ currency, locale = null }: { currency: string; locale?: string | null }): Money {
  const key = `${locale} ${currency}`;
  if (!known.has(key)) known.set(key, createMoney(currency.trim(), locale));
  return known.get(key)!;
}
