import type { Report } from "../content.ts";
import type { ExportRequest } from "../context.ts";
import { COLOURS, TONES } from "../theme.ts";

const PAGE_HEIGHTS_MM = { A4: 297, Letter: 279.4 };
const { ink, muted, accent, rule, band, paper, alert } = COLOURS;

const tones = Object.entries(TONES).map(
  ([tone, { edge, tint }]) => `.verdict.${tone} { border-color: ${edge}; background: ${tint}; }`,
);

/** Sizes are in rem, so that one change of size makes the screen's page into the printer's. */
export const styleSheet = (size: ExportRequest["paper"], { name, stamp = "" }: Report) => `
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.4 "Noto Sans", system-ui, sans-serif; color: ${ink}; background: ${band}; }
body { max-width: 64rem; margin: 0 auto; padding: 3rem clamp(1rem, 5vw, 3.5rem); background: ${paper}; overflow-wrap: anywhere; }
h1, h2, h3, p, ul, dl, dd, figure { margin: 0; padding: 0; }
h1, h2, h3, b, th { font-weight: 600; }
h1 { font-size: 2.5rem; line-height: 1.2; }
h1.long { font-size: 1.5rem; }
h2 { font-size: 1.55rem; margin: 2.2rem 0 0.55rem; }
h2 span { color: ${accent}; margin-right: 0.5em; }
h3 { font-size: 1.17rem; margin: 1.4rem 0 0.45rem; }
section p { margin-bottom: 0.8rem; white-space: pre-line; }
a { color: ${accent}; }
ul { list-style: none; }
svg { width: 1em; height: 1em; flex: none; margin-top: 0.2em; }
.muted, figcaption p, footer { color: ${muted}; }
.alert { color: ${alert}; font-weight: 600; }
.strong { font-weight: 600; }
.item { display: flex; gap: 0.5em; }
li.item { margin-bottom: 0.45em; }
.kicker { color: ${accent}; font-size: 0.9rem; font-weight: 600; letter-spacing: 0.07em; text-transform: uppercase; }
.stamp { margin-bottom: 1rem; color: ${alert}; font-weight: 600; text-align: center; }
.letterhead { display: flex; justify-content: space-between; align-items: flex-start; gap: 2rem; margin-bottom: 1.4rem; padding-bottom: 0.9rem; border-bottom: 2px solid ${accent}; }
.letterhead img { max-width: 19rem; max-height: 5.8rem; }
.letterhead b { font-size: 1.8rem; color: ${accent}; }
.letterhead p { font-size: 0.94rem; text-align: right; white-space: pre-line; }
.particulars { display: grid; grid-template-columns: 2fr repeat(3, 1fr); gap: 1.3rem; margin-top: 1rem; white-space: pre-line; }
.particulars dt { font-size: 0.83rem; color: ${muted}; }
.signatures { display: grid; grid-template-columns: 1fr 1fr; gap: 0.3rem 4rem; break-inside: avoid; }
.signatures > p { grid-column: 1 / -1; }
.signatures div p { margin: 3rem 0 0; border-top: 1px solid ${muted}; font-size: 0.83rem; color: ${muted}; }
.verdict { margin-top: 1rem; padding: 0.9rem 1.3rem 1rem; border-left: 0.33rem solid; }
.verdict h2 { font-size: 1.45rem; line-height: 1.3; margin: 0 0 0.25rem; }
${tones.join("\n")}
.figures { display: flex; flex-wrap: wrap; gap: 0.6rem 1.6rem; margin: 1.1rem 0; }
.figures div { display: flex; flex-direction: column-reverse; padding-right: 1.6rem; border-right: 1px solid ${rule}; }
.figures div:last-child { border: 0; padding: 0; }
.figures dd { font-size: 1.55rem; font-weight: 600; line-height: 1.25; }
.figures dt { font-size: 0.83rem; color: ${muted}; }
.caveats { font-size: 0.94rem; }
figure img { display: block; width: 100%; height: auto; margin: 0.5rem 0 0.7rem; }
figcaption { font-size: 0.8rem; }
figcaption div { display: flex; flex-wrap: wrap; gap: 0.2em 1.1em; margin-bottom: 0.35em; }
figcaption b { min-width: 5.8em; }
nav { display: flex; flex-wrap: wrap; gap: 0.3rem 1.3rem; margin-top: 1.6rem; padding: 0.7rem 0; border-block: 1px solid ${rule}; font-size: 0.9rem; }
table { width: 100%; margin-bottom: 0.7rem; border-collapse: collapse; table-layout: fixed; font-size: 0.89rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.27rem 0.44rem; text-align: left; vertical-align: top; }
td { border-block: 1px solid ${rule}; white-space: pre-line; }
thead { position: sticky; top: 0; background: ${band}; color: ${muted}; font-size: 0.83rem; }
thead tr:not(:last-child) > * { padding-bottom: 0; border: 0; }
thead tr + tr th { padding-top: 0; }
tr.heading td { padding-top: 0.7rem; color: ${accent}; font-weight: 600; }
tr.sum td, tr.total td { border-top: 1.5px solid ${muted}; }
tr.total { background: ${band}; }
.number { text-align: right; }
.number + :not(.number) { padding-left: 1.3rem; }
footer { margin-top: 2.5rem; font-size: 0.83rem; }
@media screen and (max-width: 800px) {
  .table { overflow-x: auto; }
  table { min-width: 54rem; }
}
@page {
  size: ${size};
  margin: 14mm 15mm 18mm;
  @bottom-left { content: "${name}"; font: 7.5pt "Noto Sans", system-ui, sans-serif; color: ${muted}; }
  @top-center { content: "${stamp}"; font: 600 8.5pt "Noto Sans", system-ui, sans-serif; color: ${alert}; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 7.5pt "Noto Sans", system-ui, sans-serif; color: ${muted}; }
}
@media print {
  html { font-size: 9pt; background: none; }
  body { max-width: none; padding: 0; }
  nav, footer, .stamp { display: none; }
  thead { position: static; }
  header, .sheet { display: flex; flex-direction: column; height: ${PAGE_HEIGHTS_MM[size] - 34}mm; }
  section:first-of-type { break-before: page; }
  figure { display: flex; flex-direction: column; min-height: 0; }
  figure img { min-height: 0; object-fit: contain; object-position: left; }
  h2, h3, p:has(+ .table) { break-after: avoid; }
  tr, li, section p { break-inside: avoid; }
  .sheet, .own-page { break-before: page; }
  .sheet h3, .own-page h2, section:first-of-type h2 { margin-top: 0; }
}
`;
