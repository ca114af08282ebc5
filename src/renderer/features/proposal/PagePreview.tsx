import { useLayoutEffect, useRef } from "react";

const REM_PX = 13;

/** The page's own style sheet, for a shadow tree, which has neither a root's type size nor a body. */
const forShadowTree = (css: string) =>
  css
    .replace(/([\d.]+)rem\b/g, (_, size) => `${size * REM_PX}px`)
    .replace(/^html \{/m, ":host {")
    .replace(/^body \{/m, ".page {")
    .concat(`.page { font-size: ${REM_PX}px; } nav { display: none; } thead { position: static; }`);

/** Shows one of our own exported web pages. The window's security policy allows no frame and no inline style. */
export function PagePreview({ html, stale }: { html: string; stale: boolean }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const within = (tag: string) =>
      html.slice(html.indexOf(`<${tag}>`) + tag.length + 2, html.indexOf(`</${tag}>`));
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(forShadowTree(within("style")));
    const root = host.current!.shadowRoot ?? host.current!.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    root.innerHTML = `<div class="page">${within("body").replace(/<(\/?)main>/g, "<$1div>")}</div>`;
  }, [html]);
  return <div ref={host} className={`document-page ${stale ? "stale" : ""}`} />;
}
