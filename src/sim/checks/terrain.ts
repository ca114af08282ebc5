import { formatLength, formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { boundsOf, polygonsOf } from "../geo/boundary.ts";
import type { LatLon } from "../geo/geodesy.ts";
import { Outlines } from "../geo/outlines.ts";
import { ROUGH_NOISE_M } from "../geo/surface/noise.ts";
import { terrainErrorDb } from "../link/chance.ts";
import { Terrain, type Raster } from "../link/path/terrain.ts";
import type { Field, Plan } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import type { Problem } from "./problem.ts";

/** From here up, a raster misses the rises that matter to an antenna at ground level. */
const COARSE_CELL_M = 15;
/** All fields together are checked at about this many points. */
const FIELD_POINTS = 2500;
const MAX_NODES_CHECKED = 5000;

export function terrainProblems({ plan, terrain: grids }: Site): Problem[] {
  const indoors = underRoofProblems(plan);
  if (plan.fields.length + plan.nodes.length + plan.scatter.length === 0) return indoors;
  if (grids.length > 0) return [...coverageProblems(plan, new Terrain(grids)), ...indoors];
  const message =
    "There is no terrain, so the ground is taken as level. A low rise can cut off a buried node: import an elevation file unless the site is flat.";
  return [{ code: "noTerrain", severity: "note", message, fixes: [] }, ...indoors];
}

/** Points spread evenly over a field, along rows. */
function pointsIn(field: Field, side: number): LatLon[] {
  const { west, south, east, north } = boundsOf([field])!;
  const outline = new Outlines([field]);
  const points: LatLon[] = [];
  for (let row = 0.5; row < side; row++) {
    const lat = south + ((north - south) * row) / side;
    for (const { start, end } of outline.along({ lat, lon: west }, { lat, lon: east }))
      for (let column = Math.ceil(start * side - 0.5) + 0.5; column < end * side; column++)
        points.push({ lat, lon: west + ((east - west) * column) / side });
  }
  const [lon, lat] = polygonsOf(field.boundary)[0][0][0];
  return points.length > 0 ? points : [{ lat, lon }];
}

interface FieldCover {
  key: string;
  /** The raster under each point, if there is one. */
  rasters: (Raster | undefined)[];
}

/** Problems are asked for after every edit, and most edits leave the fields and the terrain alone. */
const fieldCovers = new WeakMap<Field, FieldCover>();

function findCover(field: Field, terrain: Terrain, side: number): FieldCover["rasters"] {
  const key = [side, ...terrain.rasters.map(({ grid }) => grid.id)].join();
  if (fieldCovers.get(field)?.key !== key)
    fieldCovers.set(field, { key, rasters: pointsIn(field, side).map((point) => terrain.rasterAt(point)) });
  return fieldCovers.get(field)!.rasters;
}

function coverageProblems(plan: Plan, terrain: Terrain): Problem[] {
  const side = Math.max(3, Math.round(Math.sqrt(FIELD_POINTS / Math.max(1, plan.fields.length))));
  const under = (items: readonly (LatLon & { name: string })[]) =>
    items.slice(0, MAX_NODES_CHECKED).map((item) => ({ name: item.name, rasters: [terrain.rasterAt(item)] }));
  const lists = {
    fields: plan.fields.map((field) => ({ name: field.name, rasters: findCover(field, terrain, side) })),
    nodes: under(plan.nodes),
    gateways: under(plan.gateways),
  };
  const ground = [...lists.fields, ...lists.nodes].flatMap(({ rasters }) => rasters);
  ground.push(...plan.scatter.map((scatter) => terrain.rasterAt(scatter)));
  const used = ground.filter((raster) => raster !== undefined);
  if (used.length === 0) {
    const { grid } = terrain.rasters[0];
    const { lat, lon } = terrain.rasters[0].positionOf(grid.width / 2, grid.height / 2);
    const message = `The terrain misses the ${plan.fields.length > 0 ? "fields" : "nodes"}: "${grid.name}" lies around ${formatNumber(lat, 3)}, ${formatNumber(lon, 3)}. No link is sure until you import terrain for this site, or remove this.`;
    return [{ code: "terrainMisses", severity: "warning", message, fixes: [] }];
  }

  const problems: Problem[] = [];
  for (const list of ["fields", "gateways", "nodes"] as const) {
    const bare = lists[list].filter(({ rasters }) => rasters.includes(undefined));
    if (bare.length === 0) continue;
    const names = bare.map(({ name }) => name);
    const points = bare.flatMap(({ rasters }) => rasters);
    const sharePct = Math.max(1, (100 * points.filter((raster) => !raster).length) / points.length);
    const what = `${counted(bare.length, list.slice(0, -1))} (${listed(names, 3)})`;
    problems.push({
      code: ({ fields: "terrainGaps", gateways: "gatewaysOffTerrain", nodes: "nodesOffTerrain" } as const)[
        list
      ],
      severity: "warning",
      message:
        list === "fields"
          ? `The terrain has gaps: it lacks about ${formatNumber(sharePct)}% of ${what}. The map hatches the ground whose links cross a gap; they are not sure.`
          : `There is no terrain under ${what}, so ${bare.length === 1 ? "its" : "their"} links are not sure. Import terrain that reaches further.`,
      subjects: { list, names },
      fixes: [],
    });
  }
  const coarsest = used.reduce((a, b) => (b.cellM > a.cellM ? b : a));
  const { name, noiseM = 0 } = used.reduce((a, b) =>
    (b.grid.noiseM ?? 0) > (a.grid.noiseM ?? 0) ? b : a,
  ).grid;
  if (noiseM > ROUGH_NOISE_M)
    problems.push({
      code: "coarseTerrain",
      severity: "warning",
      message: `The terrain "${name}" is too rough to plan on: the noise in its points can move a link by ${formatNumber(terrainErrorDb(0, noiseM))} dB. Use an RTK log or lidar if there is one, or keep more margin.`,
      fixes: [],
    });
  else if (coarsest.cellM > COARSE_CELL_M)
    problems.push({
      code: "coarseTerrain",
      severity: "warning",
      message: `The terrain "${coarsest.grid.name}" has cells of ${formatNumber(coarsest.cellM)} m (${formatLength(coarsest.cellM, "distance", "us")}) or more. A raster this coarse misses low rises, which can move a link by 10 dB. Use lidar or a survey if there is one, or keep more margin.`,
      fixes: [],
    });
  return problems;
}

function underRoofProblems({ obstacles, gateways }: Plan): Problem[] {
  const buildings = new Outlines(obstacles.filter(({ kind }) => kind === "building"));
  const items = gateways.flatMap((gateway) => {
    const roofM = buildings.at(gateway)?.heightM ?? 0;
    return gateway.mastM > roofM ? [] : [{ name: gateway.name, mastM: Math.min(500, roofM + 2) }];
  });
  if (items.length === 0) return [];
  const names = items.map(({ name }) => name);
  return [
    {
      code: "gatewayUnderRoof",
      severity: "warning",
      message: `The antenna of ${listed(names, 3)} is inside a building, below its roof. A mast's height counts from the ground.`,
      subjects: { list: "gateways", names },
      fixes: [
        { label: "Raise it above the roof", changes: [{ kind: "updateEach", list: "gateways", items }] },
      ],
    },
  ];
}
