import { InputError } from "../../sim/base/errors.ts";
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
import { evidentUnit, symbols } from "./column-unit.ts";
import { isDateLike, readCompound } from "./compound-cells.ts";
import { doubtAbout } from "./doubtful-headings.ts";
import { recogniseColumns, unitsIn, type HeadingMatch } from "./headings.ts";
import type { Cell, ColumnSpec, ImportContext, Records, Row } from "./importer.ts";
import { findUnit, inBaseUnit, UNITS, wordsOf, type Unit } from "./quantities.ts";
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
  /** -1 for depths that are all negative. */
  sign?: number;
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
      const doubt = context.options.units?.[key] ? undefined : doubtAbout(records, spec, match);
      if (doubt) {
        const heading = free[match.index];
        const cure = `If it is, say so (--column ${key}="${heading}").`;
        context.note("", `"${heading}" was not taken for the ${spec.label.toLowerCase()}: ${doubt}. ${cure}`);
        continue;
      }
      this.#take(spec, match);
      if (match.rival === undefined) continue;
      const [used, rival] = [free[match.index], free[match.rival]];
      context.note("", `Both "${used}" and "${rival}" could be ${key}; took the first (--column ${key}=…).`);
    }
  }

  /** Takes a column for something that its heading does not show. */
  assign(spec: ColumnSpec, index: number): void {
    this.#take(spec, { index, unit: unitsIn(this.#records.headings[index], spec).at(0) });
  }

  /** Leaves columns unread after all. */
  release(...keys: string[]): void {
    for (const key of keys) {
      this.#columns.delete(key);
      delete this.#context.findings.columns[key];
    }
  }

  /** Whether the rows say what they are, as those of our own exports do. */
  get areOurOwn(): boolean {
    return this.#records.statedKind !== undefined;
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
    const text = column ? cellText(row.cells[column.index]) : "";
    const isVerbatim = key === "name" && this.areOurOwn;
    return (isVerbatim ? text : text.replace(/[\s\p{Cc}]+/gu, " ").normalize()) || undefined;
  }

  flag(row: Row, key: string): boolean | undefined {
    const cell = this.cell(row, key);
    return cell === undefined ? undefined : (parseFlag(cell) ?? this.refuse(row, key, "yes or no"));
  }

  /** In the base unit of the column's quantity. `cell` stands in for the row's, to read a piece of it. */
  number(row: Row, key: string, cell = this.cell(row, key)): number | undefined {
    if (cell === undefined) return undefined;
    const column = this.#columns.get(key)!;
    const { quantity } = column.spec;
    const measure = this.#measure(column, cell);
    const isPlain = measure && (!measure.unit || !quantity || findUnit(quantity, measure.unit));
    const compound =
      isPlain || !quantity || column.fault
        ? undefined
        : readCompound(cell, quantity, this.#chosenUnit(column) ?? column.unit);
    if (compound !== undefined) return compound;
    if (!measure) return this.refuse(row, key, "a number");
    if (measure.value === "ambiguous")
      throw new InputError(
        `${quoted(cell)} under "${column.heading}" could have a decimal comma or a thousands comma. Write it with a decimal point, or without the comma.`,
      );
    if (measure.inexact) this.#context.note(row.where, `Read ${quoted(cell)} as ${measure.value}.`);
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
    const forms = quantity === "duration" ? ", or a time such as 00:15:00" : "";
    if (!unit) return this.refuse(row, key, `a number in ${symbols(UNITS[quantity])}${forms}`);
    return inBaseUnit(measure.value * this.#signOf(column) + 0, unit);
  }

  refuse(row: Row, key: string, wanted: string): never {
    const { index, heading, spec } = this.#columns.get(key)!;
    if (spec.quantity && isDateLike(row.cells[index]))
      throw new InputError(
        `${quoted(row.cells[index])} under "${heading}" is a date, which is what a spreadsheet makes of a range such as 10-20 or a number such as 1.5. Format the column as text, and type the value again.`,
      );
    const isVital = ["lat", "lon", "easting", "northing", "position"].includes(key);
    const cure = isVital ? "" : ` If the column holds something else, leave it unused (--column ${key}=).`;
    throw new InputError(`${quoted(row.cells[index])} under "${heading}" must be ${wanted}.${cure}`);
  }

  #take(spec: ColumnSpec, { index, unit }: Pick<HeadingMatch, "index" | "unit">): void {
    const heading = this.#records.headings[index];
    if (spec.impliedUnit?.heading.test(wordsOf(heading).join(" ")))
      unit ??= findUnit(spec.quantity!, spec.impliedUnit.symbol);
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
        this.#markOfDegrees(rows) ??
        null;
    }
    const value = parseNumber(parts.digits, column.mark ?? undefined);
    return Number.isNaN(value) ? null : { ...parts, value };
  }

  /** Degrees never reach a thousand, so the mark in "46.781" is a decimal mark. */
  #markOfDegrees(rows: Row[]): DecimalMark | undefined {
    const texts = rows.flatMap((row) => ["lat", "lon"].map((key) => this.cell(row, key)));
    const marks = new Set(texts.flatMap((text) => (typeof text === "string" && text.match(/[.,]/g)) || []));
    return marks.size === 1 ? ([...marks][0] as DecimalMark) : undefined;
  }

  /** The numbers of a column. Of a range such as "0-30", the end counts. */
  *#numbers(column: Column): Generator<{ value: number; unit: string }> {
    for (const { cells } of this.#records.rows) {
      const cell = cells[column.index];
      const last = typeof cell === "string" ? cell.replace(/^[\d.,]+ ?(?:[-–]|to) ?/, "") : cell;
      const measure = isMissing(last) ? null : this.#measure(column, last);
      if (typeof measure?.value === "number") yield { value: measure.value, unit: measure.unit };
    }
  }

  #signOf(column: Column): number {
    if (column.sign !== undefined || !column.spec.downward) return column.sign ?? 1;
    const signs = new Set<number>();
    for (const { value } of this.#numbers(column)) if (signs.add(Math.sign(value)).has(1)) break;
    const countsUp = signs.has(-1) && !signs.has(1);
    if (countsUp)
      this.#context.note(
        "",
        `All values under "${column.heading}" are negative; read as depths below the surface.`,
      );
    return (column.sign = countsUp ? -1 : 1);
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
    let largest = 0;
    for (const { value, unit } of this.#numbers(column))
      if (!unit) largest = Math.max(largest, value * this.#signOf(column));
    return evidentUnit(column, largest, this.#context);
  }
}
