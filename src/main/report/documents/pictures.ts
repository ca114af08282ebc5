import type { MapPicture } from "../content.ts";
import type { ExportContext } from "../context.ts";
import type { Findings, NodeFinding } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { prepareMap, type DrawMap, type MapStyle } from "../map/map.ts";
import { sheetsFor, type Sheet } from "../map/sheets.ts";

const JPEG_QUALITY = 88;
/** With its title and legend, a close-up of this shape fills a page. */
const SHEET_ASPECTS = { A4: 1.25, Letter: 1.13 };

/** A document's map, and its close-ups. */
export function picturesOf(findings: Findings, fonts: Fonts, context: ExportContext, style: MapStyle) {
  // Every sheet meets the same fault in a base map, which needs saying once.
  const warned = new Set<string>();
  const warn = (message: string) => {
    if (!warned.has(message)) context.warn(message);
    warned.add(message);
  };
  const drawMap = prepareMap(findings, fonts, { ...context, warn }, style);

  async function map(...view: Parameters<DrawMap>): Promise<MapPicture> {
    const { canvas, ...key } = await drawMap(...view);
    return { jpeg: await canvas.encode("jpeg", JPEG_QUALITY), ...key };
  }

  async function drawSheets(listed: NodeFinding[]): Promise<Sheet[]> {
    const parts = sheetsFor(
      findings.plan,
      listed.flatMap(({ planned }) => planned ?? []),
    );
    const sheets: Sheet[] = [];
    for (const nodes of parts) {
      context.progress(0.6 + (0.2 * sheets.length) / parts.length, "Drawing the maps");
      sheets.push({ nodes, map: await map(SHEET_ASPECTS[context.paper], nodes) });
    }
    return sheets;
  }
  return { map, drawSheets };
}
