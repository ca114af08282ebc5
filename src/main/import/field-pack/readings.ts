// The test readings that were entered in a field pack.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../sim/base/errors.ts";
import { capitalised, listed } from "../../../sim/base/words.ts";
import type { Gateway, Measurement, Plan, PlanNode } from "../../../sim/plan/plan.ts";
import type { Change } from "../../../sim/plan/project-changes.ts";
import { measurementSchema } from "../../../sim/plan/schema/survey.ts";
import { MOISTURES, type Moisture } from "../../../sim/plan/schema/values.ts";
import { validate } from "../../../sim/plan/validate.ts";
import { measuredItemFinder } from "../../../sim/survey/names.ts";
import { isPossibleRssi } from "../../../sim/survey/packets.ts";
import { measurementOf, type Reading } from "../../../sim/survey/record.ts";
import { reviseMeasurements } from "../../../sim/survey/surveys.ts";
import { ask } from "../../formats/choices.ts";
import { baseName } from "../../formats/companions.ts";
import { digestOf } from "../../formats/own-export/baseline.ts";
import { BASELINE } from "../../formats/own-export/columns.ts";
import { cellText, quoted } from "../cells.ts";
import type { ImportContext, Row } from "../importer.ts";
import type { Sheet } from "./sheet.ts";

/** Null if the row has none. Its `source` stands for this row of this pack, so that importing it again replaces it. */
export function readingOf(
  sheet: Sheet,
  row: Row,
  hasBaseline: boolean,
  node: PlanNode,
  context: ImportContext,
): Measurement | null {
  const number = (key: string) => sheet.value(row, key) as number | null;
  const silent = sheet.saysNotHeard(row);
  const [rssiDbm, snrDb] = [silent ? null : number("rssi"), number("snr")];
  const heard = silent ? false : (sheet.value(row, "heard") as boolean | null);
  if (rssiDbm === null && heard !== false) {
    if (heard || snrDb !== null) context.note(row.where, "A reading needs its RSSI, so none was stored.");
    return null;
  }
  if (rssiDbm !== null && heard === false)
    throw new InputError(`${node.name} has an RSSI, and is marked as not heard. Clear one of the two.`);
  if (rssiDbm !== null && !isPossibleRssi(rssiDbm))
    throw new InputError(
      `${node.name} has an RSSI of ${rssiDbm}, which no gateway reports. A usual one is −105.`,
    );

  const stated = sheet.value(row, "moisture") as Moisture | null;
  const moisture = stated ?? askMoisture(context);
  const moistureAssumed = !stated && !context.options.choices?.moisture;
  if (moistureAssumed)
    context.note(
      row.where,
      `Took the soil as ${moisture}, as the plan has it. Say how wet it was, since calibration depends on it (--moisture dry, typical or wet).`,
    );
  const reading: Reading = {
    rssiDbm,
    snrDb: rssiDbm === null ? null : snrDb,
    sf: number("testSf"),
    txDbm: number("testTxDbm"),
    moisture,
    time: "",
  };
  const measurement = {
    ...measurementOf(node, gatewayOf(sheet, row, context.plan), reading),
    survey: baseName(context.file.name).slice(0, 190).trim(),
    source: digestOf(
      hasBaseline ? cellText(sheet.cell(row, BASELINE.key)) : JSON.stringify([row.cells, row.geometry]),
    ),
    moistureAssumed,
    time: null,
  };
  return validate(measurementSchema, measurement, `The reading of ${node.name}`);
}

function askMoisture(context: ImportContext): Moisture {
  const options = MOISTURES.map((value) => ({ value, label: capitalised(value) }));
  const choice = { key: "moisture", flag: "--moisture", label: "Soil when measured", options };
  return ask(context, { ...choice, assumed: context.plan.settings.moisture }) as Moisture;
}

/** The one that the row names, or else the one that was predicted to hear it best. */
function gatewayOf(sheet: Sheet, row: Row, { gateways }: Plan): Gateway {
  const stated = sheet.value(row, "testGateway");
  const name = cellText(stated ?? sheet.value(row, "gateway"));
  const found =
    measuredItemFinder(gateways)(name) ??
    gateways.find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
    (stated === null && gateways.length === 1 ? gateways[0] : undefined);
  if (found) return found;
  if (gateways.length === 0)
    throw new InputError("It has a reading, but the plan has no gateway. Add the one that heard it first.");
  const names = listed(
    gateways.map((each) => each.name),
    5,
    "or",
  );
  throw new InputError(
    `${name ? `The plan has no gateway ${quoted(name)}` : "Its reading names no gateway"}. Enter ${names} as its test gateway.`,
  );
}

/** Replaces the readings that the same rows gave before. */
export function storeReadings(
  stored: readonly Measurement[],
  readings: Measurement[],
  context: ImportContext,
): Change[] {
  const fresh = new Map(readings.map((reading) => [reading.source, reading]));
  const replaced = reviseMeasurements(stored, (each) => {
    const reading = each.source === null ? undefined : fresh.get(each.source);
    fresh.delete(each.source);
    if (!reading) return each;
    const { moisture, moistureAssumed } = reading.moistureAssumed ? each : reading;
    const revised = { ...reading, survey: each.survey, moisture, moistureAssumed };
    if (isDeepStrictEqual(revised, each)) return each;
    context.note("", `The reading of ${each.node} replaces the one that this pack gave before.`);
    return revised;
  });
  return [
    ...replaced,
    ...(fresh.size > 0 ? [{ kind: "spliceMeasurements" as const, insert: [...fresh.values()] }] : []),
  ];
}
