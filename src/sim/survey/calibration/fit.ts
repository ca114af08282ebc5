import { normalDensity, SD_PER_MAD, sum, weightedMedian } from "../../base/statistics.ts";
import { normalTail } from "../normal-tail.ts";

/** What one measurement says of the loss that the uncorrected model misses. */
export interface Observation {
  /** Observations of one link share a weight of 1, and are left out of a fit together. */
  link: number;
  weight: number;
  soil: string | null;
  excessDb: number;
  /** It was not heard, so the excess is this or more. */
  atLeast: boolean;
}

export interface Fit {
  extraLossDb: number;
  /** Their plain mean is zero. */
  soilsDb: Map<string | null, number>;
  /** The standard deviation of links about the fit, outliers aside. */
  scatterDb: number;
  outlierShare: number;
}

const MIN_LINKS_PER_SOIL = 5;
/** A faulty link lies anywhere in a span this wide. */
const OUTLIER_SPAN_DB = 80;
/** A weak prior on the scatter, so that a few links that happen to agree do not make outliers of the rest. */
const PRIOR = { links: 2, scatterDb: 3 };
/** The prior share of faulty links. It is fitted, since a fixed share would understate the scatter of a clean survey. */
const OUTLIERS = { links: 10, share: 0.1, maxShare: 0.25 };
const MAX_ROUNDS = 200;

export const fittedDb = (fit: Fit, soil: string | null) => fit.extraLossDb + (fit.soilsDb.get(soil) ?? 0);

/** The chance that an observation is no outlier, and the mean and mean square of its residual if it is none. */
export function expectResidual(observation: Observation, fit: Fit) {
  const { scatterDb, outlierShare } = fit;
  const residualDb = observation.excessDb - fittedDb(fit, observation.soil);
  const z = residualDb / scatterDb;
  const trust = (sound: number, faulty: number) =>
    ((1 - outlierShare) * sound) / ((1 - outlierShare) * sound + outlierShare * faulty);
  if (!observation.atLeast) {
    const spanDb = Math.max(OUTLIER_SPAN_DB, 10 * scatterDb);
    return {
      trust: trust(normalDensity(z) / scatterDb, 1 / spanDb),
      meanDb: residualDb,
      squareDb2: residualDb ** 2,
    };
  }
  const { share, mean, variance } = normalTail(z);
  return {
    trust: trust(share, 0.5),
    meanDb: scatterDb * mean,
    squareDb2: scatterDb ** 2 * (variance + mean ** 2),
  };
}

/**
 * The likeliest extra loss for normally scattered links among outliers, with links that were not heard as
 * censored values, by expectation-maximisation from the median. It needs one observation that was heard.
 * Soils get corrections if two or more have enough links, and they differ by more than chance would have it.
 */
export function fitExcess(observations: readonly Observation[]): Fit {
  const heard = observations.filter(({ atLeast }) => !atLeast);
  const soils = [...Map.groupBy(heard, ({ soil }) => soil)].flatMap(([soil, own]) =>
    soil !== null && new Set(own.map(({ link }) => link)).size >= MIN_LINKS_PER_SOIL ? [soil] : [],
  );
  if (soils.length > 1) {
    const { fit, contrast } = fitGroups(observations, soils);
    // Near the 95th percentile of chi-squared.
    const freedom = soils.length - 1;
    if (contrast > freedom + 2 * Math.sqrt(2 * freedom)) return fit;
  }
  return fitGroups(observations, []).fit;
}

interface Group {
  weight: number;
  meanDb: number;
}

