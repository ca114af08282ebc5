/** The command line's message without its flags, since the panel has a control for each. */
export function withoutFlags(message: string): string {
  return message
    .replace(/say so \(--as terrain\)/, "import it as Terrain")
    .replace(/ \(--[^()]*(?:\([^()]*\)[^()]*)*\)/g, "")
    .replace(/ with --column .*$/, " under Columns.")
    .replace(/ with --crs\b/g, " below")
    .replace(/--crs /g, "");
}

/** A list of thousands of rows is cut short; the whole of it stays in the tooltip. */
export const shorten = (text: string) =>
  text.length > 120 ? `${text.slice(0, 117).replace(/,[^,]*$/, "")}, …` : text;
