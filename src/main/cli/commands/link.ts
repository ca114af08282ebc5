import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import {
  levelLossDb,
  levelTerms,
  USUAL_LOG_DISTANCE,
  type LinkModel,
} from "../../../sim/link/link-models.ts";
import type { Layer } from "../../../sim/plan/plan.ts";
import { estimateSoil, textureClass } from "../../../sim/plan/textures.ts";
import { layerWater, soilColumn } from "../../../sim/soil/column.ts";
import {
  absorptionDbPerM,
  DIELECTRIC_RANGES,
  rangeFaults,
  type Dielectric,
} from "../../../sim/soil/permittivity.ts";
import { numberIn, setOption, wordIn } from "../options.ts";
import { print, printJson, printTable, warn } from "../output.ts";

interface Options {
  depth: number;
  distance: number;
  mast: number;
  sand: number;
  clay: number;
  vwc: number;
  bulkDensity?: number;
  ec?: number;
  frequency: number;
  model: LinkModel["linkModel"];
  dielectric: Dielectric;
  antenna: "vertical" | "horizontal";
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description("work out the path loss from one buried node to one mast, over level, bare ground")
    .requiredOption("--depth <m>", "how deep the node lies", numberIn(0, 20))
    .requiredOption("--distance <m>", "how far away the mast is, along the ground", numberIn(0, 1e6))
    .requiredOption("--mast <m>", "the height of the gateway's antenna", numberIn(0.1, 500))
    .requiredOption("--sand <pct>", "the soil's sand, in percent", numberIn(0, 100))
    .requiredOption("--clay <pct>", "the soil's clay, in percent", numberIn(0, 100))
    .requiredOption("--vwc <pct>", "its water, in percent by volume", numberIn(0, 100))
    .option(
      "--bulk-density <g/cm3>",
      "its dry bulk density (default: from sand and clay)",
      numberIn(0.1, 2.6),
    )
    .option("--ec <dS/m>", "its bulk conductivity, measured in place", numberIn(0, 100))
    .option("--frequency <MHz>", "the link's frequency", numberIn(30, 30_000), 915)
    .option(
      "--model <name>",
      "halfspace, lws or logdistance",
      wordIn(["halfspace", "lws", "logdistance"]),
      "halfspace",
    )
    .option("--dielectric <name>", "mironov or peplinski", wordIn(["mironov", "peplinski"]), "mironov")
    .option(
      "--antenna <name>",
      "vertical, or horizontal and aimed at the mast",
      wordIn(["vertical", "horizontal"]),
      "vertical",
    )
    .option("--json", "print the result as JSON")
    .addOption(setOption())
    .hook("preAction", applySet)
    .action(run);
}

/** There is no plan here, so `--set` reaches the keys that have a flag. */
const FLAG_BY_KEY = new Map([
  ["settings.linkModel", "model"],
  ["settings.dielectric", "dielectric"],
  ["settings.frequencyMHz", "frequency"],
  ["settings.vwcPct", "vwc"],
  ["nodes.depthM", "depth"],
  ["nodes.antenna", "antenna"],
  ["gateways.mastM", "mast"],
]);

function applySet(command: Command): void {
  for (const text of command.opts<{ set: string[] }>().set) {
    const [key, value = ""] = text.split("=");
    const flag = FLAG_BY_KEY.get(key);
    if (!flag)
      throw new InputError(`Cannot set ${key}: one link has only ${listed([...FLAG_BY_KEY.keys()], 10)}.`);
    command.parseOptions([`--${flag}=${value}`]);
  }
}

function layerOf({ sand, clay, vwc, bulkDensity, ec }: Options): Layer {
  if (sand + clay > 100 + 1e-9) throw new InputError(`${sand}% sand and ${clay}% clay add up to over 100%.`);
  return {
    bottomM: Infinity,
    sandPct: sand,
    clayPct: clay,
    bulkDensity: bulkDensity ?? estimateSoil(sand, clay).bulkDensity,
    vwcPct: { dry: vwc, typical: vwc, wet: vwc },
    ecDsPerM: ec ?? null,
    estimated: [],
  };
}

function run(options: Options): void {
  const { model: linkModel, dielectric, frequency: frequencyMHz, vwc } = options;
  const layer = layerOf(options);
  const conditions = {
    linkModel,
    dielectric,
    frequencyMHz,
    moisture: "wet",
    vwcPct: null,
    logDistance: USUAL_LOG_DISTANCE,
  } as const;
  const column = soilColumn([layer], conditions);
  const [{ real, imag, vwcPct }] = column;
  const burial = { column, depthM: options.depth, horizontal: options.antenna === "horizontal" };
  const result = {
    permittivity: { real, imag },
    absorptionDbPerM: absorptionDbPerM(column[0], frequencyMHz),
    pathLossDb: levelLossDb(conditions, burial, options.distance, options.mast),
    terms: levelTerms(conditions, burial, options.distance, options.mast),
  };

  if (options.json) printJson(result);
  else {
    print(
      `In ${textureClass(layer.sandPct, layer.clayPct)} with ${formatNumber(vwcPct, 1)}% water at ${formatNumber(frequencyMHz, 1)} MHz, the permittivity is ${formatNumber(real, 2)} − ${formatNumber(imag, 2)}j, which absorbs ${formatNumber(result.absorptionDbPerM, 1)} dB/m.\n`,
    );
    const rows = [...result.terms, { label: "Path loss", lossDb: result.pathLossDb }];
    printTable(
      ["Term", "dB"],
      rows.map(({ label, lossDb }) => [label, formatNumber(lossDb, 1, true)]),
    );
  }

  const faults = rangeFaults({ ...layer, frequencyMHz }, dielectric);
  if (faults.length > 0)
    warn(
      `Warning: ${DIELECTRIC_RANGES[dielectric].name}'s soil model was fitted for ${listed(faults)}, so this is an extrapolation.`,
    );
  if (layerWater(layer, conditions).capped)
    warn(`Warning: this soil's pores hold ${formatNumber(vwcPct, 1)}% water, so ${vwc}% is capped at that.`);
  if (vwc > 0 && vwc < 1)
    warn(
      `Warning: --vwc is in percent, so ${vwc} is nearly oven-dry. Did you mean ${formatNumber(100 * vwc, 1)}?`,
    );
  if (linkModel === "lws")
    warn("Note: lws leaves out the loss of leaving the ground at a low angle, so it overstates the range.");
}
