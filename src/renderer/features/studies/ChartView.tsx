import { useEffect, useRef, useState } from "react";
import type { routes } from "../../../main/api/routes/charts.ts";
import type { LineChart } from "../../../sim/studies/chart.ts";
import { client, receive } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { Notice, toast } from "../../ui/index.ts";
import { useDark } from "../basemaps/dark.ts";
import "./chart.css";

const api = client<typeof routes>();

/** A chart is drawn again when its box changes by this much, and scaled in between. */
const WIDTH_STEP_PX = 40;
const MIN_WIDTH_PX = 280;

/** SVG that the backend drew, as part of the page, so that it has the page's font and its tips work. */
function SvgPicture({ svg }: { svg: string }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    box.current!.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  }, [svg]);
  return <div ref={box} className="svg-picture" />;
}

/** A chart as wide as its parent, in the window's theme. Keep `chart` the same object until it changes. */
export function ChartView({ chart, heightPx = 460 }: { chart: LineChart; heightPx?: number }) {
  const box = useRef<HTMLDivElement>(null);
  const [widthPx, setWidthPx] = useState(0);
  const dark = useDark();
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidthPx(Math.max(MIN_WIDTH_PX, WIDTH_STEP_PX * Math.floor(contentRect.width / WIDTH_STEP_PX))),
    );
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  const { value, error, running } = useComputed(
    (options) => (widthPx > 0 ? api.drawChart({ chart, look: { widthPx, heightPx, dark } }, options) : null),
    [chart, widthPx, heightPx, dark],
  );
  return (
    <div ref={box} className="chart-view" style={{ minHeight: heightPx }} aria-busy={running || !value}>
      {error ? <Notice severity="error">{error}</Notice> : value && <SvgPicture svg={value} />}
    </div>
  );
}

/** Hands the chart to the user as `name`.svg, on white. */
export async function saveChart(chart: LineChart, name: string): Promise<void> {
  const delivery = await api.saveChart({ chart, name: name.slice(0, 200) });
  if (delivery) toast(receive(delivery));
}
