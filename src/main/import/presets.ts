import type { Columns } from "./columns.ts";
import type { ImportContext, Row } from "./importer.ts";
import { squashed } from "./quantities.ts";

/**
 * Gives a function that finds the device, battery or gateway model that a row names. A model's name without its
 * maker's will do, if only one ends so.
 */
export function presetReader<Preset extends { name: string }>(
  key: string,
  presets: readonly Preset[],
  columns: Columns,
  context: ImportContext,
): (row: Row) => Preset | undefined {
  const found = new Map<string, Preset | undefined>();
  function find(text: string) {
    const wanted = squashed(text);
    const ending = presets.filter(({ name }) => wanted.length > 3 && squashed(name).endsWith(wanted));
    return (
      presets.find(({ name }) => name === text) ??
      presets.find(({ name }) => wanted && squashed(name) === wanted) ??
      (ending.length === 1 ? ending[0] : undefined)
    );
  }
  return (row) => {
    const text = columns.text(row, key);
    if (text === undefined) return undefined;
    if (!found.has(text)) found.set(text, find(text));
    if (!found.get(text))
      context.note(row.where, `"${columns.heading(key)}" names no preset of this project, so none was set.`);
    return found.get(text);
  };
}
