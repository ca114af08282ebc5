import { MAST_PATH, SHAPE_PATHS } from "../../sim/display/shapes.ts";
import { NOT_HEARD, STATUS_COLOURS } from "../../sim/display/status.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import { COLOURS } from "./theme.ts";

/** A small drawing, in layers of SVG paths that lie within `radius` of the origin. */
export interface Icon {
  radius: number;
  layers: { path: string; fill?: string; stroke?: string; width?: number }[];
}

const disc = (r: number) => `M${r} 0A${r} ${r} 0 1 0 ${-r} 0A${r} ${r} 0 1 0 ${r} 0Z`;
const SQUARE = "M-5-5H5V5H-5Z";
const HATCH = "M-5 0L0-5M-5 5L5-5M0 5L5 0";

export const mark = (path: string, fill: string): Icon => ({
  radius: 1.55,
  layers: [
    { path, stroke: COLOURS.paper, width: 0.65 },
    { path, fill, stroke: COLOURS.ink, width: 0.1 },
  ],
});

export const swatch = (fill: string, stroke = fill): Icon => ({
  radius: 5.5,
  layers: [{ path: SQUARE, fill, stroke, width: 0.8 }],
});

const hatched = (stroke: string): Icon => ({
  radius: 5.5,
  layers: [{ path: SQUARE + HATCH, stroke, width: 0.8 }],
});

export const STATUS_ICONS: Record<NodeStatus, Icon> = {
  reliable: mark(SHAPE_PATHS.circle, STATUS_COLOURS.reliable),
  marginal: mark(SHAPE_PATHS.triangle, STATUS_COLOURS.marginal),
  failing: mark(SHAPE_PATHS.cross, STATUS_COLOURS.failing),
};

export const ICONS = {
  node: mark(SHAPE_PATHS.square, "#999999"),
  doubt: mark(SHAPE_PATHS[NOT_HEARD.shape], NOT_HEARD.colour),
  post: { radius: 5.5, layers: [{ path: "M0-5V4M-3 4H3", stroke: COLOURS.ink, width: 1.4 }] },
  sector: {
    radius: 5.5,
    layers: [{ path: "M0 5L-5-3A9 9 0 0 1 5-3Z", fill: COLOURS.rule, stroke: COLOURS.ink, width: 0.6 }],
  },
  gateway: {
    radius: 14,
    layers: [
      { path: disc(13), fill: COLOURS.ink, stroke: COLOURS.paper, width: 2 },
      { path: MAST_PATH, stroke: COLOURS.paper, width: 1.5 },
    ],
  },
  field: swatch(COLOURS.paper, COLOURS.field),
  trees: swatch(COLOURS.treesFill, COLOURS.trees),
  building: swatch(COLOURS.buildingFill, COLOURS.building),
  noGo: hatched(COLOURS.alert),
  unsure: hatched(COLOURS.ink),
  box: swatch(COLOURS.paper, COLOURS.muted),
  ticked: {
    radius: 5.5,
    layers: [
      { path: SQUARE, fill: COLOURS.accent },
      { path: "M-3 0L-1 2.4 3-2.4", stroke: COLOURS.paper, width: 1.4 },
    ],
  },
  warning: {
    radius: 6,
    layers: [
      { path: disc(5.5), fill: COLOURS.alert },
      { path: "M0-3.2V.8M0 1.9V3.3", stroke: COLOURS.paper, width: 1.5 },
    ],
  },
  note: {
    radius: 6,
    layers: [
      { path: disc(5.5), fill: COLOURS.muted },
      { path: "M0 3.2V-.8M0-1.9V-3.3", stroke: COLOURS.paper, width: 1.5 },
    ],
  },
} satisfies Record<string, Icon>;

export function iconSvg({ radius, layers }: Icon): string {
  const paths = layers.map(
    ({ path, fill = "none", stroke, width }) =>
      `<path d="${path}" fill="${fill}"${stroke ? ` stroke="${stroke}" stroke-width="${width}"` : ""}/>`,
  );
  const box = `${-radius} ${-radius} ${2 * radius} ${2 * radius}`;
  return `<svg viewBox="${box}" stroke-linejoin="round" aria-hidden="true">${paths.join("")}</svg>`;
}
