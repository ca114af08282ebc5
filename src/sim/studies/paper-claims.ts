import { formatDer } from "../base/figures.ts";
import { toDigits } from "../base/numbers.ts";
import { formatNumber } from "../base/units.ts";
import { destination } from "../geo/geodesy.ts";
import { linkBudget } from "../link/budget.ts";
import { createLinkEngine } from "../link/engine.ts";
import { DER_THRESHOLD } from "../link/status.ts";
import type { Plan, Settings } from "../plan/plan.ts";
import { simulate } from "../results/simulate.ts";
import { planWith } from "./reshape.ts";

type Model = Settings["linkModel"];

/** One buried node and the gateway. */
interface Link {
  linkModel: Model;
  depthM: number;
  vwcPct: number;
  distanceM: number;
  frequencyMHz?: number;
}

/** A statement of the paper's, beside what its own model gives here and what the half-space model gives. */
export interface Claim {
  source: string;
  claim: string;
  measure: string;
  ours: string;
  halfSpace: string;
  agrees: boolean;
}

/** The uplink's margin at the slowest rate, for the radio and the gateway of a plan with one scatter. */
function marginDb(plan: Plan, { linkModel, vwcPct, depthM, distanceM, frequencyMHz }: Link): number {
  const settings = { ...plan.settings, linkModel, vwcPct, ...(frequencyMHz && { frequencyMHz }) };
  const [gateway] = plan.gateways;
  const node = { ...plan.scatter[0].node, ...destination(gateway, 0, distanceM), depthM };
  const [loss] = createLinkEngine({ plan: { ...plan, settings }, terrain: [] }).losses(node, [gateway]);
  const budget = linkBudget(plan.settings, node);
  return budget.maxUplinkLossDb(gateway, budget.highestSf) - loss.pathLossDb;
}

/** In uniform soil each of these only weakens a link. Distances start beyond two mast heights. */
const SEARCHED = { distanceM: [10, 1e6], depthM: [0, 20], vwcPct: [0.01, 100] };

