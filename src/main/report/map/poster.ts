import { VERSION } from "../../base/package.ts";
import type { ExportContext } from "../context.ts";
import { subtitleOf, today } from "../documents/front.ts";
import { gatherFindings, stage } from "../findings.ts";
import { Fonts } from "../fonts.ts";
import type { Icon } from "../icons.ts";
import { COLOURS } from "../theme.ts";
import { verdictOf } from "../verdict.ts";
import { extentOf, MAP_WIDTH, naturalAspect } from "./frame.ts";
import { prepareMap } from "./map.ts";
import { createSheet, drawIcon, setType, type Pen } from "./pen.ts";

const MARGIN_PX = 20;
const LEGEND_TITLE_PX = 68;

/** Lays out text from the top down. It only notes what to draw, since the sheet's height is not known yet. */
function createFlow(fonts: Fonts) {
  const { pen: ruler } = createSheet(1, 1);
  const strokes: ((pen: Pen) => void)[] = [];
  const widthOf = (text: string, sizePx: number, bold = false) =>
    ruler.measureText(setType(ruler, fonts, text, sizePx, bold)).width;
  const write = (text: string, x: number, y: number, sizePx: number, colour: string, bold = false) =>
    strokes.push((pen) => {
      pen.fillStyle = colour;
      pen.fillText(setType(pen, fonts, text, sizePx, bold), MARGIN_PX + x, y);
    });

  const flow = {
    strokes,
    y: MARGIN_PX - 6,

    paragraph(text: string, sizePx: number, colour: string, bold = false): void {
      const lines = [""];
      const words = text
        .split(/(?<=\s)/)
        .flatMap((word) => (widthOf(word, sizePx, bold) > MAP_WIDTH ? [...word] : word));
      for (const word of words) {
        if (widthOf(lines.at(-1) + word, sizePx, bold) > MAP_WIDTH) lines.push(word);
        else lines[lines.length - 1] += word;
      }
      for (const line of lines) {
        write(line, 0, flow.y + 0.7 * sizePx, sizePx, colour, bold);
        flow.y += 1.4 * sizePx;
      }
    },

    legendRow(title: string, items: { icon: Icon; text: string }[]): void {
      write(title, 0, flow.y + 8, 10, COLOURS.ink, true);
      let x = LEGEND_TITLE_PX;
      for (const { icon, text } of items) {
        const width = 16 + widthOf(text, 10);
        if (x + width > MAP_WIDTH) [x, flow.y] = [LEGEND_TITLE_PX, flow.y + 17];
        const at = { x: MARGIN_PX + x + 6, y: flow.y + 8 };
        strokes.push((pen) => drawIcon(pen, icon, at, 6));
        write(text, x + 16, at.y, 10, COLOURS.ink);
        x += width + 13;
      }
      flow.y += 17;
    },
  };
  return flow;
}

/** The map as a PNG that stands alone: with its title, verdict, legend, caveats and credits. */
export async function renderPoster(context: ExportContext): Promise<Uint8Array> {
  const fonts = new Fonts();
  const findings = gatherFindings(context);
  const { headline, caveats } = verdictOf(findings);
  const aspect = naturalAspect(extentOf(findings.plan), 0.55, 1.2);
  const drawMap = prepareMap(findings, fonts, { ...context, progress: stage(context.progress, 0.3, 0.9) });
  const map = await drawMap(aspect);

  const flow = createFlow(fonts);
  flow.paragraph(findings.plan.name, 20, COLOURS.ink, true);
  flow.paragraph(headline, 12.5, COLOURS.ink);
  const [top, height] = [Math.ceil(flow.y) + 8, (MAP_WIDTH * map.canvas.height) / map.canvas.width];
  flow.y = top + height + 8;
  for (const { title, items } of map.legend) flow.legendRow(title, items);
  flow.y += 4;
  flow.paragraph(caveats.map(({ lead }) => lead).join(" "), 9.5, COLOURS.ink, true);
  flow.paragraph(map.caption, 9, COLOURS.muted);
  flow.paragraph(`${subtitleOf(findings, today())} · Loamlink ${VERSION}`, 9, COLOURS.muted);

  const { canvas, pen } = createSheet(MAP_WIDTH + 2 * MARGIN_PX, flow.y + MARGIN_PX - 4);
  pen.fillStyle = COLOURS.paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(map.canvas, MARGIN_PX, top, MAP_WIDTH, height);
  for (const stroke of flow.strokes) stroke(pen);
  for (const warning of fonts.warnings("the map")) context.warn(warning);
  return canvas.encode("png");
}
