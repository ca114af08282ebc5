import type { Settings } from "../plan/plan.ts";
import { layerIndexAt, type ColumnLayer } from "../soil/column.ts";
import { DB_PER_NEPER, refractiveIndex, wavenumber, type Permittivity } from "../soil/permittivity.ts";
import { absorbedDb, groundLossDb } from "./halfspace.ts";
import type { LossTerm } from "./link-types.ts";

export type LinkModel = Pick<Settings, "linkModel" | "logDistance"> & { frequencyMHz: number };

/** Free space at 1 m near 900 MHz, and a usual rural exponent: the defaults of a plan too. */
export const USUAL_LOG_DISTANCE = { lossAt1mDb: 31.7, exponent: 2.7 };

/** A node in its soil. A horizontal antenna points at the gateway. */
export interface Burial {
  column: readonly ColumnLayer[];
  depthM: number;
  horizontal: boolean;
}

const TERM_LABELS = {
  distance: "Distance",
  soil: "Absorbed in the soil",
  surface: "Leaving the ground",
  layers: "Reflections between layers",
  wavelength: "Shorter wave in soil",
  aim: "Antenna off its aim",
  ground: "Antenna near the ground",
  sector: "Gateway antenna off its aim",
  terrain: "Terrain",
  buildings: "Buildings",
  extra: "Extra loss",
};

export type TermKey = keyof typeof TERM_LABELS;

export const lossTerm = (key: TermKey, lossDb: number): LossTerm => ({
  key,
  label: TERM_LABELS[key],
  lossDb,
});

/** Friis's loss between isotropic antennas. Nearer than a twelfth of a wavelength it stays at zero. */
export function freeSpaceDb(rangeM: number, frequencyMHz: number): number {
  return DB_PER_NEPER * Math.log(Math.max(1, 2 * wavenumber(frequencyMHz) * rangeM));
}

/** The two soil terms of Wu et al.'s modified Friis model (their Eq 2–4 and 7a), with the textbook β. */
function modifiedFriis(soil: Permittivity, depthM: number, frequencyMHz: number) {
  const k = wavenumber(frequencyMHz);
  const index = refractiveIndex(soil);
  return {
    absorbedDb: 8.69 * k * index.imag * depthM,
    wavelengthDb: 154 + 20 * Math.log10((k * index.real) / (frequencyMHz * 1e6)),
  };
}

/** The modified Friis loss between two antennas that are `pathM` apart, both in the soil. */
export function soilPathLossDb(soil: Permittivity, frequencyMHz: number, pathM = 1): number {
  const terms = modifiedFriis(soil, pathM, frequencyMHz);
  return freeSpaceDb(pathM, frequencyMHz) + terms.absorbedDb + terms.wavelengthDb;
}

/** The paper takes the soil at the node for the whole way up, and 0% water for no soil at all. */
function lwsSoil({ column, depthM }: Burial, frequencyMHz: number) {
  const layer = column[layerIndexAt(column, depthM)];
  return layer.vwcPct === 0 ? { absorbedDb: 0, wavelengthDb: 0 } : modifiedFriis(layer, depthM, frequencyMHz);
}

/** The loss from a buried node to a mast over level, bare ground. Antenna gains are excluded. */
export function levelLossDb(model: LinkModel, burial: Burial, distanceM: number, mastM: number): number {
  const { linkModel, logDistance, frequencyMHz } = model;
  if (linkModel === "logdistance")
    return logDistance.lossAt1mDb + 10 * logDistance.exponent * Math.log10(Math.max(1, distanceM));
  const rangeM = Math.sqrt(distanceM * distanceM + mastM * mastM);
  if (linkModel === "lws") {
    const soil = lwsSoil(burial, frequencyMHz);
    return freeSpaceDb(burial.depthM + rangeM, frequencyMHz) + soil.absorbedDb + soil.wavelengthDb;
  }
  return (
    freeSpaceDb(rangeM, frequencyMHz) +
    groundLossDb(burial.column, wavenumber(frequencyMHz), burial.depthM, mastM / rangeM, burial.horizontal)
  );
}

/** The terms that add up to `levelLossDb`. */
export function levelTerms(model: LinkModel, burial: Burial, distanceM: number, mastM: number): LossTerm[] {
  const { linkModel, frequencyMHz } = model;
  if (linkModel === "logdistance")
    return [lossTerm("distance", levelLossDb(model, burial, distanceM, mastM))];
  const { column, depthM, horizontal } = burial;
  const rangeM = Math.hypot(distanceM, mastM);
  if (linkModel === "lws") {
    const soil = lwsSoil(burial, frequencyMHz);
    return [
      lossTerm("soil", soil.absorbedDb),
      lossTerm("wavelength", soil.wavelengthDb),
      lossTerm("distance", freeSpaceDb(depthM + rangeM, frequencyMHz)),
    ];
  }
  const k = wavenumber(frequencyMHz);
  const sine = mastM / rangeM;
  const soilDb = absorbedDb(column, k, depthM, sine);
  const uniform = [{ ...column[layerIndexAt(column, depthM)], bottomM: Infinity }];
  const surfaceDb = groundLossDb(uniform, k, 0, sine, horizontal);
  const layersDb = groundLossDb(column, k, depthM, sine, horizontal) - soilDb - surfaceDb;
  return [
    lossTerm("soil", soilDb),
    ...(column.length > 1 ? [lossTerm("layers", layersDb)] : []),
    lossTerm("surface", surfaceDb),
    lossTerm("distance", freeSpaceDb(rangeM, frequencyMHz)),
  ];
}

/** A horizontal antenna's field falls as the cosine of the angle off its axis, down to a vertical one's. */
export function offAimLossDb(aimedDb: number, verticalDb: number, cosine: number): number {
  return Math.min(-DB_PER_NEPER * Math.log(Math.min(1, Math.abs(cosine))), Math.max(0, verticalDb - aimedDb));
}