/** The greatest value of one quantity at which the link closes. Null if it closes at none. */
export function linkLimit<Key extends keyof typeof SEARCHED>(
  plan: Plan,
  key: Key,
  others: Omit<Link, Key>,
): number | null {
  const closes = (value: number) => marginDb(plan, { ...others, [key]: value } as unknown as Link) >= 0;
  let [low, high] = SEARCHED[key];
  if (!closes(low)) return null;
  if (closes(high)) return high;
  while (high - low > 1e-6 * high) {
    const middle = (low + high) / 2;
    if (closes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

const twoFigures = (value: number) => formatNumber(toDigits(value, 2), 2);
const orNoLink = (word: (value: number) => string) => (value: number | null) =>
  value === null ? "no link" : word(value);
const length = orNoLink((m) => (m < 1000 ? `${twoFigures(m)} m` : `${twoFigures(m / 1000)} km`));
const water = orNoLink((pct) => (pct === 100 ? "any" : `${formatNumber(pct)}%`));

/** How far off a figure that the paper gives as a rough limit may be. */
const ROUGHLY = 0.2;

function compareClaim<Value>(
  [source, claim, measure]: [source: string, claim: string, measure: string],
  find: (linkModel: Model) => Value,
  word: (value: Value) => string,
  agrees: (value: Value) => boolean,
): Claim {
  const ours = find("lws");
  return {
    source,
    claim,
    measure,
    ours: word(ours),
    halfSpace: word(find("halfspace")),
    agrees: agrees(ours),
  };
}

/** The paper's claims, tried on its plan. Links are solved for, and DERs simulated. */
export function paperClaims(plan: Plan): Claim[] {
  const atLeast = (wanted: number) => (value: number | null) => value !== null && value >= wanted;
  const reach = (depthM: number, vwcPct: number) => (linkModel: Model) =>
    linkLimit(plan, "distanceM", { linkModel, depthM, vwcPct });
  const wettest = (depthM: number, distanceM: number) => (linkModel: Model) =>
    linkLimit(plan, "vwcPct", { linkModel, depthM, distanceM });
  const der = (linkModel: Model, values: Record<string, number>) => {
    const overrides = Object.entries({ "settings.linkModel": linkModel, ...values });
    return simulate(
      planWith(
        plan,
        overrides.map(([key, value]) => ({ key, value })),
      ),
    ).der;
  };
  const crowd = (count: number, share: number) => ({ "scatter.count": count, "scatter.confirmedPct": share });
  const farm = (vwcPct: number) => (linkModel: Model) =>
    der(linkModel, {
      ...crowd(500, 10),
      "nodes.depthM": 0.5,
      "scatter.radiusM": 10_000,
      "settings.vwcPct": vwcPct,
    });
  const pair = (ders: number[]) => ders.map(formatDer).join(" and ");

  return [
    compareClaim(
      [
        "Fig 1",
        "Wetter soil and higher frequencies lose more",
        "Added loss 1 m deep, from 5 to 35% water, and from 300 to 1,300 MHz",
      ],
      (linkModel) => {
        const link = { linkModel, depthM: 1, vwcPct: 5, distanceM: 10 };
        const at = (changed: Partial<Link>) => marginDb(plan, { ...link, ...changed });
        return [at({}) - at({ vwcPct: 35 }), at({ frequencyMHz: 300 }) - at({ frequencyMHz: 1300 })];
      },
      (added) => added.map((db) => `${formatNumber(db)} dB`).join(" and "),
      (added) => added.every((db) => db > 0),
    ),
    compareClaim(
      [
        "Fig 7",
        "Down to 0.5 m, most water contents work",
        "Wettest soil for a node 0.5 m deep and 10 m away",
      ],
      wettest(0.5, 10),
      water,
      atLeast(50),
    ),
    compareClaim(
      ["Fig 7", "Near 100% water, 0.5 m does not work", "DER at 0.5 m and 100% water"],
      (linkModel) => der(linkModel, { "nodes.depthM": 0.5, "settings.vwcPct": 100 }),
      formatDer,
      (value) => value < DER_THRESHOLD,
    ),
    compareClaim(
      ["Fig 7", "1.5 m works below 15% water", "Wettest soil for a node 1.5 m deep and 10 m away"],
      wettest(1.5, 10),
      water,
      atLeast(15),
    ),
    compareClaim(
      ["Fig 7", "Below 10% water, the limit is about 1.5 m", "Deepest node at 10% water, 10 m away"],
      (linkModel) => linkLimit(plan, "depthM", { linkModel, vwcPct: 10, distanceM: 10 }),
      length,
      (depthM) => depthM !== null && Math.abs(depthM / 1.5 - 1) <= ROUGHLY,
    ),
    compareClaim(
      [
        "Fig 8",
        "The ACK share matters more than the node count",
        "DER of 1,000 nodes with no ACKs, and of 100 that all ask",
      ],
      (linkModel) => [der(linkModel, crowd(1000, 0)), der(linkModel, crowd(100, 100))],
      pair,
      ([many, asking]) => asking < many,
    ),
    compareClaim(
      ["Fig 9", "1.5 m deep reaches 2.5 km", "Reach at 5% water"],
      reach(1.5, 5),
      length,
      atLeast(2500),
    ),
    compareClaim(
      ["Fig 9", "0.7 m deep reaches 20 km", "Reach at 5% water"],
      reach(0.7, 5),
      length,
      atLeast(20_000),
    ),
    compareClaim(
      ["Summary", "0.5 m deep reaches 10 km in up to 100% water", "Wettest soil for that link"],
      wettest(0.5, 10_000),
      water,
      atLeast(100),
    ),
    compareClaim(
      ["Summary", "There, one gateway serves 500 nodes with 10% ACKs", "DER at 5% water, and at 100%"],
      (linkModel) => [farm(5)(linkModel), farm(100)(linkModel)],
      pair,
      (ders) => ders.every(atLeast(DER_THRESHOLD)),
    ),
    compareClaim(
      [
        "Conclusion",
        "Nodes in the top 0.7 m reach several kilometres",
        "Wettest soil in which 0.7 m deep reaches 2 km",
      ],
      wettest(0.7, 2000),
      water,
      atLeast(5),
    ),
  ];
}

export const CLAIM_HEADINGS = [
  "Where",
  "The paper says",
  "We measure",
  "With its model",
  "Agrees",
  "Half-space",
];

export const claimCells = ({ source, claim, measure, ours, agrees, halfSpace }: Claim) => [
  source,
  claim,
  measure,
  ours,
  agrees ? "yes" : "no",
  halfSpace,
];
