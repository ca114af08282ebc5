import pdfmake from "pdfmake";
import type { Content, TDocumentDefinitions, TFontDictionary } from "pdfmake/interfaces.js";
import { shortened } from "../../../sim/display/labels.ts";
import { composeReport } from "../compose.ts";
import type { Report } from "../content.ts";
import type { ExportContext } from "../context.ts";
import { Fonts, OWN_FONT } from "../fonts.ts";
import { COLOURS } from "../theme.ts";
import { MAP_GAP, Typesetter } from "./blocks.ts";
import { coverHead } from "./cover.ts";

/** In points. */
const PAGES = { A4: { width: 595.28, height: 841.89 }, Letter: { width: 612, height: 792 } };
const MARGINS = { side: 42, top: 40, bottom: 52 };

/** What the legend and a usual caption take. A longer caption makes the map a little smaller. */
const USUAL_KEY_HEIGHT = 47;
const MIN_MAP_HEIGHT = 180;

/** pdfmake may read our fonts and the borrowed ones, and no other file or address. */
function print(definition: TDocumentDefinitions, { fonts, images, roomy }: Typesetter): Promise<Buffer> {
  const dictionary: TFontDictionary = {
    [OWN_FONT.family]: { normal: OWN_FONT.regular, bold: OWN_FONT.bold },
  };
  for (const { family, path, member } of fonts.borrowed) {
    // pdfmake takes a font of a collection as a pair, which its types leave out.
    const file = member ? ([path, member] as unknown as string) : path;
    dictionary[family] = { normal: file, bold: file };
  }
  const allowed = new Set([OWN_FONT.regular, OWN_FONT.bold, ...fonts.borrowed.map(({ path }) => path)]);
  pdfmake.setFonts(dictionary);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => allowed.has(path));
  const defaultStyle = { font: OWN_FONT.family, fontSize: roomy ? 9.5 : 9, color: COLOURS.ink };
  return pdfmake.createPdf({ ...definition, defaultStyle, images }).getBuffer();
}

/** The height that content takes, found by laying it out on one long page. */
async function heightOf(content: Content[], type: Typesetter): Promise<number> {
  let height = 0;
  await print(
    {
      pageSize: { width: type.width, height: 10_000 },
      pageMargins: 0,
      content: [...content, { text: ".", id: "end" }],
      pageBreakBefore({ id, startPosition }) {
        if (id === "end") height = startPosition.top;
        return false;
      },
    },
    type,
  );
  return height;
}

/** Page one, with the map as tall as the verdict leaves room for. */
async function coverPage(report: Report, type: Typesetter, pageHeight: number): Promise<Content> {
  // pdfmake changes the content that it lays out, so each use takes its own.
  const headHeight = await heightOf(coverHead(report, type), type);
  const room = pageHeight - MARGINS.top - MARGINS.bottom - headHeight - 2 * MAP_GAP - 1;
  const map = await report.map(Math.max(MIN_MAP_HEIGHT, room - USUAL_KEY_HEIGHT) / type.width);
  const height = Math.max(MIN_MAP_HEIGHT, room - (await heightOf(type.mapKey(map), type)));
  return { stack: [...coverHead(report, type), ...type.map(map, height)] };
}

export async function renderPdf(context: ExportContext, fonts = new Fonts()): Promise<Uint8Array> {
  return layOutPdf(await composeReport(context, fonts), context, fonts);
}

export async function layOutPdf(
  report: Report,
  context: Pick<ExportContext, "paper" | "progress" | "warn">,
  fonts: Fonts,
): Promise<Uint8Array> {
  const { name, title, stamp } = report;
  const page = PAGES[context.paper];
  const type = new Typesetter(fonts, page.width - 2 * MARGINS.side, report.roomy);
  context.progress(0.8, "Drawing the map");
  const cover = await coverPage(report, type, page.height);
  context.progress(0.85, "Laying out the pages");
  const sections = report.sections.map((section, at) => type.section(section, at + 1));
  const running = `${shortened(title.replace(/\s+/g, " "), 50)} · ${name} · ${report.maker}`;

  const pdf = await print(
    {
      pageSize: page,
      pageMargins: [MARGINS.side, MARGINS.top, MARGINS.side, MARGINS.bottom],
      info: { title: `${title}: ${name.toLowerCase()}`, creator: report.maker, creationDate: report.date },
      displayTitle: true,
      language: "en-GB",
      content: [cover, ...sections],
      header: () =>
        stamp
          ? {
              text: stamp,
              bold: true,
              fontSize: 8.5,
              color: COLOURS.alert,
              alignment: "center",
              margin: [0, 18, 0, 0],
            }
          : "",
      footer: (number, count) => ({
        columns: [
          { ...type.text(running), width: type.width - 80 },
          { text: `Page ${number} of ${count}`, alignment: "right" },
        ],
        fontSize: 7.5,
        color: COLOURS.muted,
        margin: [MARGINS.side, 16, MARGINS.side, 0],
      }),
    },
    type,
  );
  for (const warning of fonts.warnings("the PDF")) context.warn(warning);
  if (type.metRightToLeft)
    context.warn(
      "Names in a right-to-left script may have their words out of order in the PDF. The HTML report shows them correctly.",
    );
  return pdf;
}
