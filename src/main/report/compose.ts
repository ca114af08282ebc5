import { formatArea } from "../../sim/base/units.ts";
import { counted } from "../../sim/base/words.ts";
import { shortened } from "../../sim/display/labels.ts";
import { areaM2 } from "../../sim/geo/boundary.ts";
import { VERSION } from "../base/package.ts";
import type { MapPicture, Report } from "./content.ts";
import type { ExportContext } from "./context.ts";
import { gatherFindings, stage, type Findings } from "./findings.ts";
import type { Fonts } from "./fonts.ts";
import { prepareMap, type DrawMap } from "./map/map.ts";
import { sheetsFor } from "./map/sheets.ts";
import { billSection, gatewaysSection } from "./sections/hardware.ts";
import { installerSection, type Sheet } from "./sections/installer.ts";
import { methodSection } from "./sections/method.ts";
import { listedNodes, nodesSection } from "./sections/nodes.ts";
import { risksSection } from "./sections/risks.ts";
import { soilsSection } from "./sections/soils.ts";
import { verdictOf } from "./verdict.ts";

const JPEG_QUALITY = 88;
/** With its title and legend, a close-up of this shape fills a page. */
const SHEET_ASPECTS = { A4: 1.25, Letter: 1.13 };

export function today(): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate());
}

/** "21 May 2026 · 3 fields, 48 ha · US915". */
export function subtitleOf({ plan, project, units }: Findings, date: Date): string {
  const area = plan.fields.reduce((sum, { boundary }) => sum + areaM2(boundary), 0);
  return [
    date.toLocaleDateString("en-GB", { dateStyle: "long" }),
    project.scenarios.length > 1 && `Scenario: ${shortened(project.current, 60)}`,
    plan.fields.length > 0 && `${counted(plan.fields.length, "field")}, ${formatArea(area, units)}`,
    `LoRaWAN ${plan.settings.region}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Simulates the plan, and writes what both the PDF and the HTML say. */
export async function composeReport(context: ExportContext, fonts: Fonts): Promise<Report> {
  const { progress } = context;
  const findings = gatherFindings(context);
  // Every sheet meets the same fault in a base map, which needs saying once.
  const warned = new Set<string>();
  const warn = (message: string) => {
    if (!warned.has(message)) context.warn(message);
    warned.add(message);
  };
  const drawMap = prepareMap(findings, fonts, { ...context, warn, progress: stage(progress, 0.3, 0.45) });
  const picture = async (...view: Parameters<DrawMap>): Promise<MapPicture> => {
    const { canvas, ...key } = await drawMap(...view);
    return { jpeg: await canvas.encode("jpeg", JPEG_QUALITY), ...key };
  };
  const listed = listedNodes(findings, context.warn);
  const results = [
    nodesSection(findings, listed, stage(progress, 0.45, 0.5, "Trying each moisture")),
    risksSection(findings, listed, stage(progress, 0.5, 0.6)),
  ];

  const parts = sheetsFor(
    findings.plan,
    listed.flatMap(({ planned }) => planned ?? []),
  );
  const sheets: Sheet[] = [];
  for (const nodes of parts) {
    progress(0.6 + (0.2 * sheets.length) / parts.length, "Drawing the maps");
    sheets.push({ nodes, map: await picture(SHEET_ASPECTS[context.paper], nodes) });
  }

  const date = today();
  return {
    title: findings.plan.name,
    subtitle: subtitleOf(findings, date),
    date,
    maker: `Loamlink ${VERSION}`,
    verdict: verdictOf(findings),
    map: picture,
    sections: [
      gatewaysSection(findings),
      billSection(findings),
      ...results,
      soilsSection(findings),
      installerSection(findings, listed, sheets),
      methodSection(findings),
    ],
  };
}