function fitGroups(observations: readonly Observation[], soils: string[]) {
  const members = soils.map((name) => observations.filter(({ soil }) => soil === name));
  const rest = observations.filter(({ soil }) => !soils.includes(soil!));
  const medians = members.map((own) => ({ weight: 1, meanDb: startDb(own) }));
  const restStart = soils.length > 0 ? { weight: 0, meanDb: 0 } : { weight: 1, meanDb: startDb(rest) };
  let fit: Fit = {
    ...splitOffset(soils, medians, restStart),
    scatterDb: PRIOR.scatterDb,
    outlierShare: OUTLIERS.share,
  };
  const deviations = observations.flatMap(({ excessDb, soil, weight, atLeast }) =>
    atLeast ? [] : [{ value: Math.abs(excessDb - fittedDb(fit, soil)), weight }],
  );
  fit.scatterDb = Math.max(PRIOR.scatterDb, SD_PER_MAD * weightedMedian(deviations));

  const allLinks = sum(observations.map(({ weight }) => weight));
  let groups: Group[] = [];
  for (let round = 0, stepDb = Infinity; round < MAX_ROUNDS && stepDb > 1e-5; round++) {
    let squares = PRIOR.links * PRIOR.scatterDb ** 2;
    const gather = (own: readonly Observation[]): Group => {
      // A group whose links are all outliers stays where it is.
      let weight = 1e-9;
      let total = weight * fittedDb(fit, own[0]?.soil ?? null);
      for (const observation of own) {
        const { trust, meanDb, squareDb2 } = expectResidual(observation, fit);
        const share = observation.weight * trust;
        weight += share;
        total += share * (fittedDb(fit, observation.soil) + meanDb);
        squares += share * squareDb2;
      }
      return { weight, meanDb: total / weight };
    };
    groups = members.map(gather);
    const others = gather(rest);
    const links = others.weight + sum(groups.map(({ weight }) => weight));
    const freedom = Math.max(0, links - Math.max(1, soils.length)) + PRIOR.links;
    const faulty = (allLinks - links + OUTLIERS.links * OUTLIERS.share) / (allLinks + OUTLIERS.links);
    const next = {
      ...splitOffset(soils, groups, others),
      scatterDb: Math.sqrt(squares / freedom),
      outlierShare: Math.min(OUTLIERS.maxShare, faulty),
    };
    const steps = [null, ...soils].map((soil) => Math.abs(fittedDb(next, soil) - fittedDb(fit, soil)));
    stepDb = Math.max(Math.abs(next.scatterDb - fit.scatterDb), ...steps);
    fit = next;
  }
  const pooledDb =
    sum(groups.map((each) => each.weight * each.meanDb)) / sum(groups.map((each) => each.weight));
  const contrast = sum(
    groups.map(({ weight, meanDb }) => weight * ((meanDb - pooledDb) / fit.scatterDb) ** 2),
  );
  return { fit, contrast };
}

/** The median of what was heard, and of the bounds that lie above that. */
function startDb(observations: readonly Observation[]): number {
  const middle = (own: Observation[]) =>
    weightedMedian(own.map(({ excessDb: value, weight }) => ({ value, weight })));
  const heardDb = middle(observations.filter(({ atLeast }) => !atLeast));
  return middle(observations.filter(({ atLeast, excessDb }) => !atLeast || excessDb > heardDb));
}

/** The least-squares site loss and soil corrections, given that the corrections add up to zero. */
function splitOffset(soils: string[], groups: Group[], rest: Group): Pick<Fit, "extraLossDb" | "soilsDb"> {
  if (soils.length === 0) return { extraLossDb: rest.meanDb, soilsDb: new Map() };
  const count = soils.length;
  const meanDb = sum(groups.map((each) => each.meanDb)) / count;
  const looseness = sum(groups.map(({ weight }) => 1 / weight));
  const meanWeight = count ** 2 / looseness;
  const extraLossDb = (meanWeight * meanDb + rest.weight * rest.meanDb) / (meanWeight + rest.weight);
  const multiplier = (count * (meanDb - extraLossDb)) / looseness;
  const corrections = groups.map((each) => each.meanDb - extraLossDb - multiplier / each.weight);
  return { extraLossDb, soilsDb: new Map(soils.map((soil, i) => [soil, corrections[i]])) };
}
