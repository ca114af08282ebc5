import { counted } from "../../../sim/base/words.ts";
import type { BillLine } from "../../../sim/design/cost.ts";
import {
  countSamples,
  linesOf,
  summaryRows,
  type Account,
  type Quote,
} from "../../../sim/design/price/quote.ts";
import {
  alert,
  muted,
  paragraph,
  strong,
  subheading,
  type Block,
  type Cell,
  type RowLook,
  type Table,
} from "../content.ts";
import type { Findings } from "../findings.ts";

function accountTable(quote: Quote, account: Account): Table {
  const { format, formatQuantity } = quote.money;
  const lineRow = ({ item, quantity, unitCost, cost, sample }: BillLine): Cell[] => [
    [item, alert(sample ? "  sample\u00a0price" : "")],
    formatQuantity(quantity),
    [sample ? muted(format(unitCost)) : format(unitCost)],
    format(cost),
  ];
  const rows: { cells: Cell[]; look?: RowLook }[] = [
    ...account.groups.flatMap(({ title, lines }) => [
      ...(account.groups.length > 1 ? [{ cells: [title], look: "heading" as const }] : []),
      ...lines.map((line) => ({ cells: lineRow(line) })),
    ]),
    ...summaryRows(quote, account).map(({ key, label, amount }) =>
      key === "total"
        ? { cells: [[strong(label)], "", "", [strong(format(amount))]], look: "total" as const }
        : { cells: [label, "", "", format(amount)], look: key === "subtotal" ? ("sum" as const) : undefined },
    ),
  ];
  const amountShare = Math.max(
    17,
    1.15 * format(Math.abs(account.subtotal) + Math.abs(account.total)).length + 3,
  );
  return {
    kind: "table",
    columns: [
      { heading: "Item", share: 89 - 2 * amountShare },
      { heading: "Quantity", share: 11, numeric: true },
      { heading: "Each", share: amountShare, numeric: true },
      { heading: "Amount", share: amountShare, numeric: true },
    ],
    rows: rows.map(({ cells }) => cells),
    looks: rows.map(({ look }) => look),
  };
}

function priceNotes(samples: number, currency: string): Block[] {
  const lead = `${counted(samples, "price is a sample", "prices are samples")}, made up by the planning software.`;
  const text = [
    ...(samples > 0 ? [alert(lead), " The totals are no quotation until real prices replace them. "] : []),
    ...(currency ? [] : ["No currency is stated."]),
  ];
  return text.length > 0 ? [paragraph(text)] : [];
}

/** The price, the yearly costs, and both together over the years. */
export function priceBlocks({ quote, result, plan }: Findings): Block[] {
  const { price, yearly, years, totalOverYears, money } = quote;
  if (linesOf(price).length === 0) return [paragraph("The plan has no hardware yet.")];
  const blocks = [
    ...priceNotes(countSamples(price, yearly), plan.prices.currency),
    accountTable(quote, price),
  ];
  if (linesOf(yearly).length === 0) return blocks;
  const running = accountTable(quote, yearly);
  const sum = `${money.format(price.total)} + ${years} × ${money.format(yearly.total)}`;
  running.rows.push([
    [strong(`Total over ${counted(years, "year")}`), muted(`\n${sum}`)],
    "",
    "",
    [strong(money.format(totalOverYears))],
  ]);
  running.looks!.push("total");
  return [
    ...blocks,
    subheading("Running costs, each year"),
    ...(result ? [] : [paragraph("Batteries are left out, since their life could not be predicted.")]),
    running,
  ];
}
