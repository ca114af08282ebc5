import type { Cell, Row } from "write-excel-file/node";
import { InputError } from "../../../sim/base/errors.ts";
import { lengthUnit, type UnitSystem } from "../../../sim/base/units.ts";
import { quoteFor } from "../../../sim/design/price/quote.ts";
import { xmlSafe } from "../../base/markup.ts";
import { BASELINE, headingOf, type Column, type Value } from "../../formats/own-export/columns.ts";
import type { Exporter } from "../exporter.ts";
import { exportLayers, type ExportLayer } from "../layers/layers.ts";
import { priceSheet } from "../price-sheet.ts";

const MAX_ROWS = 1_048_576;
const STATUS_TINTS: Record<string, string> = { reliable: "#d6eaf6", marginal: "#fcebc4", failing: "#f8d9c2" };
const ON_SITE_TINT = "#fff6c2";

export const exporter: Exporter = {
  label: "Excel workbook",
  description: "Nodes and gateways with their results, columns to fill in on site, and the price",
  order: 30,
  async render(context) {
    const { default: writeWorkbook } = await import("write-excel-file/node");
    const { nodes, gateways, result } = exportLayers(context, { pack: true });
    if (nodes.items.length >= MAX_ROWS)
      throw new InputError("The plan has more nodes than a worksheet has rows. Export it as CSV.");
    const layers = gateways.items.length > 0 ? [nodes, gateways] : [nodes];
    const { plan } = context.site;
    const price = priceSheet(quoteFor(plan, result?.nodes, context.units), plan.prices.currency, textCell);
    const sheets = [...layers.map((layer) => sheetOf(layer, context.units)), price.sheet];
    return writeWorkbook(sheets, { features: [price.feature] }).toBuffer();
  },
};

function sheetOf({ title, columns, items }: ExportLayer, units: UnitSystem) {
  const headings = columns.map((column) => headingOf(column, units));
  const header: Row = headings.map((value, at) => ({
    value,
    fontWeight: "bold",
    bottomBorderStyle: "thin",
    backgroundColor: columns[at].onSite ? ON_SITE_TINT : undefined,
  }));
  const widths = columns.map(({ key, type }, at) =>
    items.reduce(
      (widest, { values }) =>
        Math.max(widest, type === "text" && key !== BASELINE.key ? String(values[key] ?? "").length : 0),
      Math.max(headings[at].length, key === "lat" || key === "lon" ? 12 : 6),
    ),
  );
  return {
    sheet: title,
    data: [
      header,
      ...items.map(({ values }) => columns.map((column) => cellOf(values[column.key], column, units))),
    ],
    columns: widths.map((width) => ({ width: Math.min(width, 40) + 2 })),
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
  };
}

/** The text format keeps a name like =1+1 from becoming a formula when someone edits its cell. */
const textCell = (text: string) => ({
  // A workbook reads _x0041_ as "A" unless its underscore is escaped.
  value: xmlSafe(text).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_"),
  type: String,
  format: "@",
});

function cellOf(value: Value, { key, type, onSite, length, decimals }: Column, units: UnitSystem): Cell {
  // As a number, an EUI that is typed here would lose its zeros, or turn into a power of ten.
  if (value === null && onSite && type === "text") return { value: "", type: String, format: "@" };
  if (value === null || typeof value === "boolean") return value;
  if (typeof value === "string")
    return { ...textCell(value), backgroundColor: key === "status" ? STATUS_TINTS[value] : undefined };
  return {
    value: length ? value / lengthUnit(length, units).metres : value,
    type: Number,
    format: decimals === undefined ? undefined : (0).toFixed(decimals),
  };
}
