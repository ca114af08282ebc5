import { gatewayModelsOf } from "../../../sim/lorawan/presets.ts";
import { Columns } from "../columns.ts";
import { recogniseColumns } from "../headings.ts";
import type { ColumnSpec, ImportContext, Importer, Records, Row } from "../importer.ts";
import { isCalled, noteDefault, pointItems } from "../items.ts";
import { AXES } from "../placement.ts";
import { mastOf } from "../mast.ts";
import { NOT_WHOLE_LOSS } from "../other-measures.ts";
import { hasPositions, POSITION_COLUMNS } from "../positions.ts";
import { presetReader } from "../presets.ts";
import { depth, gain, mast, named, pointName, txPower } from "../usual-columns.ts";

const COLUMNS: ColumnSpec[] = [
  pointName,
  ...POSITION_COLUMNS,
  mast,
  gain,
  {
    key: "cableLoss",
    label: "Cable loss (dB)",
    names: named("cable loss, feeder loss"),
    otherMeasures: NOT_WHOLE_LOSS,
  },
  txPower,
  { key: "model", label: "Model", names: named("gateway model, model") },
  {
    key: "bearing",
    label: "Sector's bearing",
    names: named(
      "sector bearing, antenna bearing, bearing, sector azimuth, antenna azimuth, azimuth, sector",
    ),
  },
  {
    key: "beamWidth",
    label: "Sector's beam width",
    names: named("beam width, sector width, horizontal beam width"),
  },
  { key: "power", label: "Mains or solar", names: named("power supply, power source, supply, power") },
  { key: "eui", label: "Gateway EUI", names: named("gateway eui, eui") },
  { key: "cost", label: "Cost", names: named("cost, installed cost") },
];

export const importer: Importer = {
  kind: "gateways",
  label: "Gateways",
  order: 20,
  columns: COLUMNS,
  choices: [AXES],
  updates: "gateways",

  claims(part, fileName) {
    if (part.type !== "records" || part.shape === "areas") return 0;
    const found = recogniseColumns(part.headings, [mast, depth]);
    const hasMast = /mast|pole|tower/i.test(part.headings[found.get("mast")?.index ?? -1] ?? "");
    const evident =
      hasMast ||
      (isCalled(part, fileName, /^gateways?$/) && !isCalled(part, fileName, /^(?:node|sensor|probe)s?$/));
    return evident && !found.has("depth") && hasPositions(part) ? 3 : 1;
  },

  async convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    // A lone "sector" is more often the part of the farm.
    if (
      /^sector$/i.test(columns.heading("bearing") ?? "") &&
      !columns.has("beamWidth") &&
      !context.options.columns?.bearing
    )
      columns.release("bearing");
    const modelOf = presetReader("model", gatewayModelsOf(context.plan), columns, context);
    const made = await pointItems("gateways", "G", records, columns, context, (row, position) => ({
      ...position,
      mastM: mastOf(row, columns, context),
      gainDbi: columns.number(row, "gain") ?? modelOf(row)?.gainDbi ?? undefined,
      cableLossDb: columns.number(row, "cableLoss"),
      txDbm: columns.number(row, "tx"),
      model: modelOf(row)?.name,
      bearingDeg: isOmni(row, "bearing", columns) ? null : columns.number(row, "bearing"),
      beamWidthDeg: isOmni(row, "beamWidth", columns) ? undefined : columns.number(row, "beamWidth"),
      power: readPower(row, columns, context),
      eui: columns.cell(row, "eui") === undefined ? undefined : columns.text(row, "eui"),
      cost: columns.number(row, "cost"),
    }));
    noteDefault(made, columns, "mast", "No mast height given; assumed 6 m.", context);
    return made;
  },
};

const isOmni = (row: Row, key: string, columns: Columns) => /^omni/i.test(columns.text(row, key) ?? "");

function readPower(row: Row, columns: Columns, context: ImportContext): "mains" | "solar" | undefined {
  if (columns.cell(row, "power") === undefined) return undefined;
  const text = columns.text(row, "power")!;
  if (/solar|\bpv\b|off.?grid/i.test(text)) return "solar";
  if (/mains|grid|netz|secteur|\b(?:ac|poe|\d{3} ?v(?:ac)?)\b/i.test(text)) return "mains";
  context.note(row.where, `"${columns.heading("power")}" says neither mains nor solar, and was not used.`);
  return undefined;
}
