import { isObject } from "../json.ts";
import { numberIn, textIn, unpack } from "./values.ts";

const MAX_FIELDS = 500;
const MAX_VALUES_PER_UPLINK = 48;
const MAX_DEPTH = 3;
const NUMBER_WITH_UNIT = /^\s*(-?\d+(?:[.,]\d+)?)\s*(\D.{0,11})?$/;

/** One number of the decoded payloads, wherever it occurs. */
export interface PayloadField {
  /** Its path, such as "water_SOIL" or "soil.moisture". */
  name: string;
  /** As the payload first states it, or "". */
  unit: string;
  /** The first row of each uplink that has it, and its value there. */
  rows: Int32Array;
  values: Float32Array;
}

/** Collects the numbers in decoded payloads. They may be text, carry a unit, or stand under `value`. */
export class PayloadFields {
  readonly #fields = new Map<string, PayloadField & { count: number }>();
  #room = 0;

  add(row: number, payload: unknown): void {
    this.#room = MAX_VALUES_PER_UPLINK;
    this.#walk(row, unpack(payload), "", 0);
  }

  finish(): PayloadField[] {
    return [...this.#fields.values()].map(({ name, unit, rows, values, count }) => ({
      name,
      unit,
      rows: rows.subarray(0, count),
      values: values.subarray(0, count),
    }));
  }

  #walk(row: number, value: unknown, path: string, depth: number, unit = ""): void {
    if (typeof value === "number") return this.#put(row, path, value, unit);
    if (typeof value === "string") {
      const parts = value.length < 30 && NUMBER_WITH_UNIT.exec(value);
      if (parts) this.#put(row, path, Number(parts[1].replace(",", ".")), parts[2] ?? unit);
    } else if (depth > MAX_DEPTH) return;
    else if (Array.isArray(value)) for (const item of value) this.#walk(row, item, path, depth + 1);
    else if (!isObject(value)) return;
    else if ("value" in value)
      this.#walk(row, value.value, path || "value", depth + 1, textIn(value.unit) ?? "");
    // SenseCAP lists its readings, each under a number.
    else if ("measurementValue" in value)
      this.#walk(row, value.measurementValue, `measurement ${numberIn(value.measurementId)}`, depth + 1);
    else for (const key in value) this.#walk(row, value[key], path ? `${path}.${key}` : key, depth + 1);
  }

  #put(row: number, name: string, value: number, unit: string): void {
    if (this.#room-- <= 0) return;
    let field = this.#fields.get(name);
    if (!field) {
      if (this.#fields.size >= MAX_FIELDS || !name || name.length > 80) return;
      field = { name, unit, rows: new Int32Array(16), values: new Float32Array(16), count: 0 };
      this.#fields.set(name, field);
    }
    if (field.count === field.rows.length) {
      const [rows, values] = [new Int32Array(2 * field.count), new Float32Array(2 * field.count)];
      rows.set(field.rows);
      values.set(field.values);
      Object.assign(field, { rows, values });
    }
    field.rows[field.count] = row;
    field.values[field.count++] = value;
  }
}
