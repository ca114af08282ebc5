import type { Canvas } from "@napi-rs/canvas";

import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Coverage } from "../../../sim/coverage/coverage.ts";
import { describeProbe } from "../../../sim/coverage/probe.ts";
import { layerClasses } from "../../../sim/display/coverage-layers.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import type { Asset } from "../../../sim/plan/project.ts";
import type { MapPicture } from "../content.ts";
import type { ExportContext } from "../context.ts";
import type { Findings } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { ICONS, swatch } from "../icons.ts";
import { COLOURS } from "../theme.ts";
import { coverageOf, coveragePainter } from "./coverage.ts";
import { drawAreas, drawMarks } from "./features.ts";
import { extentAround, extentOf, frameAround } from "./frame.ts";
import { drawBasemaps, drawHillshade } from "./ground.ts";
import { statusLooks, type NodeLook } from "./node-looks.ts";
import { createSheet } from "./pen.ts";

type DrawnMap = Omit<MapPicture, "jpeg"> & { canvas: Canvas };

/** Draws the whole site, or a close-up of some of its nodes, at a height given as a share of the width. */
export type DrawMap = (aspect: number, focus?: PlanNode[]) => Promise<DrawnMap>;

const MAX_CREDIT_LETTERS = 600;
/** The coverage is pale enough for the marks to stand out, and for a base map to show through. */
const OPACITY = 0.72;

export interface MapStyle {
  /** Null leaves the land uncoloured. By default it is computed. */
  coverage?: Coverage | null;
  looks?: NodeLook[];
  /** For a client: "sensor" for "node", and no decibels. */
  plain?: boolean;
}

/** Does the work that all of a report's maps share. */
export function prepareMap(
  findings: Findings,
  fonts: Fonts,
  context: ExportContext,
  style: MapStyle = {},
): DrawMap {
  const { plan, site } = findings;
  const {
    coverage = coverageOf(findings, context.progress),
    looks = statusLooks(findings),
    plain = false,
  } = style;
  const noun = plain ? "sensor" : "node";
  const drawCoverage = coverage && coveragePainter(coverage, plan);
  fonts.prepare([...plan.nodes, ...plan.gateways, ...plan.fields].map(({ name }) => name).join(" "));

  return async (aspect, focus) => {
    const frame = frameAround(focus ? extentAround(focus) : extentOf(plan), aspect);
    const { canvas, pen } = createSheet(frame.width, frame.height);
    pen.fillStyle = COLOURS.land;
    pen.fillRect(0, 0, frame.width, frame.height);
    const basemaps = await drawBasemaps(pen, frame, context);
    drawCoverage?.(pen, frame, OPACITY);
    const shaded = basemaps.length === 0 && site.terrain.length > 0;
    if (shaded) drawHillshade(pen, frame, site.terrain);
    drawAreas(pen, frame, plan, coverage === null);
    const named = drawMarks(pen, frame, findings, fonts, looks, focus);
    Object.assign(pen, { strokeStyle: COLOURS.rule, lineWidth: 2 }).strokeRect(
      0,
      0,
      frame.width,
      frame.height,
    );

    const toName = (focus ?? plan.nodes).length;
    const caption = [
      coverage &&
        `Colours show the signal to spare for a ${noun} ${describeProbe(coverage.probe, "margin", findings.units)} in ${conditionOf(plan)}${plain ? "" : ", before losses to traffic"}.`,
      coverage &&
        plan.nodes.some((node) => mountingOf(node) !== mountingOf(coverage.probe)) &&
        `Each ${noun}’s symbol is for its own mounting, so one on a post can work where a buried one would not.`,
      shaded && "Shading shows the terrain.",
      toName < plan.nodes.length && "Faint nodes belong to other sheets.",
      named < toName &&
        (named > 0
          ? `There is room to name ${formatNumber(named)} of ${counted(toName, noun)}.`
          : `There is no room to name the ${noun}s.`),
      shortened(credits("Base map", basemaps) + credits("Terrain", terrainOf(findings)), MAX_CREDIT_LETTERS),
    ];
    return {
      canvas,
      legend: legendOf(findings, { coverage, looks, plain }),
      caption: caption.filter(Boolean).join(" ").trim(),
    };
  };
}

type Source = Pick<Asset, "name" | "attribution">;

/** A plan from JSON has terrain, but no project to say where it came from. */
function terrainOf({ site, project }: Findings): Source[] {
  return site.terrain.map(
    ({ id, name }) => project.assets.find((asset) => asset.id === id) ?? { name, attribution: "" },
  );
}

/** A colour as it shows when laid over bare land. */
function overLand(colour: string): string {
  const channel = (hex: string, at: number) => Number.parseInt(hex.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) =>
    Math.round(OPACITY * channel(colour, at) + (1 - OPACITY) * channel(COLOURS.land, at)),
  );
  return `#${Buffer.from(mixed).toString("hex")}`;
}

function credits(what: string, assets: Source[]): string {
  const sources = [...new Set(assets.map(({ attribution, name }) => attribution || name))];
  return sources.length > 0 ? `${what}: ${sources.join("; ").replace(/\.$/, "")}. ` : "";
}

function legendOf(
  { plan, nodes }: Findings,
  { coverage, looks, plain }: Required<MapStyle>,
): MapPicture["legend"] {
  const hasObstacle = (kind: string) => plan.obstacles.some((obstacle) => obstacle.kind === kind);
  const symbols = [
    ...looks.flatMap(({ icon, label, fits }) => {
      const count = nodes.filter(fits).length;
      return count > 0 ? { icon, text: `${label} (${formatNumber(count)})` } : [];
    }),
    nodes.some(({ doubt }) => doubt) && { icon: ICONS.doubt, text: "Poor on site" },
    nodes.some(({ node }) => mountingOf(node) === "post") && { icon: ICONS.post, text: "Post" },
    plan.gateways.length > 0 && { icon: ICONS.gateway, text: "Gateway" },
    plan.gateways.some(({ bearingDeg }) => bearingDeg !== null) && { icon: ICONS.sector, text: "Its aim" },
    plan.fields.length > 0 && { icon: ICONS.field, text: "Field" },
    hasObstacle("trees") && { icon: ICONS.trees, text: "Trees" },
    hasObstacle("building") && { icon: ICONS.building, text: "Building" },
    plan.noGoAreas.length > 0 && { icon: ICONS.noGo, text: "No-go area" },
  ].filter((item) => item !== false);
  const margins = coverage
    ? [
        ...layerClasses("margin", plan)
          .map(({ colour, label }) => ({
            icon: swatch(overLand(colour)),
            text: plain ? label.split(":")[0] : label,
          }))
          .toReversed(),
        ...(coverage.unsure.includes(1) ? [{ icon: ICONS.unsure, text: "Not sure" }] : []),
      ]
    : [];
  return [
    { title: "Symbols", items: symbols },
    { title: plain ? "Signal" : "Margin, dB", items: margins },
  ].filter(({ items }) => items.length > 0);
}
