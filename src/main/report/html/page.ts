import { escapeXml } from "../../base/markup.ts";
import { composeReport } from "../compose.ts";
import {
  columnGroups,
  isItem,
  muted,
  spansOf,
  strong,
  type Block,
  type Cell,
  type Item,
  type Letterhead,
  type MapPicture,
  type Report,
  type Section,
  type Table,
  type Text,
} from "../content.ts";
import type { ExportContext } from "../context.ts";
import { Fonts } from "../fonts.ts";
import { ICONS, iconSvg } from "../icons.ts";
import { styleSheet } from "./style.ts";

const MAP_ASPECT = 0.8;
/** The page runs nothing and fetches nothing, whatever its names hold. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

const each = <Thing>(things: readonly Thing[], write: (thing: Thing, at: number) => string) =>
  things.map(write).join("");

const text = (words: Text) =>
  each(spansOf(words), ({ text: part, look }) =>
    look && part ? `<span class="${look}">${escapeXml(part)}</span>` : escapeXml(part),
  );

const item = ({ icon, text: words }: Item, tag = "span") =>
  `<${tag} class="item">${iconSvg(icon)}<span>${text(words)}</span></${tag}>`;

function table({ columns, rows, looks = [] }: Table): string {
  const total = columns.reduce((sum, { share }) => sum + share, 0);
  const align = (at: number) => (columns[at].numeric ? ' class="number"' : "");
  const cell = (content: Cell, at: number) =>
    `<td${align(at)}>${isItem(content) ? item(content) : text(content)}</td>`;
  const row = (cells: Cell[], at: number) =>
    looks[at] === "heading"
      ? `\n<tr class="heading"><td colspan="${columns.length}">${text(cells[0] as Text)}</td></tr>`
      : `\n<tr${looks[at] ? ` class="${looks[at]}"` : ""}>${each(cells, cell)}</tr>`;
  const groups = each(columnGroups(columns), ({ heading, span }) =>
    heading ? `<th colspan="${span}" class="number">${text(heading)}</th>` : `<td colspan="${span}"></td>`,
  );
  const headings = each(columns, ({ heading }, at) => `<th scope="col"${align(at)}>${text(heading)}</th>`);
  return [
    '<div class="table"><table>',
    `<colgroup>${each(columns, ({ share }) => `<col width="${((100 * share) / total).toFixed(1)}%">`)}</colgroup>`,
    columns.some(({ heading }) => heading)
      ? `<thead>${groups && `<tr>${groups}</tr>`}<tr>${headings}</tr></thead>`
      : "",
    `<tbody>${each(rows, row)}</tbody>`,
    "</table></div>",
  ].join("\n");
}

const figure = ({ jpeg, legend, caption }: MapPicture) => `<figure>
<img alt="A map with north at the top. The tables list the gateways and nodes on it." src="data:image/jpeg;base64,${jpeg.toString("base64")}">
<figcaption>${each(legend, (row) => `<div><b>${text(row.title)}</b>${each(row.items, (entry) => item(entry))}</div>`)}<p>${text(caption)}</p></figcaption>
</figure>`;

function block(content: Block): string {
  switch (content.kind) {
    case "subheading":
      return `<h3>${text(content.text)}</h3>\n`;
    case "paragraph":
      return `<p>${text(content.text)}</p>\n`;
    case "list":
      return `<ul>${each(content.items, (entry) => item(entry, "li"))}</ul>\n`;
    case "signatures":
      return `<div class="signatures"><p>${text(content.text)}</p>${each(content.parties, (party) => `<div>${text(party)}<p>Signature</p><p>Name and date</p></div>`)}</div>\n`;
    case "sheet":
      return `<div class="sheet"><h3>${text(content.title)}</h3>${figure(content.map)}</div>\n`;
    case "table":
      return table(content);
  }
}

const section = ({ title, blocks, ownPage }: Section, at: number) =>
  `<section id="section-${at + 1}"${ownPage ? ' class="own-page"' : ""}>\n<h2><span>${at + 1}</span> ${text(title)}</h2>\n${each(blocks, block)}</section>\n`;

function heading({ name, details, logo }: Letterhead): string {
  const left = logo
    ? `<img alt="${escapeXml(name || "Logo")}" src="data:image/png;base64,${logo.toString("base64")}">`
    : `<b>${text(name)}</b>`;
  return `<div class="letterhead">${left}<p>${text([strong(logo && name ? `${name}\n` : ""), muted(details)])}</p></div>`;
}

function cover(report: Report, map: MapPicture): string {
  const { name, title, subtitle, letterhead, particulars, verdict, stamp } = report;
  const caveats = verdict.caveats.map(({ grave, lead, text: words }) => ({
    icon: grave ? ICONS.warning : ICONS.note,
    text: [strong(`${lead} `), words],
  }));
  return `<header>
${stamp ? `<p class="stamp">${text(stamp)}</p>` : ""}${letterhead ? heading(letterhead) : ""}
<p class="kicker">${name}</p>
<h1${title.length > 40 ? ' class="long"' : ""}>${text(title)}</h1>
<p class="muted">${text(subtitle)}</p>
${particulars.length > 0 ? `<dl class="particulars">${each(particulars, ({ label, text: words }) => `<div><dt>${label}</dt><dd>${text(words)}</dd></div>`)}</dl>` : ""}
<div class="verdict ${verdict.tone}"><h2>${text(verdict.headline)}</h2><p>${text(verdict.summary)}</p></div>
<dl class="figures">${each(verdict.figures, ({ value, label }) => `<div><dt>${text(label)}</dt><dd>${text(value)}</dd></div>`)}</dl>
<ul class="caveats">${each(caveats, (caveat) => item(caveat, "li"))}</ul>
${figure(map)}
</header>`;
}

export async function renderHtml(context: ExportContext): Promise<string> {
  const fonts = new Fonts();
  const report = await composeReport(context, fonts);
  context.progress(0.85, "Drawing the map");
  const map = await report.map(MAP_ASPECT);
  for (const warning of fonts.warnings("the map")) context.warn(warning);
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text(report.title)}: ${report.name.toLowerCase()}</title>
<style>${styleSheet(context.paper, report)}</style>
</head>
<body>
${cover(report, map)}
<nav aria-label="Sections">${each(report.sections, ({ title }, at) => `<a href="#section-${at + 1}">${text(title)}</a>`)}</nav>
<main>
${each(report.sections, section)}</main>
<footer>Made with ${text(report.maker)}</footer>
</body>
</html>
`;
}
