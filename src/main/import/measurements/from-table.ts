import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Gateway, PlanNode } from "../../../sim/plan/plan.ts";
import type { Sender } from "../../../sim/plan/schema/survey.ts";
import type { Identity } from "../../../sim/plan/uplink-log.ts";
import { senderOf } from "../../../sim/survey/ends.ts";
import { identityOf, labelOf } from "../../../sim/survey/health/matcher.ts";
import { isPossibleRssi } from "../../../sim/survey/packets.ts";
import { Columns } from "../columns.ts";
import type { ImportContext, Records, Row } from "../importer.ts";
import { locator, type Locate } from "../positions.ts";
import { mapRows } from "../rows.ts";
import {
  deviceOf,
  isNotHeard,
  MEASUREMENT_COLUMNS,
  moistureOf,
  numberWithin,
  RSSI,
  sfOf,
  SNR,
  timeOf,
} from "./columns.ts";
import { isOfSeveral, noteSeveralGateways, settleGatewayColumns, takeOnlyGateway } from "./gateway-column.ts";
import type { PlanMatching } from "./matching.ts";
import { Tally, type Summary } from "./tally.ts";

/** Taking a buried radio for one in the hand only overstates the loss. The other way round would hide it. */
const HANDHELD_M = 1.5;
export const NO_LEVEL_NOTE = 'Skipped: no RSSI. If nothing came through, write "not heard".';
const USUAL_RADIO = { antenna: "vertical", bearingDeg: null, gainDbi: 0, txDbm: null } as const;

/** Where a row holds one node's packet: the whole row, or in a wide table the columns of that node. */
interface Series {
  signal: Columns;
  device(row: Row): Identity | null;
}

/** A table of packets, with its columns settled. */
export interface MeasurementTable {
  records: Records;
  columns: Columns;
  locate: Locate | null;
  wide: Series[] | null;
}

export async function openTable(
  records: Records,
  matching: PlanMatching,
  context: ImportContext,
): Promise<MeasurementTable> {
  const wide = findWideSeries(records, matching, context);
  const specs = MEASUREMENT_COLUMNS.filter((spec) => !wide || (spec !== RSSI && spec !== SNR));
  const columns = new Columns(records, specs, context);
  // A sensor's own moisture reading is no statement about the season, and "received" may head a time.
  if (!records.rows.some((row) => moistureOf(columns, row))) columns.release("wetness");
  if (records.rows.some((row) => /\d\d/.test(columns.text(row, "heard") ?? ""))) columns.release("heard");
  // Beside a DevEUI, "id" numbers the rows.
  if (columns.has("devEui") && !context.options.columns?.node && /^id$/i.test(columns.heading("node") ?? ""))
    if (!records.rows.some((row) => /\D/.test(columns.text(row, "node") ?? ""))) columns.release("node");
  settleGatewayColumns(records, columns, context);
  return { records, columns, wide, locate: await locator(records, columns, context) };
}

/** Whether its rows say something of each packet that a server's log has no place for. */
export function hasConditions({ records, columns }: MeasurementTable): boolean {
  const isStated = ["depth", "antennaHeight", "tx", "wetness"].some((key) => columns.has(key));
  const canCalibrate = columns.has("rssi");
  return canCalibrate && (isStated || records.rows.some((row) => isNotHeard(row, columns, columns)));
}

export function tallyTable(
  table: MeasurementTable,
  matching: PlanMatching,
  context: ImportContext,
): Summary[] {
  const { records, columns, locate, wide } = table;
  if (context.plan.gateways.length === 0)
    throw new InputError(
      "It holds measurements, but the plan has no gateway. Add the one that heard them first.",
    );
  if (!wide) checkColumns(records, columns, locate !== null);
  const gatewayOf = gatewayReader(columns, matching, context);
  const series = wide ?? [{ signal: columns, device: (row: Row) => deviceOf(row, columns) }];
  const strangers = new Set<string>();
  let ofSeveral = 0;

  const packets = mapRows(records.rows, context, (row) => {
    const conditions = {
      sf: sfOf(columns, row, context.plan),
      txDbm: numberWithin(columns, row, "tx", [-30, 40]),
      moisture: moistureOf(columns, row),
    };
    if (!conditions.moisture && columns.cell(row, "wetness") !== undefined)
      columns.refuse(row, "wetness", "dry, typical or wet");
    return series.flatMap(({ signal, device: deviceIn }) => {
      const reading = readLevel(row, signal, columns);
      if (!reading && !wide) context.note(row.where, NO_LEVEL_NOTE);
      if (!reading) return [];
      if (reading.rssiDbm !== null && isOfSeveral(columns, row)) {
        ofSeveral++;
        return [];
      }
      const device = deviceIn(row);
      const position = locate?.(row);
      // With a position of its own, a packet needs no node.
      const node = device ? matching.nodes.find(device, position ? 0 : 1) : undefined;
      if (device && position && !node) strangers.add(labelOf(device));
      const at = senderIn(row, node, position, columns, context);
      if (!at && !device) throw new InputError("It has neither a node nor a position.");
      const gateways = gatewayOf(row, reading.rssiDbm !== null);
      if (!at) return [];
      const time = timeOf(columns, row);
      return gateways.map((gateway) => ({
        ...reading,
        ...conditions,
        node: node?.name ?? null,
        at,
        gateway,
        time,
      }));
    });
  });
  noteSeveralGateways(ofSeveral, context);
  if (ofSeveral > 0 && packets.every((each) => each.length === 0))
    throw new InputError(
      "Several gateways heard each packet, and it does not say whose level it gives. If it is that of yours, ignore the count (--column gateways=).",
    );
  if (strangers.size > 0)
    context.note("", `Took ${listed([...strangers], 3)} for a tester, at the positions in the file.`);
  const tally = new Tally();
  for (const { rssiDbm, snrDb, time, ...setting } of packets.flat()) {
    const link = tally.packets(setting, time);
    if (rssiDbm === null) link.lost++;
    else link.add(rssiDbm, snrDb);
  }
  return tally.summaries();
}

