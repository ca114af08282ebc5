// Splits what a fit leaves unexplained into the three errors of a prediction: of the site, of a place, of a packet.
import { clamp } from "../../base/numbers.ts";
import { sum, sumOf, weightedMean, weightedMedian } from "../../base/statistics.ts";
import type { Plan, Settings } from "../../plan/plan.ts";
import { settingsSchema } from "../../plan/schema/settings.ts";
import { medianVariance } from "../signal.ts";
import { expectResidual, type Fit } from "./fit.ts";
import type { Sample } from "./observations.ts";

export type Spreads = Pick<Settings, "siteDb" | "placeDb" | "fadingDb">;

export const DEFAULT_SPREADS: Spreads = settingsSchema
  .pick({ siteDb: true, placeDb: true, fadingDb: true })
  .parse({});

/** With fewer buried places than this, a fit says nothing of its own error. */
export const MIN_PLACES = 5;
const MIN_HEARD_PLACES = 3;
/** Fewer places can show that the scatter between them is larger than was thought, but not that it is smaller. */
export const ENOUGH_LINKS = 10;
/** Degrees of freedom: the least that measure fading, and the most that one link counts for. */
const FREEDOM = { min: 5, maxPerLink: 30 };
/** Fading follows the weather, so only a test this long may lower it. */
const LONG_TEST = { links: 5, packets: 30, ms: 7 * 86_400_000 };
const MAX_FADE_DB = 15;
const MAX_DB = 30;

const countPlaces = (samples: readonly Sample[]) => new Set(samples.map(({ place }) => place)).size;

export const isEnoughToFit = (places: number, heard: number) =>
  places >= MIN_PLACES && heard >= MIN_HEARD_PLACES;

/** The buried links, if there are enough of them to fit on their own. */
export function buriedSamples(samples: readonly Sample[]): Sample[] | null {
  const buried = samples.filter(({ comparison }) => comparison.buried);
  const heard = buried.filter(({ atLeast }) => !atLeast);
  return isEnoughToFit(countPlaces(buried), countPlaces(heard)) ? buried : null;
}

/** The standard error of the offset from links that scatter this much. Few places count as scattering no less than usual. */
export function offsetErrorDb(scatterDb: number, places: number): number {
  return Math.max(scatterDb, places < ENOUGH_LINKS ? DEFAULT_SPREADS.placeDb : 0) / Math.sqrt(places);
}

/** `buried` is what `buriedSamples` gave, and what `fit` was fitted to unless it is null. */
export function splitSpreads(plan: Plan, samples: Sample[], buried: Sample[] | null, fit: Fit): Spreads {
  const { settings, calibration } = plan;
  const usual = (key: keyof Spreads) => Math.max(settings[key], DEFAULT_SPREADS[key]);
  // A calibration without `placeDb` put the scatter between places into the fading, which would now count twice.
  const lumped = calibration?.placeDb === null && calibration.fadingDb === settings.fadingDb;
  const heard = (buried ?? samples).filter(({ atLeast }) => !atLeast);
  const measuredFadingDb = measureFading(heard);
  const minFadingDb = isLongTest(heard) ? 0 : lumped ? DEFAULT_SPREADS.fadingDb : usual("fadingDb");
  const fadingDb = clamp(measuredFadingDb ?? 0, minFadingDb, MAX_DB);
  if (!buried) return { siteDb: usual("siteDb"), placeDb: usual("placeDb"), fadingDb };

  const noiseDb2 = weightedMean(
    heard.map(({ measurement, weight }) => ({
      value: medianVariance(measuredFadingDb ?? 0, measurement.packets),
      weight,
    })),
  );
  const lastingDb = Math.sqrt(Math.max(0, fit.scatterDb ** 2 - noiseDb2));
  const minPlaceDb = countPlaces(heard) < ENOUGH_LINKS ? usual("placeDb") : 0;
  const groups = Math.max(1, fit.soilsDb.size);
  const places = Math.min(countPlaces(buried), effectivePlaces(buried, fit));
  return {
    siteDb: Math.min(MAX_DB, Math.sqrt(groups) * offsetErrorDb(fit.scatterDb, places)),
    placeDb: clamp(lastingDb, minPlaceDb, MAX_DB),
    fadingDb,
  };
}

/** A place counts once however many gateways heard it, a silent one for what its bound tells, and an outlier not at all. */
function effectivePlaces(samples: readonly Sample[], fit: Fit): number {
  const worth = (sample: Sample) => {
    const { trust, meanDb, squareDb2 } = expectResidual(sample, fit);
    const unknownShare = (squareDb2 - meanDb ** 2) / fit.scatterDb ** 2;
    return trust < 0.5 ? 0 : sample.weight * (1 - unknownShare);
  };
  const places = Map.groupBy(samples, ({ place }) => place);
  return Math.max(
    1,
    sumOf(places.values(), (own) => Math.min(1, sumOf(own, worth))),
  );
}

/** The scatter of packets about their link's level in one soil condition. Null if too few links were repeated. */
function measureFading(heard: readonly Sample[]): number | null {
  const series = Map.groupBy(heard, ({ link, measurement: { moisture, vwcPct } }) =>
    [link, moisture, vwcPct].join(),
  );
  const variances = [...series.values()].flatMap((own) => {
    const parts = own.map(({ excessDb, measurement: { packets, spreadDb } }) => ({
      value: excessDb,
      // Packets whose spread is not known are as good as one.
      weight: spreadDb === null ? 1 : Math.max(1, packets),
      spreadDb: spreadDb ?? 0,
    }));
    const freedom = sumOf(parts, ({ weight }) => weight) - 1;
    if (freedom < 1) return [];
    const middleDb = weightedMedian(parts);
    const fades = parts.map((part) => ({
      ...part,
      value: clamp(part.value - middleDb, -MAX_FADE_DB, MAX_FADE_DB),
    }));
    const meanDb = weightedMean(fades);
    const squares = sumOf(
      fades,
      ({ value, weight, spreadDb }) => weight * (value - meanDb) ** 2 + (weight - 1) * spreadDb ** 2,
    );
    return [{ value: squares / freedom, weight: Math.min(freedom, FREEDOM.maxPerLink) }];
  });
  return sumOf(variances, ({ weight }) => weight) < FREEDOM.min ? null : Math.sqrt(weightedMean(variances));
}

function isLongTest(heard: readonly Sample[]): boolean {
  const long = [...Map.groupBy(heard, ({ link }) => link).values()].filter((own) => {
    const rows = own.map(({ measurement }) => measurement).filter(({ spreadDb }) => spreadDb !== null);
    const times = rows
      .flatMap(({ firstTime, time }) => [firstTime, time].map((text) => Date.parse(text ?? "")))
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const packets = sum(rows.map((row) => row.packets));
    return packets >= LONG_TEST.packets && times.at(-1)! - times[0] >= LONG_TEST.ms;
  });
  return long.length >= LONG_TEST.links;
}
