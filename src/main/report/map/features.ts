import type { UnitSystem } from "../../../sim/base/units.ts";
import { areaLabelSpots } from "../../../sim/display/area-labels.ts";
import {
  createLabelSpace,
  shortened,
  type Box,
  type LabelFit,
  type LabelSpace,
  type Pixel,
} from "../../../sim/display/labels.ts";
import { scaleBar } from "../../../sim/display/scale.ts";
import { metresPerDegree } from "../../../sim/geo/geodesy.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { Gateway, Plan, PlanNode } from "../../../sim/plan/plan.ts";
import type { SimulatedNode } from "../../../sim/plan/scatter.ts";
import type { Findings, NodeFinding } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { ICONS, type Icon } from "../icons.ts";
import { COLOURS } from "../theme.ts";
import type { Frame } from "./frame.ts";
import type { NodeLook } from "./node-looks.ts";
import { drawIcon, outlineOf, setType, type Pen } from "./pen.ts";
import { NODES_PER_SHEET } from "./sheets.ts";

const HALO = "rgba(255, 255, 255, 0.88)";
const FIELD_TINT = "rgba(140, 180, 110, 0.22)";
const GATEWAY_RADIUS_PX = 11;
const SECTOR_RADIUS_PX = 34;
/** On a smaller mark, the white edge would drown its colour. */
const MIN_EDGED_PX = 3;
const MAX_BAR_PX = 130;
/** Past this many nodes, names would hide the coverage, so they are left to the close-ups. */
const MAX_ALL_LABELLED = 200;

/** `tinted` tells the fields from their holes, on a map with no coverage to do so. */
export function drawAreas(
  pen: Pen,
  frame: Frame,
  { fields, obstacles, noGoAreas }: Plan,
  tinted: boolean,
): void {
  const fieldWidthPx = fields.length > 200 ? 0.4 : 1.2;
  for (const { boundary } of fields) {
    const outline = outlineOf(frame, boundary);
    if (tinted) Object.assign(pen, { fillStyle: FIELD_TINT }).fill(outline, "evenodd");
    Object.assign(pen, { strokeStyle: HALO, lineWidth: 2 * fieldWidthPx }).stroke(outline);
    Object.assign(pen, { strokeStyle: COLOURS.field, lineWidth: fieldWidthPx }).stroke(outline);
  }
  for (const { boundary, kind } of obstacles) {
    const outline = outlineOf(frame, boundary);
    Object.assign(pen, { fillStyle: COLOURS[`${kind}Fill`], strokeStyle: COLOURS[kind], lineWidth: 0.7 });
    pen.fill(outline, "evenodd");
    pen.stroke(outline);
  }
  for (const area of noGoAreas) {
    const outline = outlineOf(frame, area.boundary);
    Object.assign(pen, { strokeStyle: COLOURS.alert, lineWidth: 0.6 }).stroke(outline);
    pen.save();
    pen.clip(outline, "evenodd");
    pen.beginPath();
    for (let x = 0; x < frame.width + frame.height; x += 6) {
      pen.moveTo(x, 0);
      pen.lineTo(x - frame.height, frame.height);
    }
    pen.stroke();
    pen.restore();
  }
}

const withoutEdges = ({ radius, layers }: Icon): Icon => ({
  radius,
  layers: layers.map(({ path, fill }) => ({ path, fill })),
});

function drawSector(pen: Pen, { x, y }: Pixel, { bearingDeg, beamWidthDeg }: Gateway): void {
  if (bearingDeg === null) return;
  const [from, to] = [-0.5, 0.5].map((side) => ((bearingDeg - 90 + side * beamWidthDeg) * Math.PI) / 180);
  pen.beginPath();
  pen.moveTo(x, y);
  pen.arc(x, y, SECTOR_RADIUS_PX, from, to);
  pen.closePath();
  Object.assign(pen, { fillStyle: "rgba(255, 255, 255, 0.55)", strokeStyle: COLOURS.ink, lineWidth: 0.7 });
  pen.fill();
  pen.stroke();
}

/**
 * Draws nodes, gateways, their names, the scale bar and the north arrow, and gives the count of nodes named.
 * With a `focus`, the other nodes are faint and nameless.
 */
