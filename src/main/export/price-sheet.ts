import type { Blob } from "node:buffer";
import type { Stream } from "node:stream";
import type { Cell, CellObject, Feature, Row } from "write-excel-file/node";
import { linesOf, type Account, type Quote } from "../../sim/design/price/quote.ts";
import { PRICE_SHEET } from "../formats/own-export/price-sheet.ts";
import { COLOURS } from "../report/theme.ts";

const BOLD = { fontWeight: "bold" } as const;
const TOTAL = { ...BOLD, backgroundColor: COLOURS.band };

/**
 * The proposal's price as a worksheet. Quantities, prices and rates are numbers to edit, and all else is a
 * formula that rounds as the proposal does. `textCell` keeps a user's words from being read as a formula.
 */
export function priceSheet(quote: Quote, currency: string, textCell: (text: string) => CellObject) {
  const { money, price, yearly, taxName, taxPct, years } = quote;
  const literal = (text: string) => [...text].map((letter) => `\\${letter}`).join("");
  const digits = `#,##${(0).toFixed(money.decimals)}`;
  const format = /^[^"<>&\p{C}]*$/u.test(currency)
    ? literal(money.prefix) + digits + literal(money.suffix)
    : digits;
  const data: Row[] = [];
  const results = new Map<string, number>();
  const text = (words: string, style = {}) => ({ ...textCell(words), ...style });
  const rounded = (formula: string) => `ROUND(${formula},${money.decimals})`;

  /** Adds a row whose amount is a formula, and gives the amount's address. `formula` gets the row's number. */
  function add(
    cells: Cell[],
    formula: (row: number) => string,
    amount: number,
    style = {},
    note?: Cell,
  ): string {
    const row = data.length + 1;
    const [item, quantity = style, each = style] = cells;
    data.push([
      item,
      quantity,
      each,
      { type: "Formula", value: rounded(formula(row)), format, ...style },
      note,
    ]);
    results.set(`D${row}`, amount);
    return `D${row}`;
  }

  function addAccount(account: Account, totalLabel: string, taxRate?: string) {
    const first = data.length + 1;
    for (const { title, lines } of account.groups) {
      if (account.groups.length > 1) data.push([text(title, { ...BOLD, textColor: COLOURS.accent })]);
      for (const { item, quantity, unitCost, cost, sample } of lines) {
        const note = sample ? text("Sample price, made up", { textColor: COLOURS.alert }) : undefined;
        add(
          [text(item), quantity, { value: unitCost, format }],
          (row) => `B${row}*${rounded(`C${row}`)}`,
          cost,
          {},
          note,
        );
      }
    }
    const last = data.length;
    const rule = { topBorderStyle: "thin" };
    const sums = [
      add(
        [text("Subtotal", rule)],
        () => (last < first ? "0" : `SUM(D${first}:D${last})`),
        account.subtotal,
        rule,
      ),
    ];
    if (account === price)
      sums.push(
        add(
          [text("Discount, %"), account.discountPct],
          (row) => `-${sums[0]}*B${row}/100`,
          -account.discount,
        ),
      );
    const rate: Cell = taxRate ? { type: "Formula", value: taxRate } : taxPct;
    const tax = add(
      [text(`${taxName}, %`), rate],
      (row) => `${rounded(sums.join("+"))}*B${row}/100`,
      account.tax,
    );
    const rateAddress = tax.replace("D", "B");
    results.set(rateAddress, taxPct);
    const total = add([text(totalLabel, TOTAL)], () => [...sums, tax].join("+"), account.total, TOTAL);
    return { total, rateAddress };
  }

  data.push(
    PRICE_SHEET.headings.map((value, at) => ({
      value,
      ...BOLD,
      bottomBorderStyle: "thin",
      align: at % 4 ? "right" : "left",
    })),
  );
  const once = addAccount(price, "Total");
  if (linesOf(yearly).length > 0) {
    data.push([], [text("Running costs, each year", { ...BOLD, textColor: COLOURS.accent })]);
    const each = addAccount(yearly, "Total each year", once.rateAddress);
    data.push([]);
    const cells = [text("Total over this many years", TOTAL), { value: years, ...TOTAL }];
    add(cells, (row) => `${once.total}+B${row}*${each.total}`, quote.totalOverYears, TOTAL);
  }

  // The library stores no result with a formula, and previews and protected views do not calculate one.
  const storeResults = (xml: string) =>
    xml.replace(
      /<c r="(\w+)"[^>]*><f>[^<]*<\/f>/g,
      (cell, address) => `${cell}<v>${results.get(address)}</v>`,
    );
  const feature: Feature<Buffer | Blob | Stream> = {
    files: { transform: { "xl/worksheets/sheet{id}.xml": { transform: storeResults } } },
  };
  const columns = [44, 10, 16, 18, 22].map((width) => ({ width }));
  return { sheet: { sheet: PRICE_SHEET.name, data, columns, stickyRowsCount: 1 }, feature };
}
