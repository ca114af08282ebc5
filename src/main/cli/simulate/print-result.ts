import { once } from "node:events";
import { formatLife } from "../../../sim/base/durations.ts";
import { formatChance, formatFloor, formatMargin, formatWorking } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Problem } from "../../../sim/checks/problem.ts";
import type { NodeStatus } from "../../../sim/link/status.ts";
import { lostReadings } from "../../../sim/network/losses.ts";
import type { Losses, SimulationResult } from "../../../sim/network/result.ts";
import { print, printTable } from "../output.ts";

const CAUSES: Record<keyof Losses, string> = {
  range: "out of range",
  collision: "collided",
  gatewayBusy: "gateway busy",
  noAck: "no ACK",
  notSent: "not sent",
};

const fixed = (value: number | null, decimals: number) => formatNumber(value, decimals, true);

function describeLosses(losses: Losses): string {
  return (Object.keys(CAUSES) as (keyof Losses)[])
    .filter((cause) => losses[cause] > 0)
    .toSorted((a, b) => losses[b] - losses[a])
    .map((cause) => `${formatNumber(losses[cause])} ${CAUSES[cause]}`)
    .join(", ");
}

function describeShare(share: number, interval: [number, number] | null): string {
  return (
    formatFloor(share, 3) +
    (interval ? ` (95%: ${formatFloor(interval[0], 3)} to ${formatFloor(interval[1], 3)})` : "")
  );
}

/** Every node, then every gateway, and last the totals, where they stay on the screen. */
export function printResult(result: SimulationResult): void {
  const { nodes, gateways, losses } = result;
  printTable(
    [
      "Node",
      "Status",
      "Gateway",
      "SF",
      "Distance m",
      "Loss dB",
      "Headroom dB",
      "Chance",
      "Margin dB",
      "DER",
      "Battery life",
      "Lost",
    ],
    nodes.map((node) => [
      node.name,
      node.tested === "notHeard" ? `${node.status}, not heard` : node.status,
      node.gateway ?? "–",
      String(node.sf),
      fixed(node.distanceM, 0),
      fixed(node.pathLossDb, 1),
      formatMargin(node.headroomDb),
      formatChance(node.chance),
      formatMargin(node.marginDb),
      formatFloor(node.der, 3),
      formatLife(node.batteryYears),
      describeLosses(node.losses),
    ]),
  );
  print("");
  printTable(
    ["Gateway", "Nodes", "Received", "Collided", "Missed while busy", "ACKs sent", "Airtime s", "Airtime %"],
    gateways.map((gateway) => [
      gateway.name,
      ...[gateway.nodes, gateway.received, gateway.collisions, gateway.missedBusy, gateway.downlinks].map(
        (count) => formatNumber(count),
      ),
      fixed(gateway.airtimeS, 1),
      fixed(gateway.airtimePct, 3),
    ]),
  );

  const having = (status: NodeStatus) => formatNumber(nodes.filter((node) => node.status === status).length);
  const lost = lostReadings(losses);
  print(
    [
      "",
      `${having("reliable")} of ${counted(nodes.length, "node")} reliable, ${having("marginal")} marginal, ${having("failing")} failing`,
      `Expect ${formatWorking(result.working, nodes.length)}`,
      `DER ${describeShare(result.der, result.derInterval)}, delivered ${describeShare(result.delivered, result.deliveredInterval)}`,
      `${counted(result.readings, "reading")} in ${counted(result.uplinks, "uplink")}, of which ${formatNumber(result.collisions)} collided`,
      lost > 0 ? `${counted(lost, "reading")} lost: ${describeLosses(losses)}` : "No readings lost",
    ].join("\n"),
  );
}

const NODES_PER_WRITE = 200;

/** One JSON value with a line for each node, written in pieces: as one text, 100,000 nodes take 400 MB. */
export async function printResultJson(
  { nodes, ...rest }: SimulationResult,
  problems: Problem[],
): Promise<void> {
  const { stdout } = process;
  const head = JSON.stringify({ ...rest, problems }, null, 2).slice(0, -"\n}".length);
  stdout.write(`${head},\n  "nodes": [`);
  for (let from = 0; from < nodes.length; from += NODES_PER_WRITE) {
    const lines = nodes.slice(from, from + NODES_PER_WRITE).map((node) => `\n    ${JSON.stringify(node)}`);
    if (!stdout.write((from > 0 ? "," : "") + lines.join(","))) await once(stdout, "drain");
  }
  stdout.write("\n  ]\n}\n");
}
