import type { Gateway, PlanNode } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { raisedHeightM } from "./engine.ts";
import { coverAlong, type Cover } from "./path/covers.ts";
import { Mast } from "./path/mast.ts";
import { BURIED_HEIGHT_M } from "./path/bullington.ts";
import { PathTracer } from "./path/path.ts";
import { Profile } from "./path/profile.ts";
import { EARTH_RADIUS_M, fresnelRadiusM } from "./path/smooth-earth.ts";
import { sectionField, type SectionField } from "./section-field.ts";
import { SiteSoils } from "./site-soils.ts";

/** The drawing shows this much more air than its highest part needs. */
const SPARE_AIR = 1.15;
const MAX_DRAWN_POINTS = 240;

/** A path seen from the side. Distances run from the node, and elevations include the earth's bulge. */
export interface PathSection {
  points: { distanceM: number; groundM: number; known: boolean }[];
  /** The elevations of the two antennas. */
  nodeM: number;
  gatewayM: number;
  wavelengthM: number;
  covers: (Omit<Cover, "boundary"> & { fromM: number; toM: number })[];
  /** What cuts deepest into the first Fresnel zone, if anything rises above the ray. */
  obstacle: { name: string | null; distanceM: number; topM: number; aboveRayM: number } | null;
  hasTerrain: boolean;
  /** The elevation that the drawing should reach up to. */
  topM: number;
  field: SectionField | null;
}

export function pathSection(site: Site, node: PlanNode, gateway: Gateway, distanceM: number): PathSection {
  const tracer = new PathTracer(site);
  const { terrain, buildings, canopies } = tracer;
  const { curved } = tracer.p1812;
  const profile = new Profile();
  const mast = new Mast(terrain, new SiteSoils(site.plan), gateway);
  const [from, to] = [mast.place, terrain.place(node)];
  terrain.sample(from, to, distanceM, profile);
  const { intervals, startM, endM } = profile;
  const pointAt = (share: number) => ({
    distanceM: (1 - share) * distanceM,
    groundM:
      startM +
      (endM - startM) * share +
      profile.reliefAt(share) +
      (share * (1 - share) * distanceM ** 2) / (2 * EARTH_RADIUS_M),
    known: !(profile.gap && profile.unknown[Math.round(share * intervals)]),
  });
  const points = Array.from({ length: intervals + 1 }, (_, i) => pointAt(1 - i / intervals));
  const nodeM = endM + (raisedHeightM(node, site.plan.settings) || BURIED_HEIGHT_M);
  const gatewayM = startM + gateway.mastM;
  const walls = coverAlong(buildings, from, to);

  const tops = [
    ...points.slice(1, -1).map((point) => ({ name: null, ...point, heightM: 0 })),
    ...walls.flatMap(({ item, start, end }) => [start, end].map((share) => ({ ...item, ...pointAt(share) }))),
  ];
  let obstacle: PathSection["obstacle"] = null;
  let deepest = 0;
  for (const { name, distanceM: xM, groundM, heightM } of tops) {
    const aboveRayM = groundM + heightM - nodeM - ((gatewayM - nodeM) * xM) / distanceM;
    const depth = aboveRayM / (fresnelRadiusM(curved.wave.lengthM, distanceM, xM) + 1e-3);
    if (!(depth > deepest)) continue;
    deepest = depth;
    obstacle = { name, distanceM: xM, topM: groundM + heightM, aboveRayM };
  }

  const covers = [...coverAlong(canopies, from, to), ...walls];
  const groundsM = points.map(({ groundM }) => groundM);
  const lowestM = Math.min(...groundsM);
  const highestM = Math.max(
    ...groundsM,
    ...covers.flatMap(({ item, start, end }) =>
      [start, (start + end) / 2, end].map((share) => pointAt(share).groundM + item.heightM),
    ),
    Math.max(nodeM, gatewayM) + fresnelRadiusM(curved.wave.lengthM, distanceM, distanceM / 2),
  );
  const airM = SPARE_AIR * (highestM - lowestM);

  const stride = Math.ceil(intervals / MAX_DRAWN_POINTS);
  return {
    points: points.filter(
      (point, i) => i % stride === 0 || i === intervals || point.distanceM === obstacle?.distanceM,
    ),
    nodeM,
    gatewayM,
    wavelengthM: curved.wave.lengthM,
    covers: covers.map(({ item: { name, kind, heightM }, start, end }) => ({
      name,
      kind,
      heightM,
      fromM: (1 - end) * distanceM,
      toM: (1 - start) * distanceM,
    })),
    obstacle,
    hasTerrain: site.terrain.length > 0,
    topM: lowestM + airM,
    field: sectionField(tracer, mast, to, distanceM, airM),
  };
}
