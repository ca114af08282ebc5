import { InputError } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import {
  cellText,
  decimalMarkOf,
  isMissing,
  parseFlag,
  parseNumber,
  quoted,
  splitMeasure,
  type DecimalMark,
} from "./cells.ts";
import { recogniseColumns, unitsIn, type HeadingMatch } from "./headings.ts";
import type { Cell, ColumnSpec, ImportContext, Records, Row } from "./importer.ts";
import { findUnit, inBaseUnit, UNITS, type Unit } from "./quantities.ts";
import { PartError } from "./rows.ts";

const MARK_SAMPLE_ROWS = 500;
const UNIT_HEADING = /unit|unidad|einheit|eenheid|uom/i;

interface Column extends Pick<HeadingMatch, "index" | "unit"> {
  spec: ColumnSpec;
  heading: string;
  /** The column beside it that gives each row's unit. */
  unitAt?: number;
  /** Why its heading rules out its bare numbers. */
  fault?: string;
  mark?: DecimalMark | null;
  /** The unit of its bare numbers, once one of them has been read. */
  settledUnit?: Unit;
}

export function findHeading(headings: readonly string[], wanted: string): number {
  const exact = headings.indexOf(wanted);
  return exact >= 0
    ? exact
    : headings.findIndex((each) => each.toLowerCase() === wanted.trim().toLowerCase());
}

/** Reads rows by what their columns hold. An empty cell, or a column that is not there, gives undefined. */
export class Columns {
  readonly #records: Records;
  readonly #context: ImportContext;
  readonly #columns = new Map<string, Column>();

