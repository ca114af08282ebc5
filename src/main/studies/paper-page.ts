import { CLAIM_HEADINGS, claimCells, type Claim } from "../../sim/studies/paper-claims.ts";
import { FIGURES, PAPER_CITATION, type FigureNumber } from "../../sim/studies/paper-figures.ts";
import { escapeXml } from "../base/markup.ts";
import { VERSION } from "../base/package.ts";

export const PAGE_NAME = "index.html";

const STYLE = `
body { max-width: 1100px; margin: 32px auto; padding: 0 20px; color: #1d211c; background: #fff;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
h1 { font-size: 26px; margin-bottom: 8px; }
p { max-width: 80ch; margin: 8px 0; }
a { color: #23634a; }
figure { margin: 32px 0 0; padding-top: 16px; border-top: 1px solid #e2e2dc; break-inside: avoid; }
figcaption { padding: 0 16px; }
svg { display: block; max-width: 100%; height: auto; }
pre { margin: 4px 0; padding: 8px 12px; border-radius: 6px; background: #f3f3f0; font-size: 13px;
  white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; color: #5d6359; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 6px 8px; border-bottom: 1px solid #e2e2dc; text-align: left; vertical-align: top; }
td:nth-child(n + 4) { white-space: nowrap; }
.differs td:nth-child(5) { color: #b3300f; font-weight: 600; }`;

function figureSection(number: FigureNumber, svg: string): string {
  const figure = FIGURES[number];
  const name = `fig${number}`;
  const sweep =
    "vary" in figure
      ? `<details><summary>The figure sets the keys that it varies. For other values, change this sweep</summary>
<pre>loamlink sweep ${name}.json ${figure.vary.map((text) => `--vary "${text}"`).join(" ")} -o my-${name}.svg</pre></details>`
      : "";
  return `<figure id="${name}">
${svg}<figcaption>
<p>${escapeXml(figure.caption)}</p>
<p><a href="${name}.csv">${name}.csv</a> · <a href="${name}.svg">${name}.svg</a> · To change the figure, edit <a href="${name}.json">${name}.json</a> and run this in the page's folder:</p>
<pre>loamlink paper -o . --figure ${number}</pre>
${sweep}</figcaption>
</figure>`;
}

function claimsTable(claims: readonly Claim[]): string {
  const cells = (tag: string, texts: string[]) =>
    texts.map((text) => `<${tag}>${escapeXml(text)}</${tag}>`).join("");
  const rows = claims.map(
    (claim) => `<tr${claim.agrees ? "" : ' class="differs"'}>${cells("td", claimCells(claim))}</tr>`,
  );
  return `<table>\n<thead><tr>${cells("th", CLAIM_HEADINGS)}</tr></thead>\n<tbody>\n${rows.join("\n")}\n</tbody>\n</table>`;
}

/** A page that holds the figures and the claims, and links to the files that lie beside it. */
export function paperPage(
  figures: readonly { number: FigureNumber; svg: string }[],
  claims: readonly Claim[],
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>The LWS paper's studies</title>
<style>${STYLE}
</style>
</head>
<body>
<main>
<h1>The LWS paper's studies</h1>
<p>The studies of ${escapeXml(PAPER_CITATION)}, run again by Loamlink ${VERSION}. DER is the share of readings that succeed.</p>
<p>The paper's link model leaves out what a signal loses on leaving the ground, so do not plan a site by its ranges. Figs 7 and 9 show Loamlink's half-space model beside it. Neither has been validated in the field here.</p>
${figures.map(({ number, svg }) => figureSection(number, svg)).join("\n")}
<h2 id="claims">The paper's claims</h2>
<p>These values always come from the paper's own plan, with nothing tuned. A reach, a depth or a water content is where one node's uplink has no margin left at SF10.</p>
${claimsTable(claims)}
</main>
</body>
</html>
`;
}
