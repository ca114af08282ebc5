import { computeCoverage } from "../../src/sim/coverage/coverage.ts";
import { cellCentre, coverageGrid } from "../../src/sim/coverage/grid.ts";
import { probeSchema } from "../../src/sim/coverage/probe.ts";
import { metresPerDegree } from "../../src/sim/geo/geodesy.ts";
import { linkBudget } from "../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../src/sim/link/engine.ts";
import { parsePlan } from "../../src/sim/plan/plan.ts";

const ORIGIN = { lat: 46, lon: -117 };
const { eastM, northM } = metresPerDegree(ORIGIN.lat);

/** The position that lies so many metres east and north of the made-up sites' origin. */
export const at = (x, y = 0) => ({ lat: ORIGIN.lat + y / northM, lon: ORIGIN.lon + x / eastM });

export function box(west, south, east, north) {
  const corners = [at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)];
  return { type: "Polygon", coordinates: [corners.map(({ lon, lat }) => [lon, lat])] };
}

/** Terrain in degrees whose height is `heightAt(x, y)`, with cell centres from `west`, `north`. */
export function madeTerrain(
  heightAt,
  { west = -100, east = 1100, south = -100, north = 100, cellM = 5 } = {},
) {
  const [width, height] = [Math.round((east - west) / cellM) + 1, Math.round((north - south) / cellM) + 1];
  return {
    id: crypto.randomUUID(),
    name: "made.tif",
    crs: "+proj=longlat +datum=WGS84",
    originX: at(west).lon,
    originY: at(0, north).lat,
    stepX: cellM / eastM,
    stepY: -cellM / northM,
    width,
    height,
    elevationsM: Float32Array.from({ length: width * height }, (_, i) =>
      heightAt(west + (i % width) * cellM, north - Math.floor(i / width) * cellM),
    ),
  };
}

/** A site at 915 MHz with a 6 m mast at the origin, unless `plan` says otherwise. */
export function madeSite(plan = {}, ...terrain) {
  const settings = { frequencyMHz: 915, ...plan.settings };
  return {
    plan: parsePlan({ format: 1, gateways: [{ name: "Mast", ...at(0) }], ...plan, settings }),
    terrain,
  };
}

export const madeNode = (position, values = {}) =>
  parsePlan({ format: 1, nodes: [{ name: "Node", ...position, ...values }] }).nodes[0];

export const SAND = { name: "Sand", layers: [{ sandPct: 88, clayPct: 5 }] };
export const CLAY = { name: "Clay", layers: [{ sandPct: 25, clayPct: 50 }] };
export const SAND_ON_CLAY = {
  name: "Sand on clay",
  layers: [
    { bottomM: 0.3, sandPct: 88, clayPct: 5, vwcPct: { dry: 4, typical: 6, wet: 8 } },
    { sandPct: 25, clayPct: 50 },
  ],
};

/** A coverage layer's cells, each beside the link of a node that is put at its centre. */
export function cellsBesideNodes(site, { layer = "margin", area = {}, probe = {}, stride = 1 } = {}) {
  const { settings, gateways } = site.plan;
  const grid = coverageGrid(site.plan, area);
  const { values, unsure } = computeCoverage(site, { grid, layer, probe: probeSchema.parse(probe) });
  const engine = createLinkEngine(site);
  const setup = madeNode(at(0), probe);
  const cells = [];
  for (let cell = 0; cell < values.length; cell += stride) {
    if (Number.isNaN(values[cell])) continue;
    const node = { ...setup, ...cellCentre(grid, cell % grid.width, Math.floor(cell / grid.width)) };
    const losses = engine.losses(node, gateways);
    const link = linkBudget(settings, node).link(gateways, losses);
    cells.push({
      value: values[cell],
      unsure: unsure[cell] === 1,
      node,
      link,
      losses,
      loss: losses[link.gateway],
    });
  }
  return cells;
}
