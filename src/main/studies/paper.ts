import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { InputError, type Progress } from "../../sim/base/errors.ts";
import { sumOf } from "../../sim/base/statistics.ts";
import { parsePlan, type Plan } from "../../sim/plan/plan.ts";
import type { Site } from "../../sim/plan/site.ts";
import type { LineChart } from "../../sim/studies/chart.ts";
import type { Claim } from "../../sim/studies/paper-claims.ts";
import { FIGURES, type FigureNumber } from "../../sim/studies/paper-figures.ts";
import { sweepChart } from "../../sim/studies/sweep-chart.ts";
import { parseVariation } from "../../sim/studies/variation.ts";
import { resourcePath } from "../base/package.ts";
import { csvText } from "../formats/csv-text.ts";
import type { Runner, RunOptions } from "../jobs/runner.ts";
import { runSweep, type SweepOptions } from "./run-sweep.ts";
import { sweepCsv } from "./sweep-csv.ts";

export interface PaperFigure {
  number: FigureNumber;
  /** Whether the figure was run from the user's plan instead of the paper's. */
  edited: boolean;
  chart: LineChart;
  csv: string;
  svg: string;
}

/** Each figure's part of the work, for the progress bar. */
const EFFORT: Record<FigureNumber, number> = { 1: 1, 5: 1, 7: 20, 8: 70, 9: 8 };
const SQUARE_LOOK = { widthPx: 720, heightPx: 560 };

export const paperPlanText = (number: FigureNumber) =>
  readFileSync(resourcePath("paper", `fig${number}.json`), "utf8");

export const paperPlan = (number: FigureNumber): Plan => parsePlan(JSON.parse(paperPlanText(number)));

async function compute(runner: Runner, number: FigureNumber, site: Site, options: SweepOptions) {
  const figure = FIGURES[number];
  if ("draw" in figure) {
    const { table, chart } = figure.draw(site.plan);
    return { chart, csv: await csvText(table) };
  }
  const sweep = await runSweep(runner, site, figure.vary.map(parseVariation), options);
  return { chart: sweepChart(sweep), csv: await sweepCsv(sweep) };
}

async function runFigure(runner: Runner, number: FigureNumber, site: Site, options: SweepOptions) {
  const { chart: drawn, csv } = await compute(runner, number, site, options).catch((error) => {
    throw error instanceof InputError ? new InputError(`Fig ${number}: ${error.message}`) : error;
  });
  const edited = site.terrain.length > 0 || !isDeepStrictEqual(site.plan, paperPlan(number));
  const origin = edited ? "From an edited plan, not the paper's." : "From the paper's plan.";
  const chart: LineChart = {
    ...drawn,
    title: `Fig ${number}. ${FIGURES[number].title}`,
    subtitle: `${origin} ${drawn.subtitle ?? ""}`.trim(),
  };
  const request = { chart, look: chart.square ? SQUARE_LOOK : {} };
  const svg = await runner.run("draw-chart", request, { signal: options.signal });
  return { number, edited, chart, csv, svg };
}

/** Each figure from the site given for it, one after another and each on all threads. */
export async function runFigures(
  runner: Runner,
  sites: ReadonlyMap<FigureNumber, Site>,
  { signal, progress, maxUplinks }: SweepOptions = {},
): Promise<PaperFigure[]> {
  const total = sumOf(sites.keys(), (number) => EFFORT[number]);
  const figures = [];
  let done = 0;
  for (const [number, site] of sites) {
    const report: Progress = (fraction) =>
      progress?.((done + fraction * EFFORT[number]) / total, `Working on Fig ${number}`);
    figures.push(await runFigure(runner, number, site, { signal, progress: report, maxUplinks }));
    done += EFFORT[number];
  }
  return figures;
}

/** Always from the paper's own plan, whatever the figures were made from. */
export function runClaims(runner: Runner, { signal }: RunOptions = {}): Promise<Claim[]> {
  return runner.run("paper-claims", { plan: paperPlan(7) }, { signal });
}