function checkColumns({ headings }: Records, columns: Columns, isPlaced: boolean): void {
  const has = `It has ${listed(
    headings.map((each) => `"${each.slice(0, 40)}"`),
    8,
  )}.`;
  if (!columns.has("rssi"))
    throw new InputError(
      `Measurements need a column of signal strengths. ${has} Name it with --column rssi=….`,
    );
  if (!columns.has("node") && !columns.has("devEui") && !isPlaced)
    throw new InputError(
      `Measurements need a column with the node's name or DevEUI, or a position. ${has} Name it with --column node=….`,
    );
}

/** Null for a row that says nothing, and no RSSI for a packet that was not heard. */
export function readLevel(row: Row, signal: Columns, columns: Columns) {
  if (isNotHeard(row, signal, columns)) return { rssiDbm: null, snrDb: null };
  const rssiDbm = numberWithin(signal, row, "rssi", [-170, 0]);
  // Testers write 0 when they got no answer. Taken as a signal, it would be the strongest there can be.
  if (rssiDbm !== null && !isPossibleRssi(rssiDbm))
    throw new InputError(
      `An RSSI of ${rssiDbm} is no measurement. If nothing came through, write "not heard".`,
    );
  return rssiDbm === null ? null : { rssiDbm, snrDb: numberWithin(signal, row, "snr", [-40, 40]) };
}

/** The node as the plan has it, but for what the row says of its place. */
function senderIn(
  row: Row,
  node: PlanNode | undefined,
  position: LatLon | null | undefined,
  columns: Columns,
  context: ImportContext,
): Sender | null {
  const depthM = numberWithin(columns, row, "depth", [0, 20]);
  const antennaHeightM = numberWithin(columns, row, "antennaHeight", [0, 100]);
  if (node)
    return {
      ...senderOf(node),
      ...position,
      depthM: depthM ?? node.depthM,
      antennaHeightM: antennaHeightM === null ? node.antennaHeightM : antennaHeightM || null,
    };
  if (!position) return null;
  const unstated = depthM === null && antennaHeightM === null;
  if (unstated)
    context.note(
      columns.has("depth") ? row.where : "",
      `No depth given; took the radio as held ${HANDHELD_M} m above ground. If it was buried, give the file a depth column.`,
    );
  return {
    ...USUAL_RADIO,
    ...position,
    depthM: depthM ?? 0,
    antennaHeightM: unstated ? HANDHELD_M : antennaHeightM || null,
  };
}

/** A packet that was not heard and names no gateway was missed by all of them. */
function gatewayReader(columns: Columns, matching: PlanMatching, context: ImportContext) {
  const { gateways } = context.plan;
  if (!columns.has("gateway")) takeOnlyGateway(context);
  return (row: Row, heard: boolean): readonly Gateway[] => {
    const name = columns.text(row, "gateway");
    if (name) return [matching.gateways.find(identityOf(name)) ?? []].flat();
    if (heard && gateways.length > 1)
      throw new InputError(`It has nothing under "${columns.heading("gateway")}".`);
    return gateways;
  };
}

/** A logger's table has a column for each node, headed "RSSI_A1" or "A1 RSSI". Null for any other table. */
function findWideSeries(records: Records, matching: PlanMatching, context: ImportContext): Series[] | null {
  const findLabelled = (word: string) =>
    records.headings.flatMap((heading, index) => {
      const bare = heading.replace(/ ?[([]dBm?[)\]]$|[ _]dBm?$/i, "");
      const match = new RegExp(`^${word}[ _.-]+(.+)$|^(.+?)[ _.-]+${word}$`, "i").exec(bare);
      return match ? [{ label: match[1] ?? match[2], index }] : [];
    });
  const [strengths, ratios] = [findLabelled("rssi"), findLabelled("snr")];
  const isStatistic = ({ label }: { label: string }) =>
    /^(?:min|max|mean|median|avg|channel|signal|rx|tx|(?:up|down)link|rx.?(?:metadata|info).*)$/i.test(label);
  if (strengths.length < 2 || strengths.some(isStatistic) || context.options.columns?.rssi) return null;

  return strengths.map(({ label, index }) => {
    const signal = new Columns(records, [], { ...context, findings: { ...context.findings, columns: {} } });
    signal.assign(RSSI, index);
    const snrAt = ratios.find((other) => other.label === label)?.index;
    if (snrAt !== undefined) signal.assign(SNR, snrAt);
    const byNumber = /^\d+$/.test(label) ? matching.nodes.matcher.findByNumber(label) : undefined;
    if (byNumber) context.note("", `Took "${records.headings[index]}" for the node "${byNumber.name}".`);
    return { signal, device: () => identityOf(byNumber?.name ?? label) };
  });
}
