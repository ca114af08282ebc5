import { useMemo } from "react";
import { formatLength, formatNumber, lengthUnit } from "../../../sim/base/units.ts";
import type { LinkDetail } from "../../../sim/link/link-detail.ts";
import type { PathSection } from "../../../sim/link/path-section.ts";
import { fresnelRadiusM } from "../../../sim/link/path/smooth-earth.ts";
import { useUnits } from "../../ui/index.ts";
import { drawField, SHADE_GRADIENT } from "./field-picture.ts";

const INSET = { left: 32, right: 8, top: 14, bottom: 17 };
const ZONE_POINTS = 48;

type Point = [distanceM: number, elevationM: number];

function groundAt({ points }: PathSection, distanceM: number): number {
  const after = Math.max(
    1,
    points.findIndex((point) => point.distanceM >= distanceM - 1e-6),
  );
  const [a, b] = [points[after - 1], points[after]];
  return a.groundM + ((b.groundM - a.groundM) * (distanceM - a.distanceM)) / (b.distanceM - a.distanceM || 1);
}

function coverOutline(section: PathSection, { fromM, toM, heightM }: PathSection["covers"][number]): Point[] {
  const between = section.points.map(({ distanceM }) => distanceM).filter((xM) => xM > fromM && xM < toM);
  const foot = [fromM, ...between, toM].map((xM): Point => [xM, groundAt(section, xM)]);
  return [...foot, ...foot.map(([xM, yM]): Point => [xM, yM + heightM]).reverse()];
}

function zoneOutline({ nodeM, gatewayM, wavelengthM }: PathSection, distanceM: number): Point[] {
  return Array.from({ length: ZONE_POINTS }, (_, i) => {
    const angle = (2 * Math.PI * i) / ZONE_POINTS;
    const share = (1 - Math.cos(angle)) / 2;
    const radiusM = fresnelRadiusM(wavelengthM, distanceM, share * distanceM);
    return [share * distanceM, nodeM + (gatewayM - nodeM) * share + Math.sign(Math.sin(angle)) * radiusM];
  });
}

/** Up to `maxCount` round values between two. */
function ticks(low: number, high: number, maxCount: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / maxCount));
  const step = decade * [1, 2, 5, 10].find((factor) => (high - low) / (factor * decade) <= maxCount)!;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** The ground from the node to its gateway, under the signal's strength, the line of sight and the first Fresnel zone. */
