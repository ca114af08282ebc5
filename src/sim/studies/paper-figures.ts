import { InputError } from "../base/errors.ts";
import { formatLength, formatNumber } from "../base/units.ts";
import { counted } from "../base/words.ts";
import { missingProblems } from "../checks/setup.ts";
import { RAD_PER_DEG } from "../geo/angles.ts";
import { course, type LatLon } from "../geo/geodesy.ts";
import { freeSpaceDb, soilPathLossDb } from "../link/link-models.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Plan } from "../plan/plan.ts";
import { nodeCount, scatterNodes } from "../plan/scatter.ts";
import { layerIndexAt } from "../soil/column.ts";
import { permittivity } from "../soil/permittivity.ts";
import type { ChartLine, LineChart } from "./chart.ts";
import { parseValues } from "./variation.ts";

export const PAPER_CITATION =
  'Wu, Wang, Ivoghlian, Austin, Salcic and Zhou, "LWS: A LoRaWAN Wireless Underground Sensor Network Simulator for Agriculture Applications"';

export const FIGURE_NUMBERS = [1, 5, 7, 8, 9] as const;
export type FigureNumber = (typeof FIGURE_NUMBERS)[number];

/** A figure's data, with its heading row first, and its chart. */
export interface Drawing {
  table: unknown[][];
  chart: Omit<LineChart, "title">;
}

/** A figure is a sweep of its plan, with `vary` as the command line takes it, or is drawn without simulating. */
type Figure = { title: string; caption: string } & ({ vary: string[] } | { draw(plan: Plan): Drawing });

const BOTH_MODELS = "settings.linkModel=lws,halfspace";
const MAX_DRAWN_NODES = 20_000;

export const FIGURES: Record<FigureNumber, Figure> = {
  1: {
    title: "Loss in soil by frequency and water content",
    caption:
      "The modified Friis loss over the node's depth. The first panel is what the soil adds (the paper's Eq 3), and the second has the spreading over that path too.",
    draw: soilLoss,
  },
  5: {
    title: "Where the nodes lie",
    caption: "One draw of the nodes, uniform over the disc. Another seed gives another draw.",
    draw: positions,
  },
  7: {
    title: "DER by depth and water content",
    caption:
      "The paper's model takes 0% water as no soil at all, and goes up to 100%. The half-space model caps the water at what the pores hold, so its wettest lines coincide.",
    vary: ["nodes.depthM=0:3:0.1", "settings.vwcPct=0:30:5,40:100:10", BOTH_MODELS],
  },
  8: {
    title: "DER by node count and ACK share",
    caption:
      "The ACK share is the part of the nodes that ask for an acknowledgement. The gateway's duty cycle limits how many it can send, and a reading without one counts as lost even if it arrived.",
    vary: ["scatter.count=30,100:500:100,750,1000", "scatter.confirmedPct=0:100:10"],
  },
  9: {
    title: "DER by radius and depth",
    caption:
      "The half-space model adds what the paper's leaves out: the loss on leaving the ground at a low angle. Every point is the same draw of the nodes, stretched to the radius.",
    vary: [
      "scatter.radiusM=3,10,20,30,50,70,100,150,200,300,500,700,1000,1500,2000,2500,3000,5000,7000,10000,15000,20000",
      "nodes.depthM=0.05,0.1:1.5:0.2",
      BOTH_MODELS,
    ],
  },
};

function requireRadios(plan: Plan): void {
  const [missing] = missingProblems(plan);
  if (missing) throw new InputError(missing.message);
}

