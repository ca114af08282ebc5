import { useEffect, useMemo, useRef, useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import type { DifferenceMap } from "../../../sim/compare/map.ts";
import { cellAt } from "../../../sim/coverage/grid.ts";
import type { LayerClass } from "../../../sim/display/coverage-layers.ts";
import { coveragePicture } from "../../../sim/display/coverage-picture.ts";
import { scaleBar } from "../../../sim/display/scale.ts";
import { boundsOf, polygonsOf } from "../../../sim/geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../../sim/geo/geodesy.ts";
import type { Field } from "../../../sim/plan/plan.ts";
import { useUnits } from "../../ui/index.ts";
import { useDifferenceClasses } from "./difference-classes.ts";
import { Mark, type PlacedMark } from "./marks.tsx";

const MARGIN_PX = 30;
const SCALE_BAR_PX = 110;
const MAX_NAMES = 30;

function imageUrl(map: DifferenceMap, classes: LayerClass[]): string {
  const { width, height, rgba } = coveragePicture(map, classes);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")!.putImageData(new ImageData(new Uint8ClampedArray(rgba), width), 0, 0);
  return canvas.toDataURL();
}

function useSize() {
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  return [box, size] as const;
}

/** Between positions and pixels, north up, so that all of `places` fits. */
function fitView(places: LatLon[], { width, height }: { width: number; height: number }) {
  const { west, south, east, north } = boundsOf(places)!;
  const [lat, lon] = [(south + north) / 2, (west + east) / 2];
  const { eastM, northM } = metresPerDegree(lat);
  const room = (px: number) => Math.max(1, px - 2 * MARGIN_PX);
  const pixelM = Math.max(((east - west) * eastM) / room(width), ((north - south) * northM) / room(height));
  return {
    pixelM,
    x: (at: number) => width / 2 + ((at - lon) * eastM) / pixelM,
    y: (at: number) => height / 2 - ((at - lat) * northM) / pixelM,
    positionAt: (x: number, y: number) => ({
      lat: lat - ((y - height / 2) * pixelM) / northM,
      lon: lon + ((x - width / 2) * pixelM) / eastM,
    }),
  };
}

interface Props {
  map: DifferenceMap;
  fields: Field[];
  marks: PlacedMark[];
}

export function DifferencePicture({ map, fields, marks }: Props) {
  const units = useUnits();
  const [box, size] = useSize();
  const [pointedDb, setPointedDb] = useState(NaN);
  const classes = useDifferenceClasses();
  const image = useMemo(() => imageUrl(map, classes), [map, classes]);

  const { drawing, positionAt } = useMemo(() => {
    const { west, south, east, north } = map.grid.bounds;
    const view = fitView([{ lat: south, lon: west }, { lat: north, lon: east }, ...marks], size);
    const { x, y } = view;
    const rings = fields
      .flatMap(({ boundary }) => polygonsOf(boundary).flat())
      .map((ring) => `M${ring.map(([lon, lat]) => `${x(lon).toFixed(1)} ${y(lat).toFixed(1)}`).join("L")}Z`);
    const named = marks.filter(({ name }) => name);
    const bar = scaleBar(SCALE_BAR_PX * view.pixelM, units);
    const barPx = bar.lengthM / view.pixelM;
    return {
      positionAt: view.positionAt,
      drawing: (
        <>
          <image
            href={image}
            x={x(west)}
            y={y(north)}
            width={x(east) - x(west)}
            height={y(south) - y(north)}
            preserveAspectRatio="none"
          />
          <path className="outline" d={[...new Set(rings)].join("")} />
          {marks.map(({ lat, lon, kind, tip }, i) => (
            <g key={i} data-mark={kind} transform={`translate(${x(lon)} ${y(lat)})`}>
              <title>{tip}</title>
              <Mark kind={kind} />
            </g>
          ))}
          {named.length <= MAX_NAMES &&
            named.map(({ lat, lon, kind, name }, i) => (
              <text key={i} className="name" x={x(lon)} y={y(lat) + (kind === "firstGateway" ? 21 : -12)}>
                {name!.length > 24 ? `${name!.slice(0, 23)}…` : name}
              </text>
            ))}
          <path className="scale" d={`M12 ${size.height - 15}v5h${barPx}v-5`} />
          <text x={18 + barPx} y={size.height - 9}>
            {bar.text}
          </text>
        </>
      ),
    };
  }, [map, image, fields, marks, size, units]);

  return (
    <div
      ref={box}
      className="compare-picture"
      onPointerMove={({ clientX, clientY, currentTarget }) => {
        const { left, top } = currentTarget.getBoundingClientRect();
        setPointedDb(map.values[cellAt(map.grid, positionAt(clientX - left, clientY - top))] ?? NaN);
      }}
      onPointerLeave={() => setPointedDb(NaN)}
    >
      <svg
        role="img"
        aria-label="Map of where the signal is stronger or weaker in B. The legend gives the shares of the area."
      >
        {size.width > 0 && drawing}
        {Number.isFinite(pointedDb) && (
          <text x={size.width - 12} y={size.height - 9} textAnchor="end">
            {`${pointedDb >= 0.05 ? "+" : ""}${formatNumber(pointedDb, 1, true)} dB in B`}
          </text>
        )}
      </svg>
    </div>
  );
}
