import type { Content, CustomTableLayout } from "pdfmake/interfaces.js";
import { muted, strong, type Letterhead, type Report, type Verdict } from "../content.ts";
import { ICONS } from "../icons.ts";
import { COLOURS, TONES } from "../theme.ts";
import type { Typesetter } from "./blocks.ts";

const LOGO = { width: 170, height: 52 };
const NO_LINES: CustomTableLayout = { hLineWidth: () => 0, vLineWidth: () => 0 };

/** All of page one that stands above the map. */
export function coverHead(report: Report, type: Typesetter): Content[] {
  const { name, title, subtitle, letterhead, particulars, verdict } = report;
  const fontSize = title.length <= 40 ? 23 : title.length <= 90 ? 16 : 12;
  return [
    ...(letterhead ? heading(letterhead, type) : []),
    { text: name.toUpperCase(), fontSize: 8, bold: true, color: COLOURS.accent, characterSpacing: 0.6 },
    { ...type.text(title), fontSize, bold: true, lineHeight: 0.92 },
    { ...type.text(subtitle), color: COLOURS.muted, margin: [0, 1, 0, 9] },
    ...(particulars.length > 0 ? [particularsRow(report, type)] : []),
    verdictBox(verdict, type),
    figureRow(verdict, type),
    ...verdict.caveats.map(({ grave, lead, text }): Content => ({
      stack: [
        type.item(
          { icon: grave ? ICONS.warning : ICONS.note, text: [strong(`${lead} `), text] },
          8.5,
          type.width,
          5,
        ),
      ],
      fontSize: 8.5,
      margin: [0, 0, 0, 2.5],
    })),
  ];
}

function heading({ name, details, logo }: Letterhead, type: Typesetter): Content[] {
  const half = type.width / 2;
  const left: Content = logo
    ? { image: `data:image/png;base64,${logo.toString("base64")}`, fit: [LOGO.width, LOGO.height] }
    : { ...type.text(name), fontSize: 16, bold: true, color: COLOURS.accent };
  const right = type.text([strong(logo && name ? `${name}\n` : ""), muted(details)]);
  return [
    {
      columns: [
        { stack: [left], width: half },
        { ...right, width: half, alignment: "right", fontSize: 8.5 },
      ],
    },
    {
      canvas: [
        { type: "line", x1: 0, y1: 0, x2: type.width, y2: 0, lineWidth: 1.2, lineColor: COLOURS.accent },
      ],
      margin: [0, 8, 0, 13],
    },
  ];
}

function particularsRow({ particulars }: Report, type: Typesetter): Content {
  const width = (type.width - 12 * (particulars.length - 1)) / Math.max(5, particulars.length + 1);
  return {
    columns: particulars.map(({ label, text }, at) => ({
      width: at === 0 ? 2 * width : width,
      stack: [{ text: label, fontSize: 7.5, color: COLOURS.muted }, type.text(text)],
    })),
    columnGap: 12,
    margin: [0, 0, 0, 12],
  };
}

function verdictBox({ tone, headline, summary }: Verdict, type: Typesetter): Content {
  const { edge, tint } = TONES[tone];
  const words: Content = [
    { ...type.text(headline), fontSize: 13, bold: true, lineHeight: 0.95, margin: [0, 0, 0, 2] },
    type.text(summary),
  ];
  return {
    table: { widths: [type.width - 27], body: [[{ stack: words, fillColor: tint }]] },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (line) => (line === 0 ? 3 : 0),
      vLineColor: () => edge,
      paddingLeft: () => 12,
      paddingRight: () => 12,
      paddingTop: () => 8,
      paddingBottom: () => 9,
    },
  };
}

function figureRow({ figures }: Verdict, type: Typesetter): Content {
  const fontSize = figures.some(({ value }) => value.length > 15) ? 11.5 : 14;
  const cells = figures.map(({ value, label }) => [
    { ...type.text(value), fontSize, bold: true, lineHeight: 0.92 },
    { text: label, fontSize: 7.5, color: COLOURS.muted },
  ]);
  return {
    table: { widths: figures.map((_, at) => (at < figures.length - 1 ? "auto" : "*")), body: [cells] },
    layout: {
      ...NO_LINES,
      vLineWidth: (line) => (line > 0 && line < figures.length ? 0.5 : 0),
      vLineColor: () => COLOURS.rule,
      paddingLeft: (at) => (at > 0 ? 14 : 0),
      paddingRight: (at) => (at < figures.length - 1 ? 16 : 0),
      paddingTop: () => 0,
      paddingBottom: () => 0,
    },
    margin: [0, 10, 0, 10],
  };
}
