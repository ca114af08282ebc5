// The coverage as pictures for a KMZ file: one on the ground, and its legend on the screen.
import type { Progress } from "../../../sim/base/errors.ts";
import { formatLength, type UnitSystem } from "../../../sim/base/units.ts";
import type { Problem } from "../../../sim/checks/problem.ts";
import { layerClasses, type LayerClass } from "../../../sim/display/coverage-layers.ts";
import { coveragePicture } from "../../../sim/display/coverage-picture.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { newNodeSetup } from "../../../sim/link/new-node.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { isBuried } from "../../../sim/survey/ends.ts";
import { degrees, element } from "../../base/markup.ts";
import { Fonts } from "../../report/fonts.ts";
import { coverageOf } from "../../report/map/coverage.ts";
import { canvasOf, createSheet, setType } from "../../report/map/pen.ts";

const MAX_PIXELS = 2e6;
const LEGEND = { widthPx: 250, rowPx: 20, paddingPx: 10 };

/** Null where the plan has no coverage to show. */
export function coverageOverlay(site: Site, problems: Problem[], units: UnitSystem, progress: Progress) {
  const { plan } = site;
  const coverage = plan.gateways.length > 0 && coverageOf({ site, plan, problems }, progress);
  if (!coverage) return null;
  const classes = layerClasses("margin", plan);
  const { bounds, width, height, rgba } = coveragePicture(coverage, classes, MAX_PIXELS);
  const node = newNodeSetup(plan);
  const depth = isBuried(node) ? `, ${formatLength(node.depthM, "depth", units)} deep` : "";
  const titles = [`Headroom (dB) in ${conditionOf(plan)}`, `${MOUNTING_LABELS[mountingOf(node)]}${depth}`];
  const edges = (["north", "south", "east", "west"] as const).map((side) =>
    element(side, degrees(bounds[side])),
  );
  const corner = 'x="0" y="1" xunits="fraction" yunits="fraction"';
  const legend = drawLegend(titles, classes);
  return {
    elements: [
      `<Folder>${element("name", "Coverage")}`,
      `<GroundOverlay>${element("name", titles[0])}${element("description", titles[1])}<color>b0ffffff</color><Icon><href>files/coverage.png</href></Icon><LatLonBox>${edges.join("")}</LatLonBox></GroundOverlay>`,
      `<ScreenOverlay>${element("name", "Legend")}<Icon><href>files/legend.png</href></Icon><overlayXY ${corner}/><screenXY ${corner}/><size x="${LEGEND.widthPx}" y="0" xunits="pixels" yunits="pixels"/></ScreenOverlay>`,
      "</Folder>",
    ],
    files: {
      "files/coverage.png": canvasOf(rgba, width, height).toBuffer("image/png"),
      "files/legend.png": legend,
    },
  };
}

function drawLegend(titles: string[], classes: readonly LayerClass[]): Uint8Array {
  const { widthPx, rowPx, paddingPx } = LEGEND;
  const rows = [...titles.map((label) => ({ label, colour: null })), ...classes.toReversed()];
  const heightPx = rows.length * rowPx + 2 * paddingPx;
  const { canvas, pen } = createSheet(widthPx, heightPx);
  const fonts = new Fonts();
  pen.fillStyle = "#ffffff";
  pen.fillRect(0, 0, widthPx, heightPx);
  for (const [row, { label, colour }] of rows.entries()) {
    const top = paddingPx + row * rowPx;
    if (colour) {
      pen.fillStyle = colour;
      pen.fillRect(paddingPx, top + 2, rowPx, rowPx - 4);
    }
    pen.fillStyle = "#1e1e1e";
    const left = paddingPx + (colour ? rowPx + 8 : 0);
    pen.fillText(
      setType(pen, fonts, label, 12, row === 0),
      left,
      top + rowPx / 2,
      widthPx - left - paddingPx,
    );
  }
  return canvas.toBuffer("image/png");
}
