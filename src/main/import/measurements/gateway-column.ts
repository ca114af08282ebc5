import { InputError } from "../../../sim/base/errors.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import type { Gateway } from "../../../sim/plan/plan.ts";
import { gatewayMatcher, identityOf } from "../../../sim/survey/health/matcher.ts";
import { cellText } from "../cells.ts";
import type { Columns } from "../columns.ts";
import { recogniseColumns } from "../headings.ts";
import type { ImportContext, Records, Row } from "../importer.ts";
import { POSITION_COLUMNS } from "../positions.ts";
import { GATEWAY, GATEWAY_COUNT, isGatewayHeading } from "./columns.ts";

const SAMPLE_ROWS = 500;
const ABOUT_GATEWAY = /lat|lon|lng|alt|height|dist|time|rssi|snr|channel/i;

const sampleOf = ({ rows }: Records, index: number) =>
  rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) => cellText(cells[index]))
    .filter(Boolean);

const holdsCounts = (records: Records, index: number) =>
  sampleOf(records, index).every((text) => /^\d{1,2}$/.test(text));

/** Whether a table says which gateway heard each row, and not only how many did. */
export function namesGateways(records: Records): boolean {
  const index = recogniseColumns(records.headings, [GATEWAY, GATEWAY_COUNT]).get("gateway")?.index;
  return index !== undefined && (!holdsCounts(records, index) || /id|name/i.test(records.headings[index]));
}

/**
 * Settles which column names the gateway and which only counts gateways, by their values as well as their
 * headings. Taking a stranger's gateway for ours would flatter the plan, so a doubtful column gets a note.
 */
export function settleGatewayColumns(records: Records, columns: Columns, context: ImportContext): void {
  const { headings } = records;
  const chosen = context.options.columns ?? {};
  const matcher = gatewayMatcher(context.plan);
  const namesOurs = (index: number) =>
    sampleOf(records, index).some((text) => matcher.find(identityOf(text)));
  const isFree = (heading: string) =>
    !Object.values(context.findings.columns).some((used) => used.heading === heading);

  for (const { key } of POSITION_COLUMNS)
    if (!chosen[key] && isGatewayHeading(columns.heading(key) ?? "")) {
      context.note("", `"${columns.heading(key)}" is the gateway's position, and was not used.`);
      columns.release(key);
    }
  const countAt = headings.indexOf(columns.heading("gateways") ?? "");
  if (countAt >= 0 && !holdsCounts(records, countAt)) {
    columns.release("gateways");
    if (!columns.has("gateway") && chosen.gateway === undefined) columns.assign(GATEWAY, countAt);
  }
  const nameAt = headings.indexOf(columns.heading("gateway") ?? "");
  if (chosen.gateway === undefined && (nameAt < 0 || !namesOurs(nameAt))) {
    const byValues = headings.findIndex(
      (heading, i) => isFree(heading) && !holdsCounts(records, i) && namesOurs(i),
    );
    if (byValues >= 0) columns.assign(GATEWAY, byValues);
    else if (nameAt >= 0 && !namesGateways(records)) {
      columns.release("gateway");
      if (!columns.has("gateways") && chosen.gateways !== "") columns.assign(GATEWAY_COUNT, nameAt);
    }
  }
  if (columns.has("gateway")) columns.release("gateways");
  else if (columns.has("gateways"))
    context.note(
      "",
      `"${columns.heading("gateways")}" was read as how many gateways heard each packet, not which (--column gateway=…).`,
    );
  const doubtful = headings.filter(
    (each) => isFree(each) && isGatewayHeading(each) && !ABOUT_GATEWAY.test(each),
  );
  if (doubtful.length > 0 && chosen.gateway === undefined)
    context.note(
      "",
      `${listed(doubtful.map((each) => `"${each.slice(0, 40)}"`))} may name gateways, and went unused (--column gateway=…).`,
    );
}

/** Whether a row's level is the best of several gateways', and does not say whose. */
export const isOfSeveral = (columns: Columns, row: Row) => (columns.number(row, "gateways") ?? 1) > 1;

export function noteSeveralGateways(packets: number, context: ImportContext): void {
  if (packets > 0)
    context.note(
      "",
      `${counted(packets, "packet was", "packets were")} heard by several gateways, so the level may be a stranger's, and cannot calibrate the plan. If it is that of yours, ignore the count (--column gateways=).`,
    );
}

/** For a file that names no gateway. */
export function takeOnlyGateway({ plan: { gateways }, note }: ImportContext): Gateway {
  if (gateways.length > 1)
    throw new InputError(
      `It does not say which of the plan's ${gateways.length} gateways heard each packet. Give it a column headed "gateway".`,
    );
  note("", `It names no gateway; took "${gateways[0].name}", the plan's only one.`);
  return gateways[0];
}
