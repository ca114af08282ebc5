import { deviceValues } from "../../../sim/link/hardware-values.ts";
import { newNodeSetup } from "../../../sim/link/new-node.ts";
import { batteriesOf, devicesOf } from "../../../sim/lorawan/presets.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import type { Device, NodeSetup } from "../../../sim/plan/plan.ts";
import { Columns } from "../columns.ts";
import { recogniseColumns, unitsIn } from "../headings.ts";
import type { ColumnSpec, ImportContext, Importer, Records } from "../importer.ts";
import { noteDefault, pointItems } from "../items.ts";
import type { Incoming } from "../merge.ts";
import { readMounting, readSpreadingFactor } from "../node-cells.ts";
import { AXES } from "../placement.ts";
import { hasPositions, POSITION_COLUMNS } from "../positions.ts";
import { presetReader } from "../presets.ts";
import { LAYER_COLUMNS } from "../soil-columns.ts";
import { linkNamedSoils } from "../soil-links.ts";
import { depth, gain, named, pointName, soilName, txPower } from "../usual-columns.ts";

type NodeValues = Incoming<"nodes">["values"];

const COLUMNS: ColumnSpec[] = [
  pointName,
  ...POSITION_COLUMNS,
  { ...depth, names: ["radio depth", ...depth.names] },
  {
    ...depth,
    key: "probeDepth",
    label: "Probe depth",
    names: named("probe depth, measurement depth, measuring depth, sensor depth"),
    pattern: undefined,
  },
  { key: "mounting", label: "Mounting", names: named("mounting, mount, mounted, mounting type") },
  soilName,
  { key: "devEui", label: "DevEUI", names: named("dev eui, device eui, eui") },
  { key: "antenna", label: "Antenna direction", names: named("antenna, antenna orientation") },
  { key: "bearing", label: "Antenna bearing", names: named("antenna bearing, bearing") },
  {
    key: "antennaHeight",
    label: "Antenna above ground",
    names: named("antenna height, post height, radio height"),
    quantity: "length",
    unstated: { units: ["m", "cm", "ft"], largest: [0.7, 5] },
  },
  { key: "sf", label: "Spreading factor", names: named("sf setting, sf, spreading factor"), usual: [7, 12] },
  txPower,
  gain,
  {
    key: "interval",
    label: "Time between readings",
    names: named("interval, uplink interval, reporting interval, report interval, intervall"),
    quantity: "duration",
    unstated: { units: ["s", "min", "h"], largest: [60, 86_400] },
  },
  { key: "payload", label: "Payload (bytes)", names: named("payload, payload size") },
  {
    key: "device",
    label: "Device preset",
    names: named("device preset, device model, device type, device, model"),
  },
  { key: "battery", label: "Battery preset", names: named("battery preset, battery") },
  { key: "confirmed", label: "Confirmed", names: named("confirmed, confirmed uplinks") },
  { key: "locked", label: "Locked", names: named("locked") },
];

