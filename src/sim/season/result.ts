import type { DateRange } from "../base/dates.ts";
import type { Problem } from "../checks/problem.ts";
import { DER_THRESHOLD } from "../link/status.ts";

/** "silent" is the released name of a failing day. Users read "failing", since Silent is a verdict of the logs. */
export const DAY_STATUSES = ["unknown", "reliable", "marginal", "silent"] as const;
export type DayStatus = (typeof DAY_STATUSES)[number];

/** The network at one water content. */
export interface SeasonOutcome {
  /** The day's water content in each of the season's soils. */
  vwcPct: (number | null)[];
  /** Null unless all of the season's soils have a value. */
  der: number | null;
  counts: Record<DayStatus, number>;
  /** Each node's status, as an index into `DAY_STATUSES`. */
  statuses: Uint8Array;
}

/** Compact, so that it passes between threads and to the window. The functions below read it. */
export interface Season {
  /** The soils that hold nodes and have a series. */
  soils: string[];
  nodes: { name: string; soil: string }[];
  /** Every day from the first to the last, with the index of its outcome, or null where there is no data. */
  days: { date: string; outcome: number | null }[];
  outcomes: SeasonOutcome[];
  problems: Problem[];
}

export type SeasonDayResult = { date: string } & Omit<SeasonOutcome, "statuses">;

export interface NodeSeason {
  name: string;
  soil: string;
  days: Record<DayStatus, number>;
  longestSilenceDays: number;
  /** Runs of days with the same status, which together are the whole season. */
  spells: (DateRange & { status: DayStatus })[];
}

export function dayResults({ days, outcomes, soils, nodes }: Season): SeasonDayResult[] {
  const blank = {
    vwcPct: soils.map(() => null),
    der: null,
    counts: { reliable: 0, marginal: 0, silent: 0, unknown: nodes.length },
  };
  return days.map(({ date, outcome }) => {
    const { vwcPct, der, counts } = outcome === null ? blank : outcomes[outcome];
    return { date, vwcPct, der, counts };
  });
}

export function nodeSeason({ days, outcomes, nodes }: Season, node: number): NodeSeason {
  const spells: NodeSeason["spells"] = [];
  for (const { date, outcome } of days) {
    const status = DAY_STATUSES[outcome === null ? 0 : outcomes[outcome].statuses[node]];
    const last = spells.at(-1);
    if (last?.status !== status) spells.push({ status, from: date, to: date, days: 1 });
    else {
      last.to = date;
      last.days++;
    }
  }
  const totals = { reliable: 0, marginal: 0, silent: 0, unknown: 0 };
  let longestSilenceDays = 0;
  for (const spell of spells) {
    totals[spell.status] += spell.days;
    if (spell.status === "silent") longestSilenceDays = Math.max(longestSilenceDays, spell.days);
  }
  return { ...nodes[node], days: totals, longestSilenceDays, spells };
}

/** Every node's season, in the plan's order. */
export const nodeSeasons = (season: Season) => season.nodes.map((_, node) => nodeSeason(season, node));

export const worstFirst = ({ days: a }: NodeSeason, { days: b }: NodeSeason) =>
  b.silent - a.silent || b.unknown - a.unknown || b.marginal - a.marginal;

export function spellsOf({ spells }: NodeSeason, wanted: DayStatus): DateRange[] {
  return spells.flatMap(({ status, ...range }) => (status === wanted ? [range] : []));
}

export function seasonSummary(season: Season) {
  const days = dayResults(season);
  const known = days.flatMap(({ date, der }) => (der === null ? [] : [{ date, der }]));
  const silent = DAY_STATUSES.indexOf("silent");
  return {
    from: days[0].date,
    to: days.at(-1)!.date,
    knownDays: known.length,
    unknownDays: days.length - known.length,
    /** Over the known days. */
    meanDer: known.length > 0 ? known.reduce((sum, { der }) => sum + der, 0) / known.length : null,
    worstDay: known.length > 0 ? known.reduce((worst, day) => (day.der < worst.der ? day : worst)) : null,
    daysUnderThreshold: known.filter(({ der }) => der < DER_THRESHOLD).length,
    /** The number of nodes whose soil has a series. */
    knownNodes: season.nodes.filter(({ soil }) => season.soils.includes(soil)).length,
    nodesEverSilent: season.nodes.filter((_, node) =>
      season.outcomes.some(({ statuses }) => statuses[node] === silent),
    ).length,
  };
}
