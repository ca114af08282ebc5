import { InputError, type Progress } from "../../base/errors.ts";
import { clamp } from "../../base/numbers.ts";
import { sum, weightedMean, weightedMedian } from "../../base/statistics.ts";
import type { Measurement } from "../../plan/plan.ts";
import { settingsSchema } from "../../plan/schema/settings.ts";
import type { Site } from "../../plan/site.ts";
import { compareMeasurements } from "../compare.ts";
import { countLinks } from "../surveys.ts";
import { expectResidual, fitExcess, fittedDb, type Fit } from "./fit.ts";
import { samplesOf, type Sample } from "./observations.ts";
import type { CalibrationPoint, CalibrationResult, FitError } from "./result.ts";
import { calibrationWarnings, ENOUGH_LINKS } from "./warnings.ts";

/** Up to this many links are left out one at a time, and more in ten parts. */
const MAX_SINGLE_FOLDS = 100;
const MAX_FADING_DB = 30;

/** Fits a site's extra loss, soil corrections and fading to measurements. The plan's own corrections play no part. */
export function calibrate(
  site: Site,
  measurements: readonly Measurement[],
  progress?: Progress,
): CalibrationResult {
  if (measurements.length === 0)
    throw new InputError("The project has no measurements. Import a survey, or record test readings.");
  const comparisons = compareMeasurements(site, measurements, (fraction) => progress?.(fraction / 2));
  if (comparisons.length === 0)
    throw new InputError("None of the measurements belongs to a node and a gateway of this scenario.");
  const samples = samplesOf(comparisons, measurements);
  const heard = samples.filter(({ atLeast }) => !atLeast);
  if (heard.length === 0)
    throw new InputError("No link was heard, so there is nothing to fit. Measure some nearer to a gateway.");

  const fit = fitExcess(samples);
  const leftOutDb = crossValidate(samples, (fraction) => progress?.((1 + fraction) / 2));
  const heardLinks = new Set(heard.map(({ link }) => link)).size;
  const firsts = samples.filter(({ atLeast, comparison }) => !atLeast || comparison.measuredDbm === null);
  const points = firsts.map((sample) => pointOf(sample, fit));
  const used = firsts.map(({ measurement }) => measurement);
  const { extraLossDb } = fit;

  // A few links can show that there is more fading than was thought, but not that there is less.
  const usualFadingDb = Math.max(site.plan.settings.fadingDb, settingsSchema.parse({}).fadingDb);
  const minFadingDb = heardLinks < ENOUGH_LINKS ? usualFadingDb : 0;
  return {
    before: errorOf(heard, ({ comparison }) => comparison.correctionDb),
    after: errorOf(heard, (sample) => leftOutDb.get(sample) ?? 0),
    uncorrected: errorOf(heard, () => 0),
    extraLossDb,
    fadingDb: clamp(fadingOf(heard, fit, heardLinks), minFadingDb, MAX_FADING_DB),
    links: countLinks(used),
    packets: sum(used.map(({ packets }) => packets)),
    soils: [...fit.soilsDb].map(([name, correctionDb]) => ({
      name: name!,
      extraLossDb: correctionDb,
      links: countLinks(firsts.filter(({ soil }) => soil === name).map(({ measurement }) => measurement)),
    })),
    surveys: [...new Set(used.map(({ survey }) => survey))],
    warnings: calibrationWarnings({
      settings: site.plan.settings,
      extraLossDb,
      heardLinks,
      unplaced: measurements.length - comparisons.length,
      rows: firsts.map((sample, i) => ({ ...sample, point: points[i] })),
    }),
    points,
  };
}

function pointOf(sample: Sample, fit: Fit): CalibrationPoint {
  const { survey, node, gateway, moisture } = sample.measurement;
  const { predictedDbm, correctionDb, measuredDbm, sensitivityDbm } = sample.comparison;
  const fittedDbm = predictedDbm + correctionDb - fittedDb(fit, sample.soil);
  const outlier = expectResidual(sample, fit).trust < 0.5;
  return { survey, node, gateway, moisture, predictedDbm, fittedDbm, measuredDbm, sensitivityDbm, outlier };
}

/** The correction that each sample gets from a fit to the other links. */
function crossValidate(samples: readonly Sample[], progress: Progress): Map<Sample, number> {
  const links = samples.at(-1)!.link + 1;
  const folds = links <= MAX_SINGLE_FOLDS ? links : 10;
  const predictions = new Map<Sample, number>();
  for (let fold = 0; fold < folds; fold++) {
    progress(fold / folds);
    const kept = samples.filter(({ link }) => link % folds !== fold);
    if (kept.every(({ atLeast }) => atLeast)) continue;
    const fit = fitExcess(kept);
    for (const sample of samples)
      if (sample.link % folds === fold) predictions.set(sample, fittedDb(fit, sample.soil));
  }
  return predictions;
}

function errorOf(heard: readonly Sample[], correctionDb: (sample: Sample) => number): FitError {
  const errors = heard.map((sample) => ({
    value: sample.excessDb - correctionDb(sample),
    weight: sample.weight,
  }));
  const squares = errors.map(({ value, weight }) => ({ value: value ** 2, weight }));
  return { biasDb: weightedMedian(errors), rmseDb: Math.sqrt(weightedMean(squares)) };
}

/**
 * How far a packet on a link that nobody measured may lie from its prediction: the scatter between links, the
 * fit's own uncertainty, and the spread of packets about their link's median. The scatter already holds the
 * share of that spread that a median of few packets keeps.
 */
function fadingOf(heard: readonly Sample[], fit: Fit, links: number): number {
  const withinDb2 = weightedMean(
    heard.map(({ measurement: { spreadDb, packets }, weight }) => ({
      value: (spreadDb ?? 0) ** 2 * (1 - 1 / Math.max(1, packets)),
      weight,
    })),
  );
  return Math.sqrt(fit.scatterDb ** 2 * (1 + Math.max(1, fit.soilsDb.size) / links) + withinDb2);
}
