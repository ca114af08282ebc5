import type { Command } from "commander";
import type { Progress } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { groundProblems } from "../../../sim/checks/ground.ts";
import { computeCoverage, type Coverage, type CoverageQuery } from "../../../sim/coverage/coverage.ts";
import { cellCentre, coverageGrid, MAX_RADIUS_M } from "../../../sim/coverage/grid.ts";
import { LAYER_NAMES, type LayerName } from "../../../sim/coverage/layer-names.ts";
import { describeProbe, describeRadio, usualProbe, type Probe } from "../../../sim/coverage/probe.ts";
import { layerClasses, LAYERS } from "../../../sim/display/coverage-layers.ts";
import { classShares } from "../../../sim/display/coverage-picture.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { writeWhole } from "../../base/files.ts";
import { writeGeoTiff } from "../../formats/geotiff/write.ts";
import { coverageOnThreads } from "../../jobs/coverage.ts";
import { fileEndingIn, numberIn, takesPlan, threadsOption, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, warnOfProblems, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions {
  output: string;
  cell?: number;
  radius?: number;
  layer: LayerName;
  depth?: number;
  antenna?: Probe["antenna"];
  threads?: number;
  keepUnsure?: boolean;
  json?: boolean;
}

/** A smaller map is done before workers would have started. */
const LINKS_WORTH_THREADS = { level: 1e6, marched: 1e5 };

export function define(command: Command): void {
  takesPlan(command)
    .description("write a coverage map as a GeoTIFF, for the plan's new node")
    .requiredOption("-o, --output <file.tif>", "the file to write", fileEndingIn([".tif", ".tiff"], ".tif"))
    .option("--cell <m>", "the side of a cell (default: 5, or more for a large area)", numberIn(0.1, 10_000))
    .option(
      "--radius <m>",
      "cover this far around the gateways, in place of the fields",
      numberIn(1, MAX_RADIUS_M),
    )
    .option("--layer <name>", LAYER_NAMES.join(", "), wordIn(LAYER_NAMES), "margin")
    .option("--depth <m>", "the node's depth", numberIn(0, 20))
    .option(
      "--antenna <name>",
      "the node's antenna: vertical or horizontal",
      wordIn(["vertical", "horizontal"]),
    )
    .option("--keep-unsure", "keep the cells whose path crosses a gap in the terrain")
    .addOption(threadsOption())
    .option("--json", "print the summary as JSON")
    .action(run);
}

async function run(path: string, options: Options): Promise<void> {
  using source = await openPlan(path, options);
  const { site } = source;
  const usual = usualProbe(site.plan);
  const query = {
    grid: coverageGrid(site.plan, { cellM: options.cell, radiusM: options.radius }),
    layer: options.layer,
    probe: { ...usual, depthM: options.depth ?? usual.depthM, antenna: options.antenna ?? usual.antenna },
  };
  const coverage = await withProgress("Mapping", (progress) =>
    compute(site, query, options.threads, progress),
  );
  writeWhole(options.output, geoTiffOf(coverage, options.keepUnsure));
  summarise(coverage, site.plan, options);
  warnOfProblems(groundProblems(site));
}

async function compute(site: Site, query: CoverageQuery, threads: number | undefined, progress: Progress) {
  const links = query.grid.width * query.grid.height * site.plan.gateways.length;
  const minLinks = site.terrain.length > 0 ? LINKS_WORTH_THREADS.marched : LINKS_WORTH_THREADS.level;
  if (threads === undefined ? links < minLinks : threads === 1) return computeCoverage(site, query, progress);
  return withWorkers(threads, (runner) => coverageOnThreads(runner, site, query, { progress }));
}

function geoTiffOf({ grid, layer, values, unsure }: Coverage, keepUnsure = false): Uint8Array {
  const { bounds, width, height } = grid;
  const first = cellCentre(grid, 0, 0);
  const placement = {
    crs: "+proj=longlat +datum=WGS84",
    originX: first.lon,
    originY: first.lat,
    stepX: (bounds.east - bounds.west) / width,
    stepY: (bounds.south - bounds.north) / height,
    width,
    height,
  };
  const sure =
    keepUnsure || !unsure.includes(1) ? values : values.map((value, cell) => (unsure[cell] ? NaN : value));
  return writeGeoTiff(placement, sure, {
    description: LAYERS[layer].label,
    unit: LAYERS[layer].unit,
    computed: true,
  });
}

function summarise(coverage: Coverage, plan: Plan, { output, json, keepUnsure }: Options): void {
  const { grid, layer, probe } = coverage;
  const classes = layerClasses(layer, plan);
  const { cells, shares, unsureShare } = classShares(coverage, classes);
  if (json) {
    const shown = classes.map(({ label, from }, i) => ({
      label,
      from: from > -Infinity ? from : null,
      share: shares[i],
    }));
    printJson({ file: output, layer, ...grid, cells, unsureShare, probe, classes: shown });
  } else {
    const { label, unit } = LAYERS[layer];
    print(
      `Wrote ${output}: ${counted(cells, "cell")} of ${formatNumber(grid.cellM, 2)} m, for a node ${describeProbe(probe, layer)} (${describeRadio(probe, plan.settings).join(", ")}), in ${plan.settings.moisture} soil.\n`,
    );
    const rows = classes.map((each, i): [string, number] => [
      layer === "gateway" ? `[${i}] ${each.label}` : each.label,
      shares[i],
    ]);
    if (unsureShare > 0) rows.push(["Not sure: no terrain", unsureShare]);
    printTable(
      [unit ? `${label} (${unit})` : label, "Area"],
      rows.map(([name, share]) => [name, `${formatNumber(100 * share, 1, true)}%`]),
    );
  }
  if (coverage.caution) warn(`Warning: ${coverage.caution}`);
  if (cells === 0) warn("Warning: no cell's centre lies in the area. Use a smaller --cell.");
  if (unsureShare > 0)
    warn(
      `Warning: ${formatNumber(Math.max(0.1, 100 * unsureShare), 1)}% of the cells have a path across a gap in the terrain, so they are not sure. ${keepUnsure ? "They are in the file." : "They are written as nodata; --keep-unsure keeps them."}`,
    );
}
