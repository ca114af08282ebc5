import {
  CircleDot,
  Droplets,
  Grip,
  Import,
  LandPlot,
  Layers,
  ListChecks,
  Mountain,
  Pentagon,
  RadioTower,
  Wheat,
} from "lucide-react";
import { conditionOf } from "../../../sim/display/status.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { Command, CommandContext } from "../../feature.ts";
import { startMapTool } from "../../map/map-feature.ts";
import { namesOf, select } from "../../state/selection.ts";
import { setMoisture } from "../shell/project-actions.ts";
import { fieldsWithoutSoil, needsSoil } from "./stages.ts";

function pickSoil({ plan }: CommandContext): void {
  const bare = fieldsWithoutSoil(plan).map(({ name }) => name);
  select("fields", plan.soils.length > 1 ? bare.slice(0, 1) : bare);
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".side select")?.focus());
}

/** The commands of the first three stages that the window itself offers. `openImport` shows the import panel. */
export const stageCommands = (openImport: () => unknown): Command[] => [
  {
    id: "importFields",
    label: "Import fields",
    icon: Import,
    stage: "site",
    order: 10,
    onlyAsNextStep: true,
    nextStep: ({ plan }) =>
      plan.fields.length === 0 &&
      "Bring in a boundary file (KML, shapefile, GeoJSON…), or find the farm and draw it.",
    run: openImport,
  },
  {
    id: "pickSoil",
    label: "Pick a soil",
    icon: Layers,
    stage: "site",
    order: 11,
    onlyAsNextStep: true,
    nextStep: ({ plan }) =>
      needsSoil(plan) &&
      "Give each field a soil. A texture is enough to start with, or drop a soil survey or samples here.",
    run: pickSoil,
  },
  {
    id: "importTerrain",
    label: "Import terrain",
    icon: Mountain,
    stage: "site",
    order: 12,
    onlyAsNextStep: true,
    optional: true,
    nextStep: ({ project }) =>
      !project.assets.some(({ kind }) => kind === "terrain") &&
      "Add heights from a GeoTIFF or a machine's log: a low rise can cut off a buried node.",
    run: openImport,
  },
  {
    id: "drawField",
    label: "Draw a field",
    icon: Pentagon,
    stage: "site",
    order: 20,
    run: () => startMapTool("field"),
  },
  {
    id: "drawZone",
    label: "Draw a soil zone",
    hint: "An area whose soil differs from its field's",
    icon: LandPlot,
    stage: "site",
    order: 21,
    run: () => startMapTool("zone"),
  },
  {
    id: "editFields",
    label: "Crop and tillage",
    hint: "For all the fields at once",
    icon: Wheat,
    stage: "site",
    order: 22,
    disabledReason: ({ plan }) => (plan.fields.length === 0 ? "Draw or import a field first." : null),
    run: ({ plan }) => select("fields", namesOf(plan, "fields")),
  },
  {
    id: "fillField",
    label: "Fill a field",
    hint: "The Node grid tool: a grid at any angle, or a random scatter",
    icon: Grip,
    stage: "sensors",
    order: 60,
    disabledReason: ({ plan }) => (plan.fields.length === 0 ? "Draw or import a field first." : null),
    nextStep: ({ plan }) => nodeCount(plan) === 0 && "Place the nodes, or import a sheet of their positions.",
    run: () => startMapTool("fill"),
  },
  {
    id: "placeNodes",
    label: "Place nodes one by one",
    icon: CircleDot,
    stage: "sensors",
    order: 61,
    nextStep: ({ plan }) => nodeCount(plan) === 0 && "Place the nodes, or import a sheet of their positions.",
    run: () => startMapTool("node"),
  },
  {
    id: "editNodes",
    label: "Change all nodes",
    hint: "Their device, mounting and depth",
    icon: ListChecks,
    stage: "sensors",
    order: 70,
    optional: true,
    disabledReason: ({ plan }) => (plan.nodes.length === 0 ? "The plan has no nodes yet." : null),
    nextStep: ({ plan }) =>
      plan.gateways.length === 0 &&
      plan.newNode === null &&
      plan.nodes.every((node) => node.device === null && mountingOf(node) === "upright") &&
      "Say which device the nodes are, and how they are mounted.",
    run: ({ plan }) => select("nodes", namesOf(plan, "nodes")),
  },
  {
    id: "placeGateway",
    label: "Place a gateway",
    icon: RadioTower,
    stage: "design",
    order: 30,
    nextStep: ({ plan }) =>
      plan.gateways.length === 0 &&
      "A gateway is the receiver on a mast. High ground near the nodes is best.",
    run: () => startMapTool("gateway"),
  },
  {
    id: "showWet",
    label: "Show wet soil",
    icon: Droplets,
    stage: "design",
    order: 40,
    onlyAsNextStep: true,
    optional: true,
    nextStep: ({ plan }) =>
      plan.settings.moisture !== "wet" &&
      nodeCount(plan) > 0 &&
      `These results are for ${conditionOf(plan)}. A buried node has to get through after rain too.`,
    run: () => setMoisture("wet"),
  },
];
