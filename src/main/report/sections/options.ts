import type { Progress } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { shownOptions } from "../../../sim/design/price/options.ts";
import { countSamples, quoteFor, type Quote } from "../../../sim/design/price/quote.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import type { SimulationResult } from "../../../sim/network/result.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { evaluate } from "../../../sim/results/evaluate.ts";
import { alert, muted, paragraph, strong, table, type Section, type Text } from "../content.ts";
import { stage, type Findings } from "../findings.ts";

interface Option {
  name: string;
  plan: Plan;
  result: SimulationResult;
  quote: Quote;
}

const SHARED_SETTINGS = [
  "moisture",
  "vwcPct",
  "linkModel",
  "dielectric",
  "extraLossDb",
  "fadingDb",
  "siteDb",
  "placeDb",
  "terrainGainLimitDb",
] as const;

/**
 * A scenario keeps the prices, soils and assumptions that it was made with. Beside the proposal it takes the
 * proposal's, so that the options differ only in what is built.
 */
function onEqualTerms(option: Plan, { prices, proposal, settings, soils: ours }: Plan): Plan {
  const shared = Object.fromEntries(SHARED_SETTINGS.map((key) => [key, settings[key]]));
  const byName = new Map(ours.map((soil) => [soil.name, soil]));
  const soils = option.soils.map((soil) => byName.get(soil.name) ?? soil);
  return { ...option, prices, proposal, soils, settings: { ...option.settings, ...shared } };
}

function otherOptions(
  { site, project, units }: Findings,
  progress: Progress,
  warn: (message: string) => void,
): Option[] {
  return shownOptions(project, site.plan).flatMap(({ name, plan: own }, at, all) => {
    const plan = onEqualTerms(own, site.plan);
    const { result, problems } = evaluate(
      { ...site, plan },
      {
        measurements: project.measurements,
        progress: stage(progress, at / all.length, (at + 1) / all.length),
      },
    );
    if (result) return { name, plan, result, quote: quoteFor(plan, result.nodes, units) };
    warn(`The scenario "${name}" is left out of the options. ${problems[0].message}`);
    return [];
  });
}

export function optionsSection(
  findings: Findings,
  progress: Progress,
  warn: (message: string) => void,
): Section[] {
  const { plan, project, result, quote } = findings;
  const others = result ? otherOptions(findings, progress, warn) : [];
  if (!result || others.length === 0) return [];
  const proposed: Option = { name: project.current, plan, result, quote };
  const amount = (value: number, samples: number): Text => [
    quote.money.format(value),
    alert(samples > 0 ? "\nsample prices" : ""),
  ];
  const options = table(
    [proposed, ...others],
    [
      {
        heading: "Option",
        share: 21,
        cell: (option) => [strong(option === proposed ? "This proposal" : shortened(option.name, 60))],
      },
      {
        heading: "Gateways",
        share: 12,
        numeric: true,
        cell: (option) => formatNumber(option.plan.gateways.length),
      },
      {
        heading: "Posts",
        share: 8,
        numeric: true,
        cell: (option) =>
          formatNumber(option.plan.nodes.filter((node) => mountingOf(node) === "post").length),
      },
      {
        heading: "Expected to work",
        share: 25,
        cell: ({ result: { working, nodes } }) => [
          `${formatNumber(working.expected)} of ${formatNumber(nodes.length)}`,
          muted(
            working.low < working.high
              ? ` (${formatNumber(working.low)} to ${formatNumber(working.high)})`
              : "",
          ),
        ],
      },
      {
        heading: "Price",
        share: 17,
        numeric: true,
        cell: ({ quote: { price } }) => amount(price.total, countSamples(price)),
      },
      {
        heading: `Over ${counted(quote.years, "year")}`,
        share: 17,
        numeric: true,
        cell: ({ quote: own }) => amount(own.totalOverYears, countSamples(own.price, own.yearly)),
      },
    ],
  );
  const intro = `Other ways to do the job, at the same rates and in ${conditionOf(plan)}. Posts give a far stronger signal than burial, but machinery has to avoid them.`;
  return [{ title: "Options", blocks: [paragraph(intro), options] }];
}