export const importer: Importer = {
  kind: "nodes",
  label: "Nodes",
  order: 20,
  columns: COLUMNS,
  choices: [AXES],
  updates: "nodes",
  claims: (part) => (part.type !== "records" || part.shape === "areas" ? 0 : hasPositions(part) ? 2 : 1),

  async convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    // "Device" more often heads the nodes' own names.
    if (
      /^device$/i.test(columns.heading("device") ?? "") &&
      !columns.has("name") &&
      !context.options.columns?.device
    ) {
      columns.assign(pointName, records.headings.indexOf(columns.heading("device")!));
      columns.release("device");
    }
    // The only depth in a table is that of burial, whatever it is called, unless a mounting says otherwise.
    if (
      columns.has("probeDepth") &&
      !columns.has("depth") &&
      !columns.has("mounting") &&
      !context.options.columns?.probeDepth
    ) {
      columns.assign(depth, records.headings.indexOf(columns.heading("probeDepth")!));
      columns.release("probeDepth");
    }
    const deviceOf = presetReader("device", devicesOf(context.plan), columns, context);
    const devices = new Map(context.plan.nodes.map(({ name, device }) => [name, device]));
    const batteryOf = presetReader("battery", batteriesOf(context.plan), columns, context);
    const made = await pointItems("nodes", "N", records, columns, context, (row, position) => {
      const mounting = readMounting(row, columns, context);
      const probeDepthM = columns.number(row, "probeDepth");
      const device = deviceOf(row);
      const stated = {
        ...position,
        ...mounting,
        depthM:
          columns.number(row, "depth") ??
          (columns.has("depth") || mounting.antennaHeightM ? undefined : probeDepthM),
        probeDepthM,
        devEui: columns.cell(row, "devEui") === undefined ? undefined : columns.text(row, "devEui"),
        bearingDeg: columns.number(row, "bearing"),
        sf: readSpreadingFactor(row, columns),
        txDbm: columns.number(row, "tx"),
        gainDbi: columns.number(row, "gain"),
        intervalS: columns.number(row, "interval"),
        payloadBytes: columns.number(row, "payload"),
        device: device?.name,
        battery: batteryOf(row)?.name,
        confirmed: columns.flag(row, "confirmed"),
        locked: columns.flag(row, "locked"),
      };
      const isNewDevice = device && devices.get(columns.text(row, "name")!) !== device.name;
      return isNewDevice ? withDevice(stated, device, columns, context) : stated;
    });
    const depthKey = columns.has("probeDepth") && !columns.has("depth") ? "probeDepth" : "depth";
    const usual = context.plan.newNode ? newNodeSetup(context.plan) : undefined;
    noteDefault(made, columns, depthKey, `No depth given; assumed ${usual?.depthM ?? 0.3} m.`, context);
    const unread = records.headings.filter(mayBeDepth);
    if (!columns.has(depthKey) && unread.length > 0)
      context.note("", `If "${unread[0]}" is the depth of burial, say so (--column depth="${unread[0]}").`);
    if (recogniseColumns(records.headings, LAYER_COLUMNS).size > 0)
      context.note("", "Its soil columns were not read. To use them, import it again as soils (--as soil).");
    const changes = usual
      ? made.changes.map((change) => withSetup(change, usual, columns, context))
      : made.changes;
    return { ...made, changes, finish: (plan) => linkNamedSoils("nodes", made, columns, plan, context) };
  },
};

/** A node's values, with those that its device's maker states where the table is silent. */
function withDevice(
  stated: NodeValues,
  device: Device,
  columns: Columns,
  context: ImportContext,
): NodeValues {
  const { device: _name, ...made } = deviceValues(context.plan.settings, device);
  if (statesMounting(columns)) delete made.antennaHeightM;
  const taken = Object.entries(made).filter(([key]) => stated[key as keyof NodeValues] === undefined);
  if (taken.length > 0) {
    const raised =
      made.antennaHeightM && stated.antennaHeightM === undefined
        ? ", and its antenna is above the ground"
        : "";
    context.note("", `What a row does not say was taken from the device "${device.name}"${raised}.`);
  }
  return { ...stated, ...Object.fromEntries(taken) };
}

/** New nodes take what their rows leave out from the setup that the user chose for new nodes. */
function withSetup(
  change: PlanChange,
  setup: NodeSetup,
  columns: Columns,
  context: ImportContext,
): PlanChange {
  if (change.kind !== "add" || change.list !== "nodes") return change;
  const usual = statesMounting(columns) ? { ...setup, antennaHeightM: null } : setup;
  const mounting = statesMounting(columns) ? "" : ` (${MOUNTING_LABELS[mountingOf(setup)].toLowerCase()})`;
  context.note("", `What a row does not say was taken from the plan's new node${mounting}.`);
  return { ...change, items: change.items.map((item) => ({ ...usual, ...item })) };
}

/** In such a table, a row with no height has its antenna buried. */
const statesMounting = (columns: Columns) => columns.has("antennaHeight") || columns.has("antenna");

/** Of a buried sensor's figures, few but its depth are given in centimetres or inches. */
const mayBeDepth = (heading: string) =>
  /depth/i.test(heading) || unitsIn(heading, depth).some(({ symbol }) => symbol === "cm" || symbol === "in");
