import { z } from "zod";
import { estimateSoil } from "../textures.ts";
import { between, boundary, flag, name, note, oneOf, optional, percent, position, record } from "./values.ts";

const waterContent = record({ dry: percent, typical: percent, wet: percent }).refine(
  ({ dry, typical, wet }) => dry <= typical && typical <= wet,
  "must rise from dry to typical to wet",
);

export const LAYER_VALUES = ["sandPct", "clayPct", "bulkDensity", "vwcPct"] as const;
export type LayerValue = (typeof LAYER_VALUES)[number];
/** Where only some of the three water contents are estimates, these stand in place of "vwcPct". */
export const WATER_VALUES = ["vwcPct.dry", "vwcPct.typical", "vwcPct.wet"] as const;
export type WaterValue = (typeof WATER_VALUES)[number];

/** Bulk density and water content that are left out are estimated from sand and clay. */
export const layerSchema = record({
  /** Below the surface. The last layer has no end, whatever this says. */
  bottomM: between(0.001, 100, "m").default(1.5),
  sandPct: percent,
  clayPct: percent,
  /** g/cm³ */
  bulkDensity: between(0.1, 2.6, "g/cm³").optional(),
  vwcPct: waterContent.optional(),
  /** Bulk conductivity measured in place, not that of a saturation extract. */
  ecDsPerM: optional(between(0, 100, "dS/m")),
  /** The values that were not measured or stated, which a measured one may replace. */
  estimated: z.array(oneOf([...LAYER_VALUES, ...WATER_VALUES])).default([]),
})
  .superRefine(({ sandPct, clayPct }, context) => {
    if (sandPct + clayPct > 100 + 1e-9)
      context.addIssue(`has ${sandPct}% sand and ${clayPct}% clay, which add up to over 100%`);
  })
  .transform((layer) => {
    const estimate = estimateSoil(layer.sandPct, layer.clayPct);
    const isListed = (key: LayerValue | WaterValue) => layer.estimated.includes(key);
    const allWater = layer.vwcPct === undefined || isListed("vwcPct") || WATER_VALUES.every(isListed);
    return {
      ...layer,
      bulkDensity: layer.bulkDensity ?? estimate.bulkDensity,
      vwcPct: layer.vwcPct ?? estimate.vwcPct,
      estimated: [
        ...LAYER_VALUES.filter((key) =>
          key === "vwcPct" ? allWater : layer[key] === undefined || isListed(key),
        ),
        ...(allWater ? [] : WATER_VALUES.filter(isListed)),
      ],
    };
  });

export const soilSchema = record({
  name,
  layers: z
    .array(layerSchema)
    .min(1, "needs at least one layer")
    .max(50, "has over 50 layers")
    .refine(
      (layers) => layers.slice(0, -1).every((layer, i) => i === 0 || layer.bottomM > layers[i - 1].bottomM),
      "must go downward: each bottomM deeper than the one before",
    ),
  /** Calibration's correction for this soil, on top of the site's. */
  extraLossDb: between(-100, 100, "dB").default(0),
  /** Samples from the farm outrank a soil survey. Null is a soil that the user entered. */
  origin: optional(oneOf(["sample", "survey"])),
  /** The file or publication that it came from, as the report credits it. */
  source: optional(note),
  /** Where it was sampled. */
  location: optional(record(position)),
  /** The field that the sample says it is from, which may be imported later. */
  sampledField: optional(name),
});

/** An area of one soil, which goes before its field's. Null is ground with no known soil, such as water or a pit. */
export const zoneSchema = record({ name, soil: optional(name), boundary });

export const fieldSchema = record({
  name,
  /** Null takes the plan's default soil. */
  soil: optional(name),
  /** A soil that its imported row named and the plan lacked. The import that brings that soil links it. */
  awaitedSoil: name.nullish(),
  boundary,
  cropHeightM: between(0, 50, "m").default(0),
  /** Nodes shallower than this are in the way of the implements. */
  tillageDepthM: between(0, 3, "m").default(0),
  /** Whether a design may put this field's nodes on posts. */
  postsAllowed: flag.default(true),
});

export const obstacleSchema = record({
  name,
  kind: oneOf(["trees", "building"]).default("trees"),
  heightM: between(0.1, 500, "m").default(10),
  boundary,
});

export type Layer = z.output<typeof layerSchema>;
export type Soil = z.output<typeof soilSchema>;
export type Zone = z.output<typeof zoneSchema>;
export type Field = z.output<typeof fieldSchema>;
export type Obstacle = z.output<typeof obstacleSchema>;
