import { formatNumber } from "../../../sim/base/units.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { shortfallDb, WEAKER_DB } from "../../../sim/survey/compare.ts";
import type { Surface } from "../../map/canvas/use-canvas.ts";
import { isInView, toPixel, type Box } from "../../map/canvas/view.ts";
import type { Compared } from "./state.ts";

const PLATE_PX = 16;
const SYMBOL_PX = 5;
const MAX_TRIED = 1000;

/** For each node or place, the latest survey of its likeliest gateway. The selected node leads, then the worst. */
export function readingsToShow(rows: Compared[], selected: string | undefined): Compared[] {
  const standing = rows.filter(({ changedSince }) => !changedSince);
  const places = Map.groupBy(standing, ({ node, lat, lon }) => node ?? `${lat} ${lon}`);
  const shown = [...places.values()].map((own) => {
    const { gateway } = own.reduce((best, row) => (row.predictedDbm > best.predictedDbm ? row : best));
    const toGateway = own.filter((row) => row.gateway === gateway).toReversed();
    return toGateway
      .filter(({ measurement }) => measurement.survey === toGateway[0].measurement.survey)
      .reduce((most, row) => (row.measurement.packets > Math.max(1, most.measurement.packets) ? row : most));
  });
  return shown.sort(
    (a, b) => Number(b.node === selected) - Number(a.node === selected) || shortfallDb(b) - shortfallDb(a),
  );
}

/** A plate at each place, predicted beside measured. One that would cover a symbol or another plate is left out. */
export function paintReadings(
  { context, view, colour, fontFamily }: Surface,
  rows: Compared[],
  symbols: readonly LatLon[],
  stale: boolean,
): void {
  const [ink, paper, alarm] = ["var(--map-ink)", "var(--map-paper)", "var(--danger)"].map(colour);
  const visible = rows
    .map((row) => ({ row, ...toPixel(view, row) }))
    .filter((each) => isInView(view, each, 40));
  const isWeaker = (row: Compared) => row.measuredDbm === null || shortfallDb(row) >= WEAKER_DB;
  context.globalAlpha = stale ? 0.5 : 1;
  for (const { row, x, y } of visible) {
    context.fillStyle = isWeaker(row) ? alarm : ink;
    if (row.node === null) context.fillRect(x - 2.5, y - 2.5, 5, 5);
  }

  context.font = `600 11px ${fontFamily}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  const taken = symbols
    .map((symbol) => toPixel(view, symbol))
    .filter((pixel) => isInView(view, pixel))
    .map(({ x, y }): Box => ({
      left: x - SYMBOL_PX,
      right: x + SYMBOL_PX,
      top: y - SYMBOL_PX,
      bottom: y + SYMBOL_PX,
    }));
  const isTaken = (box: Box) =>
    taken.some(
      ({ left, right, top, bottom }) =>
        box.left < right && box.right > left && box.top < bottom && box.bottom > top,
    );
  for (const { row, x, y } of visible.slice(0, MAX_TRIED)) {
    const measured =
      row.measuredDbm === null ? "not heard" : `${formatNumber(row.measuredDbm)}${isWeaker(row) ? " ▼" : ""}`;
    const texts = [formatNumber(row.predictedDbm), measured];
    const widths = texts.map((text) => context.measureText(text).width + 8);
    const left = Math.round(x - (widths[0] + widths[1]) / 2);
    const boxAt = (top: number) => ({
      left: left - 1,
      right: left + widths[0] + widths[1] + 1,
      top,
      bottom: top + PLATE_PX + 2,
    });
    const box = [12, -12 - PLATE_PX]
      .map((down) => boxAt(Math.round(y) + down))
      .find((each) => !isTaken(each));
    if (!box) continue;
    taken.push(box);
    const { top } = box;
    const strong = isWeaker(row) ? alarm : ink;
    context.fillStyle = strong;
    const side = Math.sign(top - y);
    context.fill(new Path2D(`M${x} ${y + 6 * side}l5 ${6 * side}h-10z`));
    context.fillRect(left - 1, top - 1, widths[0] + widths[1] + 2, PLATE_PX + 2);
    context.fillStyle = paper;
    context.fillRect(left, top, widths[0], PLATE_PX);
    context.fillText(texts[1], left + widths[0] + widths[1] / 2, top + PLATE_PX / 2 + 1);
    context.fillStyle = ink;
    context.fillText(texts[0], left + widths[0] / 2, top + PLATE_PX / 2 + 1);
  }
}

export function paintSurveyor(
  { context, view, colour, fontFamily }: Surface,
  position: LatLon,
  goal?: LatLon,
): void {
  const { x, y } = toPixel(view, position);
  const [accent, paper] = ["var(--map-selected)", "var(--map-paper)"].map(colour);
  if (goal) {
    const to = toPixel(view, goal);
    context.moveTo(to.x, to.y);
    context.lineTo(x, y);
  }
  context.moveTo(x + 11, y);
  context.arc(x, y, 11, 0, 2 * Math.PI);
  for (const [style, widthPx] of [
    [paper, 6],
    [accent, 3],
  ] as const) {
    context.strokeStyle = style;
    context.lineWidth = widthPx;
    context.stroke();
  }
  context.beginPath();
  context.arc(x, y, 4, 0, 2 * Math.PI);
  context.fillStyle = accent;
  context.fill();
  context.font = `700 14px ${fontFamily}`;
  context.textAlign = "center";
  context.strokeStyle = paper;
  context.strokeText("You", x, y - 17);
  context.fillText("You", x, y - 17);
}
