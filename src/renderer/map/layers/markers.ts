import { NOT_HEARD } from "../../../sim/display/status.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { NodeResult } from "../../../sim/network/result.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import type { Plan, PlanNode } from "../../../sim/plan/plan.ts";
import { createLabeller, type Labeller } from "../canvas/labels.ts";
import { stampNodes } from "../canvas/stamps.ts";
import {
  drawGateway,
  drawSector,
  drawSite,
  GATEWAY_RADIUS_PX,
  SITE_RADIUS_PX,
  strokeCased,
  traceCircle,
  traceLine,
} from "../canvas/symbols.ts";
import type { Surface } from "../canvas/use-canvas.ts";
import { boxAround, boxInView, isInView, toPixel, traceBoundary, type Pixel } from "../canvas/view.ts";
import type { NodeClass } from "../colouring.ts";
import type { MapSelection } from "../editing.ts";
import { AREA_LISTS, isAreaList, itemsNamed, type MapList } from "../items.ts";

const MAX_LABELS = 400;
const MAX_LINKS = 500;
const HALO = { shape: "circle", colour: "var(--map-selected)" } as const;
/** Dark in both themes, since every symbol has a white rim. */
export const ON_A_POST = { label: MOUNTING_LABELS.post, shape: "post", colour: "#6b4a2b" } as const;
export const isOnPost = ({ node }: NodeMark) => node !== undefined && mountingOf(node) === "post";

/** A node as it is drawn. One of a scatter has no `node`. */
export interface NodeMark {
  at: LatLon;
  node?: PlanNode;
  result?: NodeResult;
  look: NodeClass;
}

export interface Markers {
  plan: Plan;
  marks: NodeMark[];
  /** Later ones are drawn on top. */
  looks: NodeClass[];
  selection: MapSelection | null;
  outdated: boolean;
}

type Shown = NodeMark & { pixel: Pixel };

const pixelsOf = (shown: Shown[]) => shown.map(({ pixel }) => pixel);

export function paintMarkers(surface: Surface, markers: Markers): void {
  const { context, view } = surface;
  const { plan, marks, looks, selection, outdated } = markers;
  const names = new Set(selection?.names);
  const isSelected = (list: MapList, name?: string) => selection?.list === list && names.has(name!);
  const shown: Shown[] = [];
  for (const { at, node, result, look } of marks) {
    const pixel = toPixel(view, at);
    if (isInView(view, pixel, 10)) shown.push({ at, node, result, look, pixel });
  }
  const radiusPx = nodeRadiusPx(shown);
  const labels = createLabeller(surface);

  if (isAreaList(selection?.list))
    for (const area of itemsNamed(plan, selection.list, names))
      if ("boundary" in area && traceBoundary(context, view, area.boundary))
        strokeCased(surface, "var(--map-selected)", 2.5);
  paintLinks(
    surface,
    plan,
    marks.filter(
      ({ node, result }) => isSelected("nodes", node?.name) || isSelected("gateways", result?.gateway ?? ""),
    ),
  );

  const ring = (pixel: Pixel, aroundPx: number) => {
    traceCircle(surface, pixel, aroundPx + 4);
    strokeCased(surface, "var(--map-selected)", 2.5);
  };
  const drawAll = (list: "sites" | "gateways", draw: typeof drawSite, sizePx: number) =>
    plan[list].flatMap((item) => {
      const pixel = toPixel(view, item);
      if (!isInView(view, pixel, 20)) return [];
      const ringed = isSelected(list, item.name);
      if (ringed) ring(pixel, sizePx);
      draw(surface, pixel);
      labels.reserve(pixel, sizePx);
      return { name: item.name, pixel, besidePx: sizePx + (ringed ? 5 : 0) };
    });

  for (const gateway of plan.gateways) drawSector(surface, toPixel(view, gateway), gateway);
  const sites = drawAll("sites", drawSite, SITE_RADIUS_PX);
  const chosen = shown.filter(({ node }) => isSelected("nodes", node?.name));
  stampNodes(surface, HALO, 1.45 * radiusPx + 2.5, pixelsOf(chosen));
  context.globalAlpha = outdated ? 0.45 : 1;
  if (radiusPx >= 4) stampNodes(surface, ON_A_POST, 2 * radiusPx, pixelsOf(shown.filter(isOnPost)));
  for (const look of looks)
    stampNodes(surface, look, radiusPx, pixelsOf(shown.filter((mark) => mark.look === look)));
  stampNodes(
    surface,
    NOT_HEARD,
    radiusPx + 5,
    pixelsOf(shown.filter(({ result }) => result?.tested === "notHeard")),
  );
  context.globalAlpha = 1;
  const gateways = drawAll("gateways", drawGateway, GATEWAY_RADIUS_PX);

  const sparse = shown.length <= MAX_LABELS;
  if (sparse) for (const { pixel } of shown) labels.reserve(pixel, radiusPx);
  for (const { name, pixel, besidePx } of gateways)
    labels.write(name, pixel, { besidePx, sizePx: 12, weight: 650 });
  if (chosen.length <= 20)
    for (const { node, pixel } of chosen)
      labels.write(node!.name, pixel, { besidePx: radiusPx + 6, weight: 650 });
  labelAreas(surface, labels, plan);
  if (sparse && radiusPx >= 5)
    for (const { node, pixel } of shown)
      if (node && !(chosen.length <= 20 && isSelected("nodes", node.name)))
        labels.write(node.name, pixel, { besidePx: radiusPx });
  for (const { name, pixel, besidePx } of sites)
    labels.write(name, pixel, { besidePx, colour: "var(--map-muted)" });
}

/** Smaller as nodes crowd: about a third of their mean spacing. */
function nodeRadiusPx(shown: Shown[]): number {
  if (shown.length < 10) return 6;
  const { left, top, right, bottom } = boxAround(pixelsOf(shown));
  const spacingPx = Math.max(right - left, bottom - top) / Math.sqrt(shown.length);
  return Math.max(2, Math.min(6, Math.round(spacingPx / 1.8) / 2));
}

function paintLinks(surface: Surface, plan: Plan, marks: NodeMark[]): void {
  if (marks.length > MAX_LINKS) return;
  const { context, view } = surface;
  context.globalAlpha = marks.length > 1 ? 0.8 : 1;
  for (const { at, result } of marks) {
    const gateway = plan.gateways.find(({ name }) => name === result?.gateway);
    if (!gateway) continue;
    traceLine(surface, [toPixel(view, at), toPixel(view, gateway)]);
    strokeCased(
      surface,
      "var(--map-selected)",
      marks.length > 1 ? 1 : 2,
      result?.status === "reliable" ? [] : [6, 5],
    );
  }
  context.globalAlpha = 1;
}

function labelAreas({ view }: Surface, labels: Labeller, plan: Plan): void {
  let tried = 0;
  for (const list of AREA_LISTS.filter((each) => each !== "zones"))
    for (const { name, boundary } of plan[list]) {
      const box = boxInView(view, boundary);
      if (!box || box.right - box.left < 44) continue;
      if (++tried > MAX_LABELS) return;
      const centre = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
      const style =
        list === "fields"
          ? { sizePx: 13, weight: 600, colour: "var(--map-field)", within: boundary }
          : { colour: "var(--map-muted)" };
      labels.write(name, centre, { ...style, widestPx: box.right - box.left });
    }
}
