import { formatDate } from "../base/dates.ts";
import { formatDer } from "../base/figures.ts";
import { formatNumber } from "../base/units.ts";
import { counted } from "../base/words.ts";
import { dayResults, type Season } from "../season/result.ts";
import { DER_AXIS, MAX_CHART_LINES, type LineChart } from "../studies/chart.ts";

/** A tip for each day of a longer season would be slow to draw and too narrow to point at. */
const MAX_TIPS = 750;
/** Both charts have a legend this wide or none, so that their dates line up. */
const LEGEND_PX = 160;

/** The DER, and the water content that drives it, over the same dates. Unknown days are gaps. */
export function seasonCharts(season: Season): { der: LineChart; water: LineChart } {
  const days = dayResults(season);
  const x = { label: "", scale: "date" } as const;
  const line = (
    label: string,
    valueOf: (day: (typeof days)[number]) => [value: number | null, tip: string],
  ) => ({
    label,
    points: days.map((day) => {
      const [y, tip] = valueOf(day);
      const tipped = y !== null && days.length <= MAX_TIPS;
      return { x: Date.parse(day.date), y, tip: tipped ? `${formatDate(day.date)}: ${tip}` : undefined };
    }),
  });

  const alike = season.outcomes.every(({ vwcPct }) => vwcPct.every((pct) => pct === vwcPct[0]));
  const waters = season.soils
    .slice(0, alike ? 1 : MAX_CHART_LINES)
    .map((soil, i) => line(soil, ({ vwcPct }) => [vwcPct[i], `${formatNumber(vwcPct[i], 1)}% water`]));
  return {
    der: {
      title: "DER: the share of readings that get through",
      x,
      y: { ...DER_AXIS.y, label: "DER" },
      threshold: { ...DER_AXIS.threshold, label: String(DER_AXIS.threshold.y) },
      lines: [
        line("DER", ({ der, counts }) => [
          der,
          `DER ${formatDer(der)}, ${counted(counts.silent, "node")} failing`,
        ]),
      ],
      legend: alike ? undefined : { title: "", widthPx: LEGEND_PX },
    },
    water: {
      title: "Water content, taken for the whole depth of the soil",
      x,
      y: { label: "% by volume" },
      lines: waters,
      legend: alike ? undefined : { title: "Soil", widthPx: LEGEND_PX },
    },
  };
}
