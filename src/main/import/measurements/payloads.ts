import { counted, listed } from "../../../sim/base/words.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import type { UplinkColumns } from "../../../sim/plan/uplink-log.ts";
import { ask } from "../../formats/choices.ts";
import type { PayloadField } from "../../formats/uplinks/payload-fields.ts";
import type { UplinkDataset } from "../../formats/uplinks/uplink.ts";
import type { ImportContext } from "../importer.ts";

/** A field as a maker's decoder names it. A name that means something else elsewhere needs the `model` too. */
interface KnownField {
  name: RegExp;
  model?: RegExp;
  /** Sends a raw count, a tension or no stated unit under the same name. */
  notModel?: RegExp;
  unit?: string;
}

const MOISTURE_FIELDS: KnownField[] = [
  { name: /^water_SOIL\d?$/i, unit: "%" }, // Dragino
  { name: /^(?:volumetric_water_content|moisture_at_level_\d+)$/ }, // Decentlab
  { name: /^measurement 41(?:03|10)$/, unit: "%" }, // Seeed
  { name: /^(?:moisture|humidity)$/, model: /em500.?smt/i, unit: "%" }, // Milesight
  { name: /^field2$/, model: /soil.?monitor/i, unit: "%" }, // Makerfabs
  { name: /^(?:vwc|soil\.moisture)$/i }, // Tinovi, and The Things Stack's normalised payload
  { name: /^moisture$/, notModel: /teneo|soil-moisture-sensor/i, unit: "%" },
];

const BATTERY_FIELDS: KnownField[] = [
  { name: /^(?:bat|batv|vbat|battery(?:[ _]?(?:v|voltage|level|pct|percent|mv))?|messages\.battery)$/i },
  { name: /^field1$/, model: /makerfabs|agrosense/i, unit: "V" },
];

/** A probe in the air reads less, and one in water more. */
const SOIL_RANGE_PCT = [1, 75];
const [KNOWN, NONE] = ["known", "none"];

type Picked = { field: PayloadField; unit: string; devices: Set<number> };

/** Fills a log's columns of water content and battery from its decoded payloads. `nodes` is by device. */
export function readPayloads(
  dataset: UplinkDataset,
  nodes: (PlanNode | undefined)[],
  context: ImportContext,
) {
  if (dataset.fields.length === 0) return;
  const { columns } = dataset.log;
  const models = dataset.models.map((model, i) => `${model} ${nodes[i]?.device ?? ""}`);
  const pick = (key: string, label: string, known: KnownField[], headed?: string) => {
    const found = findKnown(dataset, models, known);
    const names = listed(
      found.map(({ field }) => field.name),
      3,
    );
    const options = [
      ...(found.length > 0 ? [{ value: KNOWN, label: `${names} (recognised)` }] : []),
      { value: NONE, label: "None" },
      ...dataset.fields.map(({ name }) => ({ value: name, label: name })),
    ];
    const name = ask(context, { key, label, options, assumed: headed ?? options[0].value });
    if (name === KNOWN) return found;
    const field = dataset.fields.find((each) => each.name === name);
    return field ? [{ field, unit: field.unit, devices: new Set(models.keys()) }] : [];
  };
  for (const picked of pick(
    "moisture-field",
    "Soil moisture is the field",
    MOISTURE_FIELDS,
    dataset.moistureField,
  ))
    fillMoisture(columns, picked, context);
  for (const picked of pick("battery-field", "The battery is the field", BATTERY_FIELDS))
    fillBattery(columns, picked);
}

/** Each device gets the first known field that it sends: of several probes, the first. */
function findKnown({ log, fields }: UplinkDataset, models: string[], known: KnownField[]): Picked[] {
  const served = new Set<number>();
  return known.flatMap(({ name, model, notModel, unit }) =>
    fields
      .filter((field) => name.test(field.name))
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
      .flatMap((field) => {
        const senders = new Set(field.rows.map((row) => log.columns.device[row]));
        const devices = [...senders].filter(
          (i) => !served.has(i) && (model?.test(models[i]) ?? true) && !notModel?.test(models[i]),
        );
        for (const device of devices) served.add(device);
        return devices.length > 0
          ? [{ field, unit: field.unit || (unit ?? ""), devices: new Set(devices) }]
          : [];
      }),
  );
}

function forEachValue(columns: UplinkColumns, picked: Picked, take: (value: number, row: number) => void) {
  const { rows, values } = picked.field;
  for (let i = 0; i < rows.length; i++)
    if (picked.devices.has(columns.device[rows[i]])) take(values[i], rows[i]);
}

function fillMoisture(columns: UplinkColumns, picked: Picked, context: ImportContext): void {
  let [count, overOne, impossible] = [0, 0, 0];
  forEachValue(columns, picked, (value) => {
    count++;
    if (value > 1) overOne++;
  });
  const isFraction = !picked.unit.includes("%") && overOne < count / 2;
  forEachValue(columns, picked, (value, row) => {
    const vwcPct = isFraction ? 100 * value : value;
    if (vwcPct >= SOIL_RANGE_PCT[0] && vwcPct <= SOIL_RANGE_PCT[1]) columns.vwcPct[row] = vwcPct;
    else impossible++;
  });
  const dropped = `, but for ${counted(impossible, "value")} outside ${SOIL_RANGE_PCT.join(" to ")}%`;
  context.note(
    "",
    `Took "${picked.field.name}" for the soil's water content by volume, ${isFraction ? "as a fraction" : "in percent"}${impossible > 0 ? dropped : ""} (--choose moisture-field=…).`,
  );
}

function fillBattery(columns: UplinkColumns, picked: Picked): void {
  // Volts have a fraction or are under 5. Devices that share a field's name may differ in this.
  const inPercent = new Set<number>();
  const inVolts = new Set<number>();
  forEachValue(columns, picked, (value, row) => {
    if (value > 15 || (Number.isInteger(value) && value > 4)) inPercent.add(columns.device[row]);
    else if (!Number.isInteger(value)) inVolts.add(columns.device[row]);
  });
  forEachValue(columns, picked, (value, row) => {
    const device = columns.device[row];
    const isPercent = picked.unit.includes("%") || (inPercent.has(device) && !inVolts.has(device));
    if (value >= 1000 && value <= 15_000) columns.batteryV[row] = value / 1000;
    else if (isPercent && value >= 0 && value <= 100) columns.batteryPct[row] = value;
    else if (value > 0 && value <= 15) columns.batteryV[row] = value;
  });
}
