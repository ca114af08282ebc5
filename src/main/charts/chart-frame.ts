import { plot, type PlotOptions } from "@observablehq/plot";
import { DOMParser } from "linkedom";
import { sumOf } from "../../sim/base/statistics.ts";
import { escapeXml } from "../base/markup.ts";

export interface ChartLook {
  widthPx?: number;
  heightPx?: number;
  dark?: boolean;
}

const THEMES = {
  light: { paper: "#ffffff", ink: "#1d211c", muted: "#5d6359" },
  dark: { paper: "#1c201c", ink: "#e9ece6", muted: "#a5ada1" },
};

export const themeOf = ({ dark }: ChartLook) => THEMES[dark ? "dark" : "light"];

export const PAD_PX = 16;
const FONT_PX = 12;
const FONTS = "'Inter Variable', Inter, system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

/** A generous guess, since the reader's font is not known. */
export function textWidthPx(text: string, sizePx = FONT_PX): number {
  return sumOf(text, (letter) => (letter > "\u2e7f" ? 1 : 0.56)) * sizePx;
}

export function fitText(text: string, widthPx: number, sizePx = FONT_PX): string {
  if (textWidthPx(text, sizePx) <= widthPx) return text;
  const letters = Array.from(text).slice(0, Math.ceil(widthPx / (0.56 * sizePx)));
  while (letters.length > 0 && textWidthPx(`${letters.join("")}…`, sizePx) > widthPx) letters.pop();
  return `${letters.join("")}…`;
}

function wrapText(text: string, widthPx: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidthPx(longer) <= widthPx) lines[lines.length - 1] = longer;
    else lines.push(fitText(word, widthPx));
  }
  return lines.slice(0, 4);
}

export function textAt(x: number, y: number, text: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeXml(text)}</text>`;
}

/** Leaves out Plot's styles, which the window's content security policy refuses and the marks do not need. */
function markupOf(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escapeXml(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  if (localName === "style") return "";
  const kept = Array.from(attributes)
    .filter(({ name }) => !/^(style|class|aria-)/.test(name))
    .map(({ name, value }) => ` ${name}="${escapeXml(value)}"`);
  return `<${localName}${kept.join("")}>${Array.from(childNodes, markupOf).join("")}</${localName}>`;
}

/** A plot as a group whose top left corner is at `x`, `y`. */
export function plotAt(x: number, y: number, options: PlotOptions): string {
  const document = new DOMParser().parseFromString("<html></html>", "text/html") as unknown as Document;
  const marks = Array.from(plot({ ...options, document, figure: false }).childNodes, markupOf);
  return `<g transform="translate(${x},${y})" text-anchor="middle">${marks.join("")}</g>`;
}

/** A whole SVG file: the heading, and under it what `body` draws from `topPx` down. */
export function drawFrame(
  { title, subtitle = "" }: { title: string; subtitle?: string },
  look: Required<ChartLook>,
  body: (topPx: number) => string,
): string {
  const { widthPx, heightPx } = look;
  const { paper, ink, muted } = themeOf(look);
  const lines = wrapText(subtitle, widthPx - 2 * PAD_PX);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${widthPx}" height="${heightPx}" viewBox="0 0 ${widthPx} ${heightPx}"`,
    ` role="img" aria-label="${escapeXml(title)}" font-family="${FONTS}" font-size="${FONT_PX}" color="${ink}" fill="currentColor">`,
    `<rect width="${widthPx}" height="${heightPx}" fill="${paper}"/>`,
    textAt(PAD_PX, 28, fitText(title, widthPx - 2 * PAD_PX, 16), 'font-size="16" font-weight="600"'),
    ...lines.map((line, i) => textAt(PAD_PX, 48 + 16 * i, line, `fill="${muted}"`)),
    body(44 + 16 * lines.length),
    "</svg>\n",
  ].join("");
}
