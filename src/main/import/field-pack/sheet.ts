// Reads the rows of one of our own exports by its known columns.
import { InputError } from "../../../sim/base/errors.ts";
import { toDigits } from "../../../sim/base/numbers.ts";
import { readTypedLength, readTypedNumber } from "../../../sim/base/typed-numbers.ts";
import { lengthUnit } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { eui } from "../../../sim/plan/schema/values.ts";
import { validate } from "../../../sim/plan/validate.ts";
import { parseDeviceLabel } from "../../../sim/survey/label.ts";
import { readBaseline } from "../../formats/own-export/baseline.ts";
import {
  BASELINE,
  columnsOf,
  headingOf,
  KIND,
  LAYER_NAMES,
  LAYERS,
  type Column,
  type LayerName,
  type Value,
} from "../../formats/own-export/columns.ts";
import { cellText, parseFlag, quoted } from "../cells.ts";
import type { Cell, Part, Records, Row } from "../importer.ts";
import { squashed } from "../quantities.ts";

/** Columns that no other program writes, for an export that has no baseline. */
const MARKS: Partial<Record<LayerName, string[]>> = {
  nodes: ["sfUsed", "simulatedIn"],
  gateways: ["nodesServed", "cableLossDb"],
};
const NOT_HEARD = /^not? ?(?:heard|signal)$/i;

export class Sheet {
  readonly list: LayerName;
  readonly records: Records;
  readonly #found = new Map<string, { column: Column; index: number; unitM: number }>();

  /** The part as a layer of one of our exports, or undefined if it is none. */
  static of(part: Part): Sheet | undefined {
    if (part.type !== "records" || !part.headings.some((heading) => heading.toLowerCase() === KIND.key))
      return undefined;
    const sheets = LAYER_NAMES.map((list) => new Sheet(part, list));
    const kind = sheets[0].cell(part.rows[0], KIND.key);
    const isMarked = (sheet: Sheet) => MARKS[sheet.list]?.every((key) => sheet.has(key));
    // A row that was added to a worksheet has no kind.
    if (kind === null) return sheets.find((sheet) => sheet.has(BASELINE.key) && isMarked(sheet));
    return sheets.find(
      (sheet) => LAYERS[sheet.list].kind === kind && (sheet.has(BASELINE.key) || isMarked(sheet)),
    );
  }

  private constructor(records: Records, list: LayerName) {
    this.records = records;
    this.list = list;
    const indexes = new Map(
      records.headings.map((heading, index) => [squashed(heading), index] as const).toReversed(),
    );
    for (const column of [...columnsOf(list), BASELINE, KIND]) {
      const spellings = [
        { heading: column.key, unitM: 1 },
        ...(["metric", "us"] as const).map((units) => ({
          heading: headingOf(column, units),
          unitM: column.length ? lengthUnit(column.length, units).metres : 1,
        })),
      ];
      const spelt = spellings.find(({ heading }) => indexes.has(squashed(heading)));
      if (spelt)
        this.#found.set(column.key, {
          column,
          index: indexes.get(squashed(spelt.heading))!,
          unitM: spelt.unitM,
        });
    }
  }

  has(key: string): boolean {
    return this.#found.has(key);
  }

  heading(key: string): string | undefined {
    return this.records.headings[this.#found.get(key)?.index ?? -1];
  }

  /** Those that are ours. */
  get headings(): string[] {
    return [...this.#found.keys()].map((key) => this.heading(key)!);
  }

  cell(row: Row, key: string): Cell {
    return row.cells[this.#found.get(key)?.index ?? -1] ?? null;
  }

  baseline(row: Row) {
    return readBaseline(this.cell(row, BASELINE.key));
  }

  /** Whether the row's RSSI cell says in words that nothing was heard. */
  saysNotHeard(row: Row): boolean {
    return NOT_HEARD.test(cellText(this.cell(row, "rssi")));
  }

  /** In the plan's units. Null for an empty cell, and for a column that is not there. */
  value(row: Row, key: string): Value {
    const cell = this.cell(row, key);
    if (cell === null) return null;
    const { column, unitM } = this.#found.get(key)!;
    const text = cellText(cell);
    const refuse = (wanted: string): never => {
      throw new InputError(`${quoted(cell)} under "${this.heading(key)}" must be ${wanted}.`);
    };
    if (key === "devEui") return parseDeviceLabel(text).devEui;
    if (key === "eui") return validate(eui, text, "The EUI");
    if (column.type === "boolean" || key === "heard") return parseFlag(cell) ?? refuse("yes or no");
    if (column.type === "text")
      return !column.choices
        ? text
        : (column.choices.find((choice) => choice === text.toLowerCase()) ??
            refuse(listed([...column.choices], 10, "or")));
    if (typeof cell === "number") return unitM === 1 ? cell : toDigits(cell * unitM, 12);
    try {
      if (column.length) return readTypedLength(text, unitM);
      const { value, suffix } = readTypedNumber(text.replace(/^sf ?/i, ""));
      if (/^(?:db[mi]?)?$/.test(suffix)) return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return refuse("a number");
  }

  /** Some rows as an ordinary importer should see them: without the columns that only this importer knows. */
  plainRecords(rows: readonly Row[], hidden: (column: Column) => boolean): Records {
    const left = new Set(
      [...this.#found.values()].filter(({ column }) => hidden(column)).map(({ index }) => index),
    );
    // A new row has no name yet, and its number in the file is none.
    left.add(this.records.headings.indexOf("fid"));
    for (const { index } of this.#found.values())
      if (rows.every(({ cells }) => cells[index] === null)) left.add(index);
    const keep = <Each>(cells: Each[]) => cells.filter((_, index) => !left.has(index));
    return {
      ...this.records,
      headings: keep(this.records.headings),
      rows: rows.map((row) => ({ ...row, cells: keep(row.cells) })),
    };
  }
}