export function ProfileChart({ link, width, height }: { link: LinkDetail; width: number; height: number }) {
  const units = useUnits();
  const { section } = link;
  const { points, nodeM, gatewayM, covers, obstacle } = section;
  const distanceM = Math.max(link.distanceM, 0.01);
  const ground = points.map((point): Point => [point.distanceM, point.groundM]);
  const zone = zoneOutline(section, distanceM);
  const outlines = covers.map((cover) => coverOutline(section, cover));
  const elevationsM = [...ground, ...zone, ...outlines.flat()].map(([, yM]) => yM);
  const highM = Math.max(section.topM, ...elevationsM);
  const lowM = Math.min(...elevationsM) - 0.08 * (highM - Math.min(...elevationsM));
  const [right, bottom] = [width - INSET.right, height - INSET.bottom];
  const x = (xM: number) => INSET.left + ((right - INSET.left - 6) * xM) / distanceM + 3;
  const y = (yM: number) => bottom - ((bottom - INSET.top) * (yM - lowM)) / (highM - lowM);
  const line = (outline: Point[]) =>
    outline.map(([xM, yM]) => `${x(xM).toFixed(1)},${y(yM).toFixed(1)}`).join(" ");
  const { metres, symbol } = lengthUnit("height", units);
  const length = formatLength(link.distanceM, "distance", units);
  const gaps = points.flatMap((point, i) =>
    i > 0 && !(point.known && points[i - 1].known) ? [ground.slice(i - 1, i + 1)] : [],
  );
  const plot = { width: right - INSET.left - 6, height: bottom - INSET.top };
  const picture = useMemo(() => {
    const frame = { distanceM, lowM, highM, groundAt: (xM: number) => groundAt(section, xM) };
    return section.field && drawField(section.field, frame, plot.width, plot.height);
  }, [section, distanceM, lowM, highM, plot.width, plot.height]);
  const kinds = new Set(covers.map(({ kind }) => kind));
  const short = (name: string) => (name.length > width / 20 ? `${name.slice(0, width / 20 - 1)}…` : name);

  return (
    <figure className="link-profile" data-field={picture !== null}>
      <svg
        viewBox={`0 0 ${width} ${height}`}
        role="img"
        aria-label={`The ground over the ${length} from ${link.node} to ${link.gateway}. The line of sight is ${obstacle ? "blocked" : "clear"}.`}
      >
        {ticks(lowM / metres, highM / metres, height / 36).map((tick) => (
          <g key={tick}>
            <line className="grid" x1={INSET.left} x2={right} y1={y(tick * metres)} y2={y(tick * metres)} />
            <text x={INSET.left - 4} y={y(tick * metres)} dy="0.35em" textAnchor="end">
              {formatNumber(tick, 1)}
            </text>
          </g>
        ))}
        <text x={INSET.left - 4} y={8} textAnchor="end">
          {symbol}
        </text>
        {picture && <image href={picture} x={x(0)} y={INSET.top} {...plot} preserveAspectRatio="none" />}
        <polygon className="ground" points={line([[0, lowM], ...ground, [distanceM, lowM]])} />
        {gaps.map(([a, b]) => (
          <polygon key={a[0]} className="gap" points={line([[a[0], lowM], a, b, [b[0], lowM]])} />
        ))}
        <polyline className="surface" points={line(ground)} />
        {outlines.map((outline, i) => (
          <polygon key={i} className={covers[i].kind} points={line(outline)} />
        ))}
        <polygon className="zone" points={line(zone)} />
        <line className="ray" x1={x(0)} y1={y(nodeM)} x2={x(distanceM)} y2={y(gatewayM)} />
        <line
          className="mast"
          x1={x(distanceM)}
          x2={x(distanceM)}
          y1={y(ground.at(-1)![1])}
          y2={y(gatewayM)}
        />
        <circle className="antenna" cx={x(0)} cy={y(nodeM)} r={3} />
        <circle className="antenna" cx={x(distanceM)} cy={y(gatewayM)} r={3} />
        {obstacle && (
          <path className="obstacle" d={`M${x(obstacle.distanceM)},${y(obstacle.topM) - 2}l-4.5,-8h9z`} />
        )}
        <text x={INSET.left} y={height - 4}>
          {short(link.node)}
        </text>
        <text x={(INSET.left + right) / 2} y={height - 4} textAnchor="middle">
          {length}
        </text>
        <text x={right} y={height - 4} textAnchor="end">
          {short(link.gateway)}
        </text>
      </svg>
      <figcaption>
        {picture && (
          <span data-tip="The gateway's signal in the air, from 45 dB below free space to 6 dB above. Crops and trees are left out.">
            Shadow <i style={{ background: SHADE_GRADIENT }} /> Strong signal
          </span>
        )}
        <span className="ray">Line of sight</span>
        <span className="zone" data-tip="The space around the line of sight that the signal needs clear">
          Fresnel zone
        </span>
        {obstacle && <span className="obstacle">Obstacle</span>}
        {kinds.has("crop") && <span className="crop">Crop</span>}
        {kinds.has("trees") && <span className="trees">Trees</span>}
        {kinds.has("building") && <span className="building">Building</span>}
        {gaps.length > 0 && <span className="gap">No terrain</span>}
        {!section.hasTerrain && <span>Ground taken as level</span>}
      </figcaption>
    </figure>
  );
}
