import { InputError, type Progress } from "../../base/errors.ts";
import { sum, weightedMean, weightedMedian } from "../../base/statistics.ts";
import type { Measurement } from "../../plan/plan.ts";
import type { Site } from "../../plan/site.ts";
import { compareMeasurements } from "../compare.ts";
import { countLinks } from "../surveys.ts";
import { expectResidual, fitExcess, fittedDb, type Fit } from "./fit.ts";
import { samplesOf, type Sample } from "./observations.ts";
import type { CalibrationPoint, CalibrationResult, FitError } from "./result.ts";
import { buriedSamples, splitSpreads } from "./spreads.ts";
import { calibrationWarnings } from "./warnings.ts";

/** Up to this many links are left out one at a time, and more in ten parts. */
const MAX_SINGLE_FOLDS = 100;

/** Fits a site's extra loss, soil corrections and spreads to measurements. The plan's own corrections play no part. */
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
  if (samples.every(({ atLeast }) => atLeast))
    throw new InputError("No link was heard, so there is nothing to fit. Measure some nearer to a gateway.");

  // Links above ground miss what the soil does, so they only stand in where too few buried ones were measured.
  const buried = buriedSamples(samples);
  const fitted = buried ?? samples;
  const heard = fitted.filter(({ atLeast }) => !atLeast);
  const fit = fitExcess(fitted);
  const leftOutDb = crossValidate(fitted, (fraction) => progress?.((1 + fraction) / 2));
  const heardLinks = new Set(heard.map(({ link }) => link)).size;
  const firsts = samples.filter(({ atLeast, comparison }) => !atLeast || comparison.measuredDbm === null);
  const points = firsts.map((sample) => pointOf(sample, fit));
  const used = firsts.map(({ measurement }) => measurement);
  const { extraLossDb } = fit;

  return {
    before: errorOf(heard, ({ comparison }) => comparison.correctionDb),
    after: errorOf(heard, (sample) => leftOutDb.get(sample) ?? 0),
    uncorrected: errorOf(heard, () => 0),
    extraLossDb,
    ...splitSpreads(site.plan, samples, buried, fit),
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
      buriedOnly: buried !== null,
      unplaced: measurements.length - comparisons.length,
      rows: firsts.map((sample, i) => ({ ...sample, point: points[i] })),
    }),
    points,
  };
}

function pointOf(sample: Sample, fit: Fit): CalibrationPoint {
  const { survey, moisture } = sample.measurement;
  const { node, gateway, predictedDbm, correctionDb, measuredDbm, sensitivityDbm } = sample.comparison;
  const fittedDbm = predictedDbm + correctionDb - fittedDb(fit, sample.soil);
  const outlier = expectResidual(sample, fit).trust < 0.5;
  return { survey, node, gateway, moisture, predictedDbm, fittedDbm, measuredDbm, sensitivityDbm, outlier };
}

/** The correction that each sample gets from a fit to the other links. */
function crossValidate(samples: readonly Sample[], progress: Progress): Map<Sample, number> {
  const links = new Map([...new Set(samples.map(({ link }) => link))].map((link, rank) => [link, rank]));
  const folds = links.size <= MAX_SINGLE_FOLDS ? links.size : 10;
  const foldOf = ({ link }: Sample) => links.get(link)! % folds;
  const predictions = new Map<Sample, number>();
  for (let fold = 0; fold < folds; fold++) {
    progress(fold / folds);
    const kept = samples.filter((sample) => foldOf(sample) !== fold);
    if (kept.every(({ atLeast }) => atLeast)) continue;
    const fit = fitExcess(kept);
    for (const sample of samples)
      if (foldOf(sample) === fold) predictions.set(sample, fittedDb(fit, sample.soil));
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
