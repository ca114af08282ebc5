import { median, sum } from "../../base/statistics.ts";
import { formatNumber } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import { linkStatus } from "../../link/status.ts";
import type { Settings } from "../../plan/plan.ts";
import { QUIET_NOISE_DBM } from "../signal.ts";
import type { Sample } from "./observations.ts";
import type { CalibrationPoint, CalibrationWarning } from "./result.ts";
import { ENOUGH_LINKS, MIN_PLACES } from "./spreads.ts";

/** More than a gateway's RSSI is usually off by. */
const NOISY_DB = 6;

type Row = Sample & { point: CalibrationPoint };

interface Findings {
  settings: Settings;
  extraLossDb: number;
  heardLinks: number;
  /** There were enough buried links to leave the others out of the fit. */
  buriedOnly: boolean;
  unplaced: number;
  /** One for each measurement. */
  rows: Row[];
}

const distinct = (words: string[]) => listed([...new Set(words)]);
const onePerLink = (rows: Row[]) => [...new Map(rows.map((row) => [row.link, row])).values()];
const linksIn = (rows: Row[]) => counted(onePerLink(rows).length, "link");
const namesOf = (rows: Row[]) =>
  distinct(
    onePerLink(rows).map(
      ({ comparison: { node, lat, lon, gateway } }) =>
        `${node ?? `${lat.toFixed(5)} ${lon.toFixed(5)}`} to ${gateway}`,
    ),
  );

/** The gravest first. */
export function calibrationWarnings(findings: Findings): CalibrationWarning[] {
  const { settings, extraLossDb, heardLinks, buriedOnly, unplaced, rows } = findings;
  const warnings: CalibrationWarning[] = [];
  const warn = (code: CalibrationWarning["code"], message: string) =>
    warnings.push({ code, severity: "warning", message });
  const note = (code: CalibrationWarning["code"], message: string) =>
    warnings.push({ code, severity: "note", message });

  const contradicted = rows.filter((row) => isContradicted(row, settings));
  if (contradicted.length > 0)
    warn(
      "contradicted",
      `Even after the fit, the plan is too hopeful about ${linksIn(contradicted)}, where it predicts a safe margin and the survey found little or none: ${namesOf(contradicted)}. Trust the survey there.`,
    );
  if (extraLossDb <= -0.05)
    warn(
      "negativeLoss",
      `The extra loss is negative (${formatNumber(extraLossDb, 1)} dB), so applying it makes every link look better than the model says. Check first that the soil was as wet, and the radios as deep and as strong, as stated.`,
    );
  if (heardLinks < ENOUGH_LINKS)
    warn(
      "fewLinks",
      buriedOnly
        ? `Few links: ${heardLinks} heard. They give the site's offset, but it takes about ${ENOUGH_LINKS}, near and far, to lower the scatter between places.`
        : `Too few links: ${heardLinks} heard, where a fit needs ${MIN_PLACES} buried places and does best with ${ENOUGH_LINKS} or more. The extra loss may be several dB off, and the uncertainty is not lowered.`,
    );

  const assumed = rows.filter(
    ({ measurement }) =>
      measurement.moistureAssumed && measurement.moisture !== "dry" && measurement.vwcPct === null,
  );
  if (assumed.length > 0)
    warn(
      "moistureAssumed",
      `Nobody said how wet the soil was for ${distinct(assumed.map(({ point }) => `"${point.survey}"`))}, so it counts as ${distinct(assumed.map(({ point }) => point.moisture))}. If it was drier, the fit takes away margin that wet soil needs.`,
    );
  if (settings.vwcPct !== null)
    warn(
      "fixedWater",
      `The plan fixes all soils at ${settings.vwcPct}% water, which overrides each survey's own moisture.`,
    );
  for (const [gateway, own] of Map.groupBy(rows, ({ point }) => point.gateway)) {
    const riseDb = median(own.flatMap(({ comparison }) => comparison.noiseRiseDb ?? []));
    if (riseDb > NOISY_DB)
      warn(
        "noisyGateway",
        `${gateway} hears about ${formatNumber(riseDb)} dB more noise than the plan allows for, so weak packets fail sooner than predicted. The fit leaves that out: add it to the required margin.`,
      );
  }
  const inNoise = rows.filter(
    ({ measurement: { rssiDbm, snrDb } }) =>
      rssiDbm !== null && snrDb === null && rssiDbm < QUIET_NOISE_DBM + 3,
  );
  if (inNoise.length > 0)
    warn(
      "noSnr",
      `On ${linksIn(inNoise)} the RSSI is near the noise floor and there is no SNR, so the signal may be much weaker than it reads.`,
    );
  const raised = rows.filter(({ comparison }) => !comparison.buried);
  if (buriedOnly && raised.length > 0)
    note("aboveGround", `The fit is to the buried links, and leaves out ${linksIn(raised)} above ground.`);
  else if (raised.length > rows.length / 2)
    warn(
      "aboveGround",
      "Most links were measured above ground. They show what crops and terrain cost, and nothing of the soil, so buried links stay as uncertain as before.",
    );

  const lost = sum(rows.map(({ measurement }) => measurement.lost));
  const sent = lost + sum(rows.map(({ measurement }) => measurement.packets));
  const known =
    lost > 0
      ? ` The fit allows for the ${formatNumber(lost)} of ${formatNumber(sent)} known to be lost.`
      : "";
  note(
    "lostPackets",
    `Lost packets make a fit optimistic, because the weakest are never measured.${known} Record the places that were not heard too.`,
  );
  const outliers = rows.filter(({ point }) => point.outlier);
  if (outliers.length > 0)
    note("outliers", `Far from the rest, and given little weight: ${namesOf(outliers)}.`);
  const changed = rows.filter(({ comparison }) => comparison.changedSince);
  if (changed.length > 0)
    note(
      "changedSince",
      `On ${linksIn(changed)} the plan now has the node or the gateway otherwise than when it was measured. The fit takes them as they were: ${namesOf(changed)}.`,
    );
  if (unplaced > 0)
    note(
      "unplaced",
      `Left out ${counted(unplaced, "measurement")} whose node or gateway is not in this scenario.`,
    );
  if (rows.some(({ measurement }) => measurement.txDbm === null))
    note(
      "powerAssumed",
      "Where no transmit power was recorded, it is taken as the plan's. A radio that sent with more makes the fit optimistic. One that the network turned down (ADR) makes it pessimistic.",
    );
  return warnings;
}

/** The calibrated plan keeps the required margin on a link that was silent, or far weaker and short of it. */
function isContradicted({ comparison, point }: Row, settings: Settings): boolean {
  const isReliable = (marginDb: number) => linkStatus(settings, marginDb) === "reliable";
  const { measuredMarginDb, predictedMarginDb, sensitivityDbm } = comparison;
  if (measuredMarginDb === null) return isReliable(point.fittedDbm - sensitivityDbm);
  const fittedMarginDb = predictedMarginDb + point.fittedDbm - point.predictedDbm;
  return point.outlier && isReliable(fittedMarginDb) && !isReliable(measuredMarginDb);
}
