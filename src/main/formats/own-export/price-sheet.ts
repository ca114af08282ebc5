/** The last sheet of our own workbook. It holds no places, so an import passes over it. */
export const PRICE_SHEET = { name: "Price", headings: ["Item", "Quantity", "Each", "Amount", "Note"] };

export const isPriceSheet = ({ name, rows }: { name: string; rows: unknown[][] }) =>
  name === PRICE_SHEET.name && PRICE_SHEET.headings.every((heading, at) => rows[0]?.[at] === heading);
