import { InputError } from "../../../sim/base/errors.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { labelOf } from "../../../sim/survey/health/matcher.ts";
import { ask } from "../../formats/choices.ts";
import { UplinkCollector } from "../../formats/uplinks/collector.ts";
import type { UplinkDataset } from "../../formats/uplinks/uplink.ts";
import { timeIn } from "../../formats/uplinks/values.ts";
import { cellText, isMissing } from "../cells.ts";
import type { Cell, ImportContext, Row } from "../importer.ts";
import { mapRows } from "../rows.ts";
import { dateReader } from "../season/dates.ts";
import { isWaterHeading } from "../season/water.ts";
import { deviceOf, isNotHeard, sfOf } from "./columns.ts";
import { NO_LEVEL_NOTE, readLevel, type MeasurementTable } from "./from-table.ts";
import { isOfSeveral } from "./gateway-column.ts";
import type { PlanMatching } from "./matching.ts";

/** With no counter, a device needs this many times of day before its rows look like a log and not a test. */
const MIN_LOGGED_TIMES = 8;
/** A device that reports from further than this from its node is being carried about. */
const MAX_WANDER_M = 50;
const TIME_OF_DAY = /(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m)?/i;

/** Whether a table is a server's log of installed nodes, by which their health is judged, or a survey. */
export function isLog(table: MeasurementTable, matching: PlanMatching, context: ImportContext): boolean {
  const { columns, records, locate, wide } = table;
  if (wide || !(columns.has("node") || columns.has("devEui"))) return false;
  if (!columns.has("counter") && !columns.has("time")) return false;
  const times = new Map<string, Set<string>>();
  let isCarried = false;
  for (const row of records.rows) {
    const device = deviceOf(row, columns);
    if (!device) continue;
    const own = times.get(labelOf(device)) ?? new Set();
    if (own.size < MIN_LOGGED_TIMES)
      times.set(labelOf(device), own.add(cellText(columns.cell(row, "time") ?? null)));
    if (isCarried) continue;
    const position = tryOrNull(() => locate?.(row));
    const node = position && matching.nodes.find(device, 0);
    if (position) isCarried = !node || course(node, position).distanceM > MAX_WANDER_M;
  }
  const isRegular =
    columns.has("counter") || [...times.values()].some(({ size }) => size >= MIN_LOGGED_TIMES);
  const options = [
    { value: "log", label: "A server's log of installed nodes" },
    { value: "survey", label: "Test readings" },
  ];
  const assumed = isRegular && !isCarried ? "log" : "survey";
  return ask(context, { key: "rows-are", label: "The rows are", options, assumed }) === "log";
}

/** A faulty row is refused later, when it is read. */
function tryOrNull<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function readTableLog(table: MeasurementTable, context: ImportContext): UplinkDataset {
  const { columns, records } = table;
  const collector = new UplinkCollector();
  const timeOf = timeReader(table, context);
  const used = new Set(Object.values(context.findings.columns).map(({ heading }) => heading));
  const others = [...records.headings.entries()].filter(([, heading]) => !used.has(heading));
  const waterAt = others.find(([, heading]) => isWaterHeading(heading))?.[0];
  mapRows(records.rows, context, (row) => {
    if (isNotHeard(row, columns, columns)) return null;
    // With no counter, only a level shows that the row is a packet and not a gap in a chart.
    const counter = columns.number(row, "counter") ?? null;
    if (counter === null && columns.has("rssi") && !readLevel(row, columns, columns)) {
      context.note(row.where, NO_LEVEL_NOTE);
      return null;
    }
    const device = deviceOf(row, columns);
    if (!device) throw new InputError("It names no device.");
    const reception = {
      gatewayName: columns.text(row, "gateway"),
      gatewayEui: null,
      rssi: columns.number(row, "rssi"),
      snr: columns.number(row, "snr") ?? null,
      ofSeveral: isOfSeveral(columns, row),
    };
    collector.add({
      deviceName: device.name,
      devEui: device.eui,
      devAddr: null,
      time: timeOf(row),
      counter,
      sf: sfOf(columns, row, context.plan),
      receptions: columns.has("rssi") || columns.has("gateway") ? [reception] : [],
      payload: Object.fromEntries(others.map(([i, heading]) => [heading, row.cells[i]])),
    });
    return true;
  });
  if (collector.uplinks === 0) throw new InputError("None of its rows is an uplink that was heard.");
  const dataset = collector.finish();
  for (const { where, text } of collector.notes) context.note(where, text);
  return { ...dataset, moistureField: waterAt === undefined ? undefined : records.headings[waterAt] };
}

/** Gives a row's time, from one column or from a date and a time of day. Null if it has none. */
function timeReader(
  { columns, records }: MeasurementTable,
  context: ImportContext,
): (row: Row) => number | null {
  if (!columns.has("time")) return () => null;
  const own = (row: Row) => columns.cell(row, "time") ?? null;
  const dateAt = records.headings.findIndex((each) => /^(?:date|day|datum|fecha|data)$/i.test(each));
  const hasTwo = dateAt >= 0 && records.headings[dateAt] !== columns.heading("time");
  const isWhole = (row: Row) => timeIn(own(row)) !== null;
  const dateCell = (row: Row): Cell => (hasTwo ? row.cells[dateAt] : own(row));
  const written = records.rows.filter((row) => !isWhole(row) && !isMissing(dateCell(row)));
  const dateOf = tryOrNull(() => dateReader(written.map(dateCell), context));
  if (!dateOf)
    context.note(
      "",
      "Its dates can be read in more than one way, so its times were not used (--date-order …).",
    );
  if (
    records.rows.some((row) =>
      /:\d\d(?:[.,]\d+)?(?: ?[ap]m)?$/i.test(cellText(own(row)).replace(/[+-]\d\d:\d\d$/, "Z")),
    )
  )
    context.note("", "Times with no zone were taken as UTC.");

  return (row) => {
    if (isWhole(row) || isMissing(dateCell(row))) return timeIn(own(row));
    const date = tryOrNull(() => dateOf?.(dateCell(row)));
    if (!date) return null;
    const text = cellText(own(row));
    const [, hours = "0", minutes = "0", seconds = "0", half] = TIME_OF_DAY.exec(text) ?? [];
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    const serialS = /^\d{5}[.,]\d+$/.test(text) ? 86_400 * (Number(text.replace(",", ".")) % 1) : 0;
    const inDayS = serialS + 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(",", "."));
    return Date.parse(date) + Math.round(1000 * inDayS);
  };
}
