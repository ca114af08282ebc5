import { dayResults, nodeSeasons, spellsOf, type DayStatus, type NodeSeason, type Season } from "./result.ts";

export const SEASON_TABLES = ["day", "node"] as const;
export type SeasonTable = (typeof SEASON_TABLES)[number];

/** ISO 8601 intervals: "2026-03-02/2026-03-19; 2026-04-01/2026-04-01". */
const intervals = (node: NodeSeason, status: DayStatus) =>
  spellsOf(node, status)
    .map(({ from, to }) => `${from}/${to}`)
    .join("; ");

/** A header, then one row a day or a node. What is unknown is null. */
export function seasonTable(season: Season, by: SeasonTable): (string | number | null)[][] {
  if (by === "day")
    return [
      [
        "date",
        ...season.soils.map((soil) => `vwcPct ${soil}`),
        ..."der reliableNodes marginalNodes silentNodes unknownNodes".split(" "),
      ],
      ...dayResults(season).map(({ date, vwcPct, der, counts }) => [
        date,
        ...vwcPct,
        der,
        counts.reliable,
        counts.marginal,
        counts.silent,
        counts.unknown,
      ]),
    ];
  return [
    "name soil reliableDays marginalDays silentDays unknownDays longestSilenceDays silent unknown".split(" "),
    ...nodeSeasons(season).map((node) => [
      node.name,
      node.soil,
      node.days.reliable,
      node.days.marginal,
      node.days.silent,
      node.days.unknown,
      node.longestSilenceDays,
      intervals(node, "silent"),
      intervals(node, "unknown"),
    ]),
  ];
}
