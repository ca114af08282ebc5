import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import type { Gateway, PlanNode } from "../../../sim/plan/plan.ts";
import type { Sender } from "../../../sim/plan/schema/survey.ts";
import { senderOf } from "../../../sim/survey/ends.ts";
import { euiIn } from "../../formats/uplinks/messages.ts";
import { cellText } from "../cells.ts";
import { Columns } from "../columns.ts";
import type { ImportContext, Records, Row } from "../importer.ts";
import { locator, type Locate } from "../positions.ts";
import { mapRows } from "../rows.ts";
import {
  MEASUREMENT_COLUMNS,
  moistureOf,
  NOT_HEARD,
  numberWithin,
  RSSI,
  sfOf,
  SNR,
  timeOf,
} from "./columns.ts";
import { identityOf } from "./matcher.ts";
import type { Tally } from "./tally.ts";

/** Taking a buried radio for one in the hand only overstates the loss. The other way round would hide it. */
const HANDHELD_M = 1.5;
const USUAL_RADIO = { antenna: "vertical", bearingDeg: null, gainDbi: 0, txDbm: null } as const;

/** Where a row holds one node's packet: the whole row, or in a wide table the columns of that node. */
interface Series {
  signal: Columns;
  node(row: Row): { named: boolean; node?: PlanNode };
}

export async function tallyTable(records: Records, tally: Tally, context: ImportContext): Promise<void> {
  const wide = wideSeries(records, tally, context);
  const specs = MEASUREMENT_COLUMNS.filter((spec) => !wide || (spec !== RSSI && spec !== SNR));
  const columns = new Columns(records, specs, context);
  // A sensor's own moisture reading is no statement about the season, and "received" may head a time.
  if (!records.rows.some((row) => moistureOf(columns, row))) columns.release("wetness");
  if (records.rows.some((row) => /\d\d/.test(columns.text(row, "heard") ?? ""))) columns.release("heard");
  const locate = await locator(records, columns, context);
  checkColumns(records, columns, wide !== null, locate !== null);
  const gatewayOf = gatewayReader(columns, tally, context);
  const series = wide ?? [{ signal: columns, node: (row: Row) => nodeOf(row, columns, tally) }];

  const packets = mapRows(records.rows, context, (row) => {
    const conditions = {
      sf: sfOf(columns, row),
      txDbm: numberWithin(columns, row, "tx", [-30, 40]),
      moisture: moistureOf(columns, row),
    };
    if (!conditions.moisture && columns.cell(row, "wetness") !== undefined)
      columns.refuse(row, "wetness", "dry, typical or wet");
    return series.flatMap(({ signal, node: find }) => {
      const reading = readingOf(row, signal, columns);
      if (!reading && !wide)
        context.note(row.where, 'Skipped: no RSSI. For a silent link, write "not heard".');
      if (!reading) return [];
      const { named, node } = find(row);
      const at = senderIn(row, node, columns, locate, context);
      if (!at && !named) throw new InputError("It has neither a node nor a position.");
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
  for (const { rssiDbm, snrDb, time, ...setting } of packets.flat()) {
    const link = tally.packets(setting, time);
    if (rssiDbm === null) link.lost++;
    else link.add(rssiDbm, snrDb);
  }
}

function checkColumns({ headings }: Records, columns: Columns, isWide: boolean, isPlaced: boolean): void {
  const has = `It has ${listed(
    headings.map((each) => `"${each.slice(0, 40)}"`),
    8,
  )}.`;
  if (isWide) return;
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
function readingOf(row: Row, signal: Columns, columns: Columns) {
  const cell = signal.cell(row, "rssi");
  if (columns.flag(row, "heard") === false || NOT_HEARD.test(cellText(cell ?? null)))
    return { rssiDbm: null, snrDb: null };
  const rssiDbm = numberWithin(signal, row, "rssi", [-170, 0], cell);
  // Testers write 0 when they got no answer. Taken as a signal, it would be the strongest there can be.
  if (rssiDbm === 0)
    throw new InputError('An RSSI of 0 is no measurement. For a silent link, write "not heard".');
  return rssiDbm === null ? null : { rssiDbm, snrDb: numberWithin(signal, row, "snr", [-40, 40]) };
}

function nodeOf(row: Row, columns: Columns, tally: Tally) {
  const [name, stated] = [columns.text(row, "node"), columns.text(row, "devEui")];
  if (!name && !stated) return { named: false };
  const identity = identityOf(name ?? stated!);
  return { named: true, node: tally.nodes.find({ ...identity, eui: euiIn(stated ?? null) ?? identity.eui }) };
}

/** The node as the plan has it, but for what the row says of its place. */
function senderIn(
  row: Row,
  node: PlanNode | undefined,
  columns: Columns,
  locate: Locate | null,
  context: ImportContext,
): Sender | null {
  const position = locate?.(row);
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
function gatewayReader(columns: Columns, tally: Tally, context: ImportContext) {
  const { gateways } = context.plan;
  if (!columns.has("gateway")) {
    if (gateways.length > 1)
      throw new InputError(
        `It does not say which of the plan's ${gateways.length} gateways heard each packet. Give it a column headed "gateway".`,
      );
    context.note("", `It names no gateway; took "${gateways[0].name}", the plan's only one.`);
  }
  return (row: Row, heard: boolean): readonly Gateway[] => {
    const name = columns.text(row, "gateway");
    if (name) return [tally.gateways.find(identityOf(name)) ?? []].flat();
    if (heard && gateways.length > 1)
      throw new InputError(`It has nothing under "${columns.heading("gateway")}".`);
    return gateways;
  };
}

/** A logger's table has a column for each node, headed "RSSI_A1" or "A1 RSSI". Null for any other table. */
function wideSeries(records: Records, tally: Tally, context: ImportContext): Series[] | null {
  const findLabelled = (word: string) =>
    records.headings.flatMap((heading, index) => {
      const bare = heading.replace(/ ?[([]dBm?[)\]]$|[ _]dBm?$/i, "");
      const match = new RegExp(`^${word}[ _.-]+(.+)$|^(.+?)[ _.-]+${word}$`, "i").exec(bare);
      return match ? [{ label: match[1] ?? match[2], index }] : [];
    });
  const [strengths, ratios] = [findLabelled("rssi"), findLabelled("snr")];
  const isStatistic = ({ label }: { label: string }) =>
    /^(?:min|max|mean|median|avg|channel|signal)$/i.test(label);
  if (strengths.length < 2 || strengths.some(isStatistic) || context.options.columns?.rssi) return null;

  return strengths.map(({ label, index }) => {
    const signal = new Columns(records, [], { ...context, findings: { ...context.findings, columns: {} } });
    signal.assign(RSSI, index);
    const snrAt = ratios.find((other) => other.label === label)?.index;
    if (snrAt !== undefined) signal.assign(SNR, snrAt);
    const byNumber = /^\d+$/.test(label) ? tally.nodes.findByNumber(label) : undefined;
    if (byNumber) context.note("", `Took "${records.headings[index]}" for the node "${byNumber.name}".`);
    return { signal, node: () => ({ named: true, node: byNumber ?? tally.nodes.find(identityOf(label)) }) };
  });
}
