import type { SurveyValues } from "./survey.ts";

export const SOILGRIDS_CREDIT = "SoilGrids 2.0, ISRIC – World Soil Information (CC BY 4.0)";
export const SOILGRIDS_CELL_M = 250;
export const SOILGRIDS_DEPTHS_CM = [0, 5, 15, 30, 60, 100, 200];

export interface SoilGridsProperty {
  /** ISRIC's name. */
  name: string;
  label: string;
  key: keyof SurveyValues;
  /** Tried on a file name's lower-case words. */
  pattern: RegExp;
  unit: string;
  /** No soil has more. */
  max: number;
  /** What stored numbers may have to be divided by. ISRIC's own is first. */
  divisors: number[];
}

const percent = { unit: "%", max: 100, divisors: [10, 1, 0.01] };

export const SOILGRIDS_PROPERTIES: SoilGridsProperty[] = [
  {
    name: "clay",
    label: "Clay",
    key: "clayPct",
    pattern: /\b(?:clay|clyppt|argile|arcilla|argila)\b/,
    ...percent,
  },
  {
    name: "sand",
    label: "Sand",
    key: "sandPct",
    pattern: /\b(?:sand|sndppt|sable|arena|areia)\b/,
    ...percent,
  },
  { name: "silt", label: "Silt", key: "siltPct", pattern: /\b(?:silt|sltppt|schluff|limon?)\b/, ...percent },
  {
    name: "bdod",
    label: "Bulk density",
    key: "bulkDensity",
    pattern: /\b(?:bdod|bldfie|bulk ?density|bd)\b/,
    unit: "g/cm³",
    max: 2.6,
    divisors: [100, 1, 1000],
  },
  {
    name: "wv0033",
    label: "Water at field capacity",
    key: "capacityPct",
    pattern: /\bwv 0*33\b|\b33 ?k ?pa\b|field capacity/,
    ...percent,
  },
  {
    name: "wv1500",
    label: "Water at wilting point",
    key: "wiltingPct",
    pattern: /\bwv 1500\b|\b1500 ?k ?pa\b|\bwilting\b/,
    ...percent,
  },
];