export function drawMarks(
  pen: Pen,
  frame: Frame,
  findings: Findings,
  fonts: Fonts,
  looks: NodeLook[],
  focus?: PlanNode[],
): number {
  const { plan, nodes, units } = findings;
  const space = createLabelSpace(frame);
  const severity = (found: NodeFinding) => looks.findIndex(({ fits }) => fits(found));
  const focused = focus && new Set<SimulatedNode>(focus);
  const count = focus?.length ?? nodes.length;
  const radiusPx = Math.max(1.2, Math.min(count > NODES_PER_SHEET / 2 ? 5.5 : 6.5, 130 / Math.sqrt(count)));
  const marks = nodes
    .map((found) => ({ found, at: frame.toPixel(found.node), faint: focused?.has(found.node) === false }))
    .filter(({ at: { x, y } }) => x > 0 && y > 0 && x < frame.width && y < frame.height)
    // The worst are drawn last, so that no good node hides a bad one.
    .sort((a, b) => Number(b.faint) - Number(a.faint) || severity(a.found) - severity(b.found));
  const drawGateways = () => {
    for (const gateway of plan.gateways)
      drawIcon(pen, ICONS.gateway, frame.toPixel(gateway), GATEWAY_RADIUS_PX);
  };
  const crowded = !focus && count > MAX_ALL_LABELLED;
  for (const gateway of plan.gateways) drawSector(pen, frame.toPixel(gateway), gateway);
  if (!crowded) drawGateways();
  for (const { found, at, faint } of marks) {
    pen.globalAlpha = faint ? 0.3 : 1;
    const { icon } = looks[severity(found)];
    if (mountingOf(found.node) === "post" && radiusPx >= MIN_EDGED_PX) {
      const foot = { x: at.x, y: at.y + 1.1 * radiusPx };
      drawIcon(pen, ICONS.post, foot, radiusPx);
      if (!faint) space.reserve(foot, 0.6 * radiusPx);
    }
    drawIcon(pen, radiusPx < MIN_EDGED_PX ? withoutEdges(icon) : icon, at, radiusPx);
    if (found.doubt) drawIcon(pen, ICONS.doubt, at, 1.9 * radiusPx);
    if (!faint) space.reserve(at, 0.7 * radiusPx);
  }
  pen.globalAlpha = 1;
  if (crowded) drawGateways();
  drawScaleBar(pen, frame, space, fonts, units);
  drawNorthArrow(pen, frame, space, fonts);
  nameGateways(pen, frame, space, fonts, plan.gateways);

  const label = (name: string, at: Pixel, sizePx: number, fit: LabelFit, colour?: string) => {
    const text = setType(pen, fonts, shortened(name), sizePx, colour !== undefined);
    const centre = space.place(at, pen.measureText(text).width, sizePx, { ...fit, whole: true });
    if (centre) writeHaloed(pen, text, centre, colour);
    return centre !== null;
  };
  const named = marks
    .filter(({ found, faint }) => found.planned && !faint && !crowded)
    .sort((a, b) => severity(b.found) - severity(a.found))
    .filter(({ found, at }) => label(found.node.name, at, 9, { besidePx: 0.7 * radiusPx })).length;
  for (const field of plan.fields) {
    const { width } = pen.measureText(setType(pen, fonts, shortened(field.name), 11, true));
    for (const spot of areaLabelSpots(frame, field.boundary, width, 11))
      if (label(field.name, spot, 11, { exact: true }, COLOURS.field)) break;
  }
  return named;
}

/** Where nodes leave no free room, a gateway's name may cover some: it matters more. */
function nameGateways(pen: Pen, frame: Frame, space: LabelSpace, fonts: Fonts, gateways: Gateway[]): void {
  const besidePx = GATEWAY_RADIUS_PX - 1;
  const spaces = [space, createLabelSpace(frame)];
  for (const room of spaces) for (const gateway of gateways) room.reserve(frame.toPixel(gateway), besidePx);
  for (const gateway of gateways) {
    const text = setType(pen, fonts, shortened(gateway.name), 11, true);
    const half = pen.measureText(text).width / 2 + 4;
    const place = (room: LabelSpace) =>
      room.place(frame.toPixel(gateway), 2 * half, 15, { besidePx, whole: true });
    const centre = place(spaces[0]) ?? place(spaces[1]);
    if (!centre) continue;
    const box = {
      left: centre.x - half,
      right: centre.x + half,
      top: centre.y - 7.5,
      bottom: centre.y + 7.5,
    };
    for (const room of spaces) room.take(box);
    drawPlate(pen, box);
    writeHaloed(pen, text, centre);
  }
}

function writeHaloed(pen: Pen, text: string, { x, y }: Pixel, colour = COLOURS.ink): void {
  Object.assign(pen, { textAlign: "center", strokeStyle: HALO, lineWidth: 2.6, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function drawPlate(pen: Pen, { left, top, right, bottom }: Box): void {
  pen.fillStyle = HALO;
  pen.beginPath();
  pen.roundRect(left, top, right - left, bottom - top, 3);
  pen.fill();
}

function drawScaleBar(pen: Pen, frame: Frame, space: LabelSpace, fonts: Fonts, units: UnitSystem): void {
  const { west, east, north, south } = frame.bounds;
  const metresPerPx = (metresPerDegree((north + south) / 2).eastM * (east - west)) / frame.width;
  const { lengthM, text } = scaleBar(MAX_BAR_PX * metresPerPx, units);
  const lengthPx = lengthM / metresPerPx;
  const { width } = pen.measureText(setType(pen, fonts, text, 10));
  const [x, y] = [13, frame.height - 15];
  const box = { left: x - 7, top: y - 9, right: x + lengthPx + width + 12, bottom: y + 9 };
  space.take(box);
  drawPlate(pen, box);
  Object.assign(pen, { fillStyle: COLOURS.ink, strokeStyle: COLOURS.ink, lineWidth: 0.8 });
  pen.fillRect(x, y - 2.5, lengthPx / 2, 5);
  pen.strokeRect(x, y - 2.5, lengthPx, 5);
  writeHaloed(pen, text, { x: x + lengthPx + 6 + width / 2, y });
}

function drawNorthArrow(pen: Pen, frame: Frame, space: LabelSpace, fonts: Fonts): void {
  const x = frame.width - 16;
  const box = { left: x - 10, right: x + 10, top: 6, bottom: 46 };
  space.take(box);
  drawPlate(pen, box);
  const layers = [
    { path: "M0-10L6 10 0 6-6 10Z", fill: COLOURS.paper, stroke: COLOURS.ink, width: 0.8 },
    { path: "M0-10V6L-6 10Z", fill: COLOURS.ink },
  ];
  drawIcon(pen, { radius: 10, layers }, { x, y: 32 }, 10);
  writeHaloed(pen, setType(pen, fonts, "N", 10, true), { x, y: 14 });
}