/** Draws the loss in the first node's soil, over a path as long as that node is deep. */
function soilLoss(plan: Plan): Drawing {
  requireRadios(plan);
  const node = plan.nodes[0] ?? { ...plan.scatter[0], ...plan.scatter[0].node };
  const { layers } = new SiteSoils(plan).at(node);
  const layer = layers[layerIndexAt(layers, node.depthM)];
  const waters = parseValues("5:35:5") as number[];
  const rows = (parseValues("300:1300:50") as number[]).flatMap((frequencyMHz) =>
    waters.map((vwcPct) => {
      const soil = permittivity({ ...layer, vwcPct }, frequencyMHz, plan.settings.dielectric);
      const pathLossDb = soilPathLossDb(soil, frequencyMHz, node.depthM);
      return {
        frequencyMHz,
        vwcPct,
        soilLossDb: pathLossDb - freeSpaceDb(node.depthM, frequencyMHz),
        pathLossDb,
      };
    }),
  );
  const lines = (["soilLossDb", "pathLossDb"] as const).flatMap((column, panel) =>
    waters.map((water) => ({
      label: `${water}%`,
      panel,
      points: rows
        .filter(({ vwcPct }) => vwcPct === water)
        .map(({ frequencyMHz: x, [column]: y }) => ({
          x,
          y,
          tip: `${x} MHz, ${water}%: ${formatNumber(y, 1)} dB`,
        })),
    })),
  );
  return {
    table: [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))],
    chart: {
      subtitle: `${formatLength(node.depthM, "depth")} of soil with ${layer.sandPct}% sand and ${layer.clayPct}% clay.`,
      x: { label: "Frequency (MHz)" },
      y: { label: "Loss (dB)" },
      panels: ["Soil loss", "Soil loss and spreading"],
      lines,
      legend: { title: "Water content", ordered: true },
    },
  };
}

/** The first run's nodes, in metres from the first gateway. */
function positions(plan: Plan): Drawing {
  requireRadios(plan);
  if (nodeCount(plan) > MAX_DRAWN_NODES)
    throw new InputError(
      `The figure shows up to ${counted(MAX_DRAWN_NODES, "node")}, and the plan has more.`,
    );
  const offset = (place: LatLon) => {
    const { distanceM, bearingDeg } = course(plan.gateways[0], place);
    const bearing = bearingDeg * RAD_PER_DEG;
    return { x: distanceM * Math.sin(bearing), y: distanceM * Math.cos(bearing) };
  };
  const nodes = [...plan.nodes, ...scatterNodes(plan)].map((node) => ({ ...node, ...offset(node) }));
  const marks = (label: string, items: (LatLon & { name: string })[]): ChartLine => ({
    label,
    only: "marks",
    points: items.map((item) => ({ ...offset(item), tip: item.name })),
  });
  // A line has one y for each x, so a circle is two of them.
  const arcs = plan.scatter.slice(0, 30).flatMap((scatter) =>
    [1, -1].map((side): ChartLine => {
      const { x, y } = offset(scatter);
      const angles = Array.from({ length: 61 }, (_, i) => (side * i * Math.PI) / 60);
      const { radiusM } = scatter;
      const points = angles.map((at) => ({ x: x + radiusM * Math.cos(at), y: y + radiusM * Math.sin(at) }));
      return { label: "Radius", only: "line", points };
    }),
  );
  const lines = [
    marks(
      "Node",
      nodes.filter(({ confirmed }) => !confirmed),
    ),
    marks(
      "Node with ACKs",
      nodes.filter(({ confirmed }) => confirmed),
    ),
    marks("Gateway", plan.gateways),
    ...arcs,
  ];
  const halfM = lines
    .flatMap(({ points }) => points)
    .reduce((most, { x, y }) => Math.max(most, 1.05 * Math.abs(x), 1.05 * Math.abs(y!)), 1);
  return {
    table: [
      ["name", "eastM", "northM", "lat", "lon", "confirmed"],
      ...nodes.map(({ name, x, y, lat, lon, confirmed }) => [name, x, y, lat, lon, confirmed]),
    ],
    chart: {
      subtitle: `${counted(nodes.length, "node")}, seed ${plan.settings.seed}.`,
      x: { label: "East of the gateway (m)", domain: [-halfM, halfM] },
      y: { label: "North of the gateway (m)", domain: [-halfM, halfM] },
      square: true,
      lines,
      legend: { title: "" },
    },
  };
}
