import { InputError } from "../base/errors.ts";
import type { Gateway, Moisture, PlanNode } from "../plan/plan.ts";
import { MOISTURES } from "../plan/schema/values.ts";
import type { Site } from "../plan/site.ts";
import type { BudgetTerm } from "./budget.ts";
import { createLinkEngine, raisedHeightM } from "./engine.ts";
import type { LinkLoss } from "./link-types.ts";
import { nodeLinks } from "./node-links.ts";
import type { Cover } from "./path/covers.ts";
import { BURIED_HEIGHT_M } from "./path/p1812.ts";
import { PathTracer } from "./path/path.ts";
import { Profile } from "./path/profile.ts";
import { EARTH_RADIUS_M, fresnelRadiusM } from "./path/smooth-earth.ts";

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
}

export interface LinkDetail extends LinkLoss {
  node: string;
  gateway: string;
  /** Each gateway's margin at the node's spreading factor, the best first. */
  gateways: { name: string; marginDb: number }[];
  sf: number;
  /** The direction with less margin. The downlink counts only for a confirmed node. */
  direction: "uplink" | "downlink";
  /** Signed, in the order that the signal meets them. They add up to `marginDb`. */
  terms: (Omit<BudgetTerm, "key"> & { key: string })[];
  marginDb: number;
  byMoisture: Record<Moisture, { marginDb: number; sf: number }>;
  soil: string;
  section: PathSection;
}

function pathSection(site: Site, node: PlanNode, gateway: Gateway, distanceM: number): PathSection {
  const {
    terrain,
    buildings,
    canopies,
    p1812: { curved },
  } = new PathTracer(site);
  const profile = new Profile();
  const [from, to] = [terrain.place(gateway), terrain.place(node)];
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
  const walls = buildings.along(from, to);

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

  const stride = Math.ceil(intervals / MAX_DRAWN_POINTS);
  return {
    points: points.filter(
      (point, i) => i % stride === 0 || i === intervals || point.distanceM === obstacle?.distanceM,
    ),
    nodeM,
    gatewayM,
    wavelengthM: curved.wave.lengthM,
    covers: [...canopies.along(from, to), ...walls].map(({ item: { name, kind, heightM }, start, end }) => ({
      name,
      kind,
      heightM,
      fromM: (1 - end) * distanceM,
      toM: (1 - start) * distanceM,
    })),
    obstacle,
    hasTerrain: site.terrain.length > 0,
  };
}

/** A node's link to the named gateway, or else to its best. Null if the plan has no gateway. */
export function linkDetail(site: Site, nodeName: string, gatewayName?: string | null): LinkDetail | null {
  const { plan } = site;
  const { settings, gateways } = plan;
  const node = plan.nodes.find(({ name }) => name === nodeName);
  if (!node) throw new InputError(`There is no node named "${nodeName}".`);
  const engine = createLinkEngine(site);
  const { budget, losses, best } = nodeLinks(engine, settings, node, gateways);
  if (!best) return null;
  const named = gateways.findIndex(({ name }) => name === gatewayName);
  const index = named < 0 ? best.gateway : named;
  const gateway = gateways[index];
  const loss = losses[index];
  const link = budget.link([gateway], [loss])!;

  const direction = link.marginDb < link.uplinkMarginDb ? "downlink" : "uplink";
  const path = engine
    .terms(node, gateways, index)
    .map(({ key, label, lossDb }) => ({ key, label, db: 0 - lossDb, unit: "dB" as const }));
  if (direction === "downlink") path.reverse();
  const inSoil = (moisture: Moisture) => {
    const changed = { ...site, plan: { ...plan, settings: { ...settings, moisture } } };
    const { marginDb, sf } = budget.link(
      [gateway],
      [createLinkEngine(changed).losses(node, gateways)[index]],
    )!;
    return [moisture, { marginDb, sf }];
  };
  return {
    ...loss,
    node: node.name,
    gateway: gateway.name,
    gateways: gateways
      .map((each, i) => ({
        name: each.name,
        marginDb: budget.maxLossDb(each, best.sf) - losses[i].pathLossDb,
      }))
      .sort((a, b) => b.marginDb - a.marginDb),
    sf: link.sf,
    direction,
    terms: budget
      .terms(gateway, loss.pathLossDb)
      [direction].flatMap((term): LinkDetail["terms"] => (term.key === "pathLoss" ? path : [term])),
    marginDb: link.marginDb,
    byMoisture: Object.fromEntries(MOISTURES.map(inSoil)),
    soil: engine.soilAt(node).name,
    section: pathSection(site, node, gateway, loss.distanceM),
  };
}