  constructor(records: Records, specs: readonly ColumnSpec[], context: ImportContext) {
    this.#records = records;
    this.#context = context;
    const chosen = context.options.columns ?? {};
    for (const spec of specs) {
      const index = chosen[spec.key] ? findHeading(records.headings, chosen[spec.key]) : -1;
      if (index >= 0) this.#take(spec, { index, unit: unitsIn(records.headings[index], spec).at(0) });
    }
    const taken = new Set([...this.#columns.values()].map(({ index }) => index));
    const free = records.headings.map((heading, index) =>
      taken.has(index) || records.rows.every((row) => row.cells[index] === null) ? "" : heading,
    );
    const open = specs.filter(({ key }) => !this.has(key) && chosen[key] !== "");
    for (const [key, match] of recogniseColumns(free, open)) {
      const spec = open.find((each) => each.key === key)!;
      this.#take(spec, match);
      if (match.rival === undefined) continue;
      const [used, rival] = [free[match.index], free[match.rival]];
      context.note("", `Both "${used}" and "${rival}" could be ${key}; took the first (--column ${key}=…).`);
    }
  }

  /** Takes a column for something that its heading does not show. */
  assign(spec: ColumnSpec, index: number): void {
    this.#take(spec, { index });
  }

  /** Leaves columns unread after all. */
  release(...keys: string[]): void {
    for (const key of keys) {
      this.#columns.delete(key);
      delete this.#context.findings.columns[key];
    }
  }

  has(key: string): boolean {
    return this.#columns.has(key);
  }

  heading(key: string): string | undefined {
    return this.#columns.get(key)?.heading;
  }

  cell(row: Row, key: string): Exclude<Cell, null> | undefined {
    const column = this.#columns.get(key);
    const cell = column ? row.cells[column.index] : null;
    return isMissing(cell) ? undefined : cell!;
  }

  /** On one line. Unlike `cell`, it keeps "NA" and the like, which can be names. */
  text(row: Row, key: string): string | undefined {
    const column = this.#columns.get(key);
    return (
      (column &&
        cellText(row.cells[column.index])
          .replace(/[\s\p{Cc}]+/gu, " ")
          .normalize()) ||
      undefined
    );
  }

  flag(row: Row, key: string): boolean | undefined {
    const cell = this.cell(row, key);
    return cell === undefined ? undefined : (parseFlag(cell) ?? this.refuse(row, key, "yes or no"));
  }

  /** In the base unit of the column's quantity. `cell` stands in for the row's, to read a piece of it. */
  number(row: Row, key: string, cell = this.cell(row, key)): number | undefined {
    if (cell === undefined) return undefined;
    const column = this.#columns.get(key)!;
    const measure = this.#measure(column, cell) ?? this.refuse(row, key, "a number");
    if (measure.value === "ambiguous")
      throw new InputError(
        `${quoted(cell)} under "${column.heading}" could have a decimal comma or a thousands comma. Write it with a decimal point, or without the comma.`,
      );
    if (measure.inexact) this.#context.note(row.where, `Read ${quoted(cell)} as ${measure.value}.`);
    const { quantity } = column.spec;
    if (column.fault && !measure.unit && !(quantity && this.#chosenUnit(column)))
      throw new PartError(
        `"${column.heading}" ${column.fault}, or choose another column or none (--column ${key}=).`,
      );
    if (!quantity)
      return /^(?:db[mi]?|°|deg|b|bytes?|[mk]hz|\p{Sc})?$/iu.test(measure.unit)
        ? measure.value
        : this.refuse(row, key, "a number");
    const stated = measure.unit || (column.unitAt === undefined ? "" : cellText(row.cells[column.unitAt]));
    const unit = stated ? findUnit(quantity, stated) : (column.settledUnit ??= this.#settle(column));
    return unit
      ? inBaseUnit(measure.value, unit)
      : this.refuse(row, key, `a number in ${symbols(UNITS[quantity])}`);
  }

  refuse(row: Row, key: string, wanted: string): never {
    const { index, heading } = this.#columns.get(key)!;
    const isVital = ["lat", "lon", "easting", "northing", "position"].includes(key);
    const cure = isVital ? "" : ` If the column holds something else, leave it unused (--column ${key}=).`;
    throw new InputError(`${quoted(row.cells[index])} under "${heading}" must be ${wanted}.${cure}`);
  }

  #take(spec: ColumnSpec, { index, unit }: Pick<HeadingMatch, "index" | "unit">): void {
    const heading = this.#records.headings[index];
    const spaced = heading.slice(0, 200).replaceAll("_", " ");
    const fault = spec.otherMeasures?.find((other) => other.heading.test(spaced))?.fault;
    const unitAt = !unit && this.#holdsUnits(index + 1, spec) ? index + 1 : undefined;
    this.#columns.set(spec.key, { spec, heading, index, unit, unitAt, fault });
    const beside = unitAt === undefined ? undefined : [this.#records.headings[unitAt]];
    this.#context.findings.columns[spec.key] = { heading, unit: unit?.symbol, beside };
  }

  #holdsUnits(index: number, { quantity }: ColumnSpec): boolean {
    const { headings, rows } = this.#records;
    return (
      quantity !== undefined &&
      UNIT_HEADING.test(headings[index] ?? "") &&
      rows.slice(0, MARK_SAMPLE_ROWS).some(({ cells }) => findUnit(quantity, cellText(cells[index])))
    );
  }

  #measure(column: Column, cell: Cell) {
    if (typeof cell === "number") return { value: cell, unit: "", inexact: false };
    const parts = typeof cell === "string" ? splitMeasure(cell) : null;
    if (!parts) return null;
    if (column.mark === undefined) {
      const rows = this.#records.rows.slice(0, MARK_SAMPLE_ROWS);
      const indexes = [...this.#columns.values()].map(({ index }) => index);
      column.mark =
        decimalMarkOf(rows.map(({ cells }) => cells[column.index])) ??
        decimalMarkOf(rows.flatMap(({ cells }) => indexes.map((index) => cells[index]))) ??
        null;
    }
    const value = parseNumber(parts.digits, column.mark ?? undefined);
    return Number.isNaN(value) ? null : { ...parts, value };
  }

  #settle(column: Column): Unit {
    const partner = column.unit ? undefined : this.#columns.get(column.spec.unitOf ?? "");
    const unit =
      this.#chosenUnit(column) ??
      (partner ? (partner.settledUnit ??= this.#settle(partner)) : this.#evidentUnit(column));
    this.#context.findings.columns[column.spec.key].unit = unit.symbol;
    return unit;
  }

  #chosenUnit({ spec }: Column): Unit | undefined {
    const chosen = this.#context.options.units?.[spec.key];
    const unit = chosen ? findUnit(spec.quantity!, chosen) : undefined;
    if (chosen && !unit)
      throw new PartError(
        `"${chosen}" is not a unit for ${spec.key}. Use ${symbols(UNITS[spec.quantity!])}.`,
      );
    return unit;
  }

  #evidentUnit(column: Column): Unit {
    const { spec, heading, unit: stated } = column;
    const all = UNITS[spec.quantity!];
    let largest = 0;
    for (const { cells } of this.#records.rows) {
      const cell = cells[column.index];
      // Of a range such as "0-30", the end counts.
      const last = typeof cell === "string" ? cell.replace(/^[\d.,]+ ?(?:[-–]|to) ?/, "") : cell;
      const measure = isMissing(last) ? null : this.#measure(column, last);
      if (typeof measure?.value === "number" && !measure.unit) largest = Math.max(largest, measure.value);
    }
    const ask = (doubt: string, units: Unit[]) => {
      this.#context.findings.columns[spec.key].unit = undefined;
      return new PartError(
        `"${heading}" ${doubt}: its values, up to ${largest}, could be in ${symbols(units)}. Choose the unit (--unit ${spec.key}=${units[0].symbol}).`,
      );
    };
    const named = spec.quantity === "length" ? unitsIn(heading, spec) : [];
    if (named.length > 1) throw ask("names two units", named);
    // A spreadsheet shows 21% for the number 0.21, so a heading that says % can stand over fractions.
    if (stated?.symbol === "%" && largest > 0 && largest < 1)
      throw ask("says percent, but holds nothing over 1", [all[1], all[0]]);
    if (stated || !spec.unstated) return stated ?? all[0];

    const [min, max] = spec.unstated.largest;
    const usual = spec.unstated.units.map((symbol) => all.find((unit) => unit.symbol === symbol)!);
    const possible = usual.filter(({ factor }) => largest * factor <= max);
    const likely = possible.filter(({ factor }) => largest * factor >= min);
    if (likely.length > 1) throw ask("gives no unit", likely);
    if (possible.length === 0 && usual.length > 1 && spec.quantity !== "percent")
      throw ask("gives no unit", usual);
    const unit = likely[0] ?? possible[0] ?? usual[0];
    this.#context.note("", `"${heading}" gives no unit; read as ${unit.symbol} (--unit ${spec.key}=…).`);
    return unit;
  }
}

const symbols = (units: Unit[]) =>
  listed(
    units.map(({ symbol }) => symbol),
    10,
    "or",
  );
