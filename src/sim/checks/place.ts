import { listed } from "../base/words.ts";
import { boundsOf, polygonsOf, type Boundary, type Bounds } from "../geo/boundary.ts";
import type { Plan, RegionName } from "../plan/plan.ts";
import type { Problem } from "./problem.ts";
import { settingsFix } from "./region.ts";

/** Parts of the world whose radio regions a bounding box can tell. The usual region comes first. */
const PLACES: (Bounds & { name: string; regions: RegionName[] })[] = [
  { name: "Europe", west: -11, east: 30, south: 37.5, north: 71, regions: ["EU868", "EU433"] },
  { name: "North America", west: -130, east: -60, south: 25, north: 60, regions: ["US915", "AU915"] },
  { name: "Australia", west: 113, east: 154, south: -44, north: -11, regions: ["AU915", "AS923"] },
];

/** A region from another continent allows powers and spreading factors that the nodes will not have. */
export function placeProblems({ fields, nodes, settings: { region } }: Plan): Problem[] {
  const site = boundsOf(fields.length > 0 ? fields : nodes);
  if (!site) return [];
  const place = PLACES.find(
    ({ west, east, south, north }) =>
      site.west >= west && site.east <= east && site.south >= south && site.north <= north,
  );
  if (!place || place.regions.includes(region)) return [];
  const [usual] = place.regions;
  return [
    {
      code: "regionElsewhere",
      severity: "warning",
      message: `The farm is in ${place.name}, where the radio region is ${usual}, but the plan uses ${region}. The power allowed differs, and so does the reach.`,
      fixes: [settingsFix(`Use ${usual}`, { region: usual })],
    },
  ];
}

const crossing = new WeakMap<Boundary, boolean>();

function crossesAntimeridian(boundary: Boundary): boolean {
  const jumps = (ring: number[][]) => ring.some(([lon], i) => i > 0 && Math.abs(lon - ring[i - 1][0]) > 180);
  if (!crossing.has(boundary)) crossing.set(boundary, polygonsOf(boundary).flat().some(jumps));
  return crossing.get(boundary)!;
}

/** Read as written, a boundary that steps over 180° goes round the globe the other way. */
export function antimeridianProblems(plan: Plan): Problem[] {
  return (["fields", "zones", "obstacles", "noGoAreas"] as const).flatMap((list): Problem[] => {
    const names = plan[list].filter(({ boundary }) => crossesAntimeridian(boundary)).map(({ name }) => name);
    if (names.length === 0) return [];
    const message = `The boundary of ${listed(names, 3)} crosses the 180th meridian, so it would be read as going round the globe. Cut it in two there.`;
    return [{ code: "acrossAntimeridian", severity: "error", message, subjects: { list, names }, fixes: [] }];
  });
}
