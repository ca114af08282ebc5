import { formatArea, formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { areaM2 } from "../../../sim/geo/boundary.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import type { Layer, Soil } from "../../../sim/plan/plan.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { textureClass } from "../../../sim/plan/textures.ts";
import {
  muted,
  paragraph,
  strong,
  subheading,
  table,
  type Block,
  type ColumnOf,
  type Section,
} from "../content.ts";
import type { Findings } from "../findings.ts";
import { decibels } from "../wording.ts";

export function soilsSection(findings: Findings): Section {
  const { plan, nodes, units } = findings;
  const soils = new SiteSoils(plan);
  const users = Map.groupBy(nodes, ({ node }) => soils.at(node));
  const used = new Set([...plan.fields.map(({ soil }) => soils.named(soil)), ...users.keys()]);
  if (used.size === 0) used.add(soils.first);
  const unused = plan.soils.filter((soil) => !used.has(soil)).length;
  const depth = (depthM: number) => formatLength(depthM, "depth", units);

  /** One row a soil, with a line for each layer. */
  const byLayer = (heading: string, share: number, text: (layer: Layer) => string): ColumnOf<Soil> => ({
    heading,
    share,
    numeric: true,
    cell: ({ layers }) => layers.map(text).join("\n"),
  });
  const measuredEc = [...used].some(({ layers }) => layers.some(({ ecDsPerM }) => ecDsPerM !== null));
  const intro = [
    "Water and clay absorb the signal, so a node is weakest when the soil above it is wet. Water content is by volume.",
    plan.soils.length === 0 && "The plan names no soil, so this loam is assumed.",
    unused > 0 && `Left out: ${counted(unused, "soil")} that no field or node uses.`,
  ];
  const profiles = table(
    [...used],
    [
      {
        heading: "Soil",
        share: 21,
        cell: (soil) => [
          strong(soil.name),
          muted(`\n${counted(users.get(soil)?.length ?? 0, "node")}`),
          muted(soil.extraLossDb === 0 ? "" : `\nExtra loss ${decibels(soil.extraLossDb)}`),
        ],
      },
      {
        heading: "Layer",
        share: 17,
        cell: ({ layers }) =>
          layers
            .map(({ bottomM }, at) => {
              const top = depth(layers[at - 1]?.bottomM ?? 0);
              if (at < layers.length - 1) return `${top.split(" ")[0]} to ${depth(bottomM)}`;
              return at === 0 ? "All depths" : `Below ${top}`;
            })
            .join("\n"),
      },
      {
        ...byLayer("Texture", 16, (layer) => capitalised(textureClass(layer.sandPct, layer.clayPct))),
        numeric: false,
      },
      byLayer("Sand", 7, ({ sandPct }) => `${formatNumber(sandPct)}%`),
      byLayer("Clay", 7, ({ clayPct }) => `${formatNumber(clayPct)}%`),
      { ...byLayer("g/cm³", 9.5, ({ bulkDensity }) => formatNumber(bulkDensity, 2, true)), group: "Density" },
      measuredEc && { ...byLayer("dS/m", 7.5, ({ ecDsPerM }) => formatNumber(ecDsPerM, 2)), group: "EC" },
      ...MOISTURES.map((moisture) => ({
        ...byLayer(capitalised(moisture), 8.5, ({ vwcPct }) => `${formatNumber(vwcPct[moisture])}%`),
        group: "Water content",
      })),
    ],
  );
  return {
    title: "Soil profiles",
    blocks: [paragraph(intro.filter(Boolean).join(" ")), profiles, ...fieldBlocks(findings, soils)],
  };
}

function fieldBlocks({ plan, nodes, units }: Findings, soils: SiteSoils): Block[] {
  if (plan.fields.length === 0) return [];
  const within = Map.groupBy(nodes, ({ node }) => soils.fields.at(node));
  const length = (lengthM: number, kind: "depth" | "height") => formatLength(lengthM || null, kind, units);
  return [
    subheading("Fields"),
    table(plan.fields, [
      { heading: "Field", share: 25, cell: ({ name }) => [strong(name)] },
      { heading: "Soil", share: 27, cell: ({ soil }) => soils.named(soil).name },
      {
        heading: "Area",
        share: 13,
        numeric: true,
        cell: ({ boundary }) => formatArea(areaM2(boundary), units),
      },
      {
        heading: "Crop height",
        share: 13,
        numeric: true,
        cell: (field) => length(field.cropHeightM, "height"),
      },
      {
        heading: "Tilled to",
        share: 12,
        numeric: true,
        cell: (field) => length(field.tillageDepthM, "depth"),
      },
      {
        heading: "Nodes",
        share: 10,
        numeric: true,
        cell: (field) => formatNumber(within.get(field)?.length ?? 0),
      },
    ]),
  ];
}
