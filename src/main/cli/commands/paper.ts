import { InvalidArgumentError, type Command } from "commander";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { FIGURE_NUMBERS, type FigureNumber } from "../../../sim/studies/paper-figures.ts";
import { errorCode, explainFileError, writeWhole } from "../../base/files.ts";
import { paperPlanText, runClaims, runFigures } from "../../studies/paper.ts";
import { PAGE_NAME, paperPage } from "../../studies/paper-page.ts";
import { setOption, threadsOption } from "../options.ts";
import { print, warn, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";
import { maxUplinksOption } from "../uplinks.ts";
import { withWorkers } from "../workers.ts";

interface Options {
  output: string;
  figure?: FigureNumber[];
  reset?: boolean;
  set: string[];
  threads?: number;
  maxUplinks: number;
}

const HELP = `
Each figure's plan is written to the folder as figN.json. A plan that is already
there is used as it is, so edit one and run the command again.`;

export function define(command: Command): void {
  command
    .description("run the LWS paper's studies, and write its figures and a page that holds them")
    .requiredOption("-o, --output <dir>", "the folder to write to; it is made if need be")
    .option("--figure <n>", `only this one of ${FIGURE_NUMBERS.join(", ")}; may be repeated`, figureNumber)
    .option("--reset", "replace edited plans in the folder with the paper's")
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(maxUplinksOption("refuse a figure larger than this"))
    .addHelpText("after", HELP)
    .action(writePaper);
}

function figureNumber(text: string, earlier: FigureNumber[] = []): FigureNumber[] {
  const number = FIGURE_NUMBERS.find((each) => String(each) === text.trim());
  if (number) return [...earlier, number];
  throw new InvalidArgumentError(`It must be one of ${FIGURE_NUMBERS.join(", ")}.`);
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    if (errorCode(error) === "EEXIST")
      throw new InputError(`Cannot write to ${path}: that is a file, not a folder.`);
    throw explainFileError(error, "write", path);
  }
}

async function writePaper(options: Options): Promise<void> {
  const { output, set, maxUplinks } = options;
  const pathOf = (number: FigureNumber, extension: string) => join(output, `fig${number}.${extension}`);
  makeFolder(output);
  const sites = new Map<FigureNumber, Site>();
  for (const number of FIGURE_NUMBERS.filter((each) => options.figure?.includes(each) ?? true)) {
    const path = pathOf(number, "json");
    if (options.reset || !existsSync(path)) writeWhole(path, paperPlanText(number));
    using source = await openPlan(path, { set });
    sites.set(number, source.site);
  }

  const [figures, claims] = await withProgress("Simulating", (progress) =>
    withWorkers(options.threads, (runner) =>
      Promise.all([runFigures(runner, sites, { progress, maxUplinks }), runClaims(runner)]),
    ),
  );
  for (const { number, csv, svg, edited } of figures) {
    writeWhole(pathOf(number, "csv"), csv);
    writeWhole(pathOf(number, "svg"), svg);
    if (edited && set.length === 0)
      warn(
        `Note: Fig ${number} is from the edited ${pathOf(number, "json")}. --reset brings back the paper's.`,
      );
  }

  // Figures from earlier runs stay on the page.
  const drawn = FIGURE_NUMBERS.filter((number) => existsSync(pathOf(number, "svg")));
  const pictures = drawn.map((number) => ({ number, svg: readFileSync(pathOf(number, "svg"), "utf8") }));
  writeWhole(join(output, PAGE_NAME), paperPage(pictures, claims));
  const names = listed(figures.map(({ number }) => String(number)));
  print(`Wrote Fig${figures.length > 1 ? "s" : ""} ${names}. Open ${join(output, PAGE_NAME)}.`);
}
