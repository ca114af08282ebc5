import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { fieldSoils } from "../../../sim/link/field-soils.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { isEstimated } from "../../../sim/plan/estimates.ts";
import type { Layer, Soil } from "../../../sim/plan/plan.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { textureClass } from "../../../sim/plan/textures.ts";
import { muted, paragraph, sentences, strong, table, type ColumnOf, type Section } from "../content.ts";
import type { Findings } from "../findings.ts";
import { decibels } from "../wording.ts";

const ESTIMATE_MARK = "*";
const ORIGINS = { sample: "sampled", survey: "soil survey" };

export function soilsSection(findings: Findings): Section {
  const { plan, nodes, units } = findings;
  const soils = new SiteSoils(plan);
  const users = Map.groupBy(nodes, ({ node }) => soils.at(node));
  const ofFields = plan.fields
    .flatMap((field) => fieldSoils(plan, soils, field))
    .map((name) => soils.named(name));
  const used = new Set([...ofFields, ...users.keys()]);
  if (used.size === 0) used.add(soils.first);
  const unused = plan.soils.filter((soil) => !used.has(soil)).length;
  const depth = (depthM: number) => formatLength(depthM, "depth", units);

  /** One row a soil, with a line for each layer. */
  const byLayer = (
    heading: string,
    share: number,
    text: (layer: Layer) => string,
    key?: Parameters<typeof isEstimated>[1],
  ): ColumnOf<Soil> => ({
    heading,
    share,
    numeric: true,
    cell: ({ layers }) =>
      layers.flatMap((layer, at) => [
        at > 0 ? "\n" : "",
        key && isEstimated(layer, key) ? muted(ESTIMATE_MARK + text(layer)) : text(layer),
      ]),
  });
  const sources = [...new Set([...used].flatMap(({ source }) => source ?? []))];
  const anyEstimate = [...used].some(({ layers }) => layers.some(({ estimated }) => estimated.length > 0));
  const measuredEc = [...used].some(({ layers }) => layers.some(({ ecDsPerM }) => ecDsPerM !== null));
  const intro = sentences(
    "Water and clay absorb the signal, so a node is weakest when the soil above it is wet. Water content is by volume.",
    plan.soils.length === 0 && "The plan names no soil, so this loam is assumed.",
    anyEstimate && `A value marked ${ESTIMATE_MARK} is an estimate, and was not measured.`,
    unused > 0 && `Left out: ${counted(unused, "soil")} that no field or node uses.`,
  );
  const profiles = table(
    [...used],
    [
      {
        heading: "Soil",
        share: 21,
        cell: (soil) => [
          strong(soil.name),
          muted(`\n${counted(users.get(soil)?.length ?? 0, "node")}`),
          muted(soil.origin ? `, ${ORIGINS[soil.origin]}` : ""),
          muted(soil.source ? ` [${sources.indexOf(soil.source) + 1}]` : ""),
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
      byLayer("Sand", 7.5, ({ sandPct }) => `${formatNumber(sandPct)}%`, "sandPct"),
      byLayer("Clay", 7.5, ({ clayPct }) => `${formatNumber(clayPct)}%`, "clayPct"),
      {
        ...byLayer("g/cm³", 9.5, ({ bulkDensity }) => formatNumber(bulkDensity, 2, true), "bulkDensity"),
        group: "Density",
      },
      measuredEc && { ...byLayer("dS/m", 7.5, ({ ecDsPerM }) => formatNumber(ecDsPerM, 2)), group: "EC" },
      ...MOISTURES.map((moisture) => ({
        ...byLayer(
          capitalised(moisture),
          8.5,
          ({ vwcPct }) => `${formatNumber(vwcPct[moisture])}%`,
          `vwcPct.${moisture}`,
        ),
        group: "Water content",
      })),
    ],
  );
  return {
    title: "Soil profiles",
    blocks: [
      paragraph(intro),
      profiles,
      ...sources.map((source, at) => paragraph([muted(`[${at + 1}] ${source}`)])),
    ],
  };
}
