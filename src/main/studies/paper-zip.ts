import { strToU8, zipSync } from "fflate";
import { FIGURE_NUMBERS } from "../../sim/studies/paper-figures.ts";
import type { Runner, RunOptions } from "../jobs/runner.ts";
import { paperPlan, paperPlanText, runClaims, runFigures, type PaperFigure } from "./paper.ts";
import { PAGE_NAME, paperPage } from "./paper-page.ts";

type FigureFiles = Pick<PaperFigure, "number" | "csv" | "svg"> & { plan: string };

/** The page and every figure's files. A figure that is not given is worked out from the paper's plan. */
export async function paperZip(
  runner: Runner,
  given: FigureFiles[],
  options: RunOptions,
): Promise<Uint8Array> {
  const missing = FIGURE_NUMBERS.filter((number) => !given.some((figure) => figure.number === number));
  const sites = new Map(missing.map((number) => [number, { plan: paperPlan(number), terrain: [] }]));
  const [made, claims] = await Promise.all([runFigures(runner, sites, options), runClaims(runner, options)]);
  const figures = [...given, ...made.map((figure) => ({ ...figure, plan: paperPlanText(figure.number) }))];
  figures.sort((a, b) => a.number - b.number);

  const files: Record<string, Uint8Array> = { [PAGE_NAME]: strToU8(paperPage(figures, claims)) };
  for (const { number, plan: json, csv, svg } of figures)
    for (const [extension, text] of Object.entries({ json, csv, svg }))
      files[`fig${number}.${extension}`] = strToU8(text);
  return zipSync(files);
}
