import { InputError } from "../../sim/base/errors.ts";
import { clamp } from "../../sim/base/numbers.ts";
import { quantile } from "../../sim/base/statistics.ts";
import { formatLength } from "../../sim/base/units.ts";
import { RAD_PER_DEG, wrappedDeg } from "../../sim/geo/angles.ts";
import { course, type LatLon } from "../../sim/geo/geodesy.ts";
import type { Choice, ImportContext } from "./importer.ts";

/** A position this far from the rest gets a note, since no farm is so wide. */
const FAR_DEG = 1;
const NEAR_DEG = 0.3;

export const AXES: Choice = {
  key: "axes",
  label: "Latitude and longitude",
  options: [
    { value: "stated", label: "As the file has them" },
    { value: "swapped", label: "The other way round" },
  ],
};

export const SWAP_CURE = "If so, read them the other way round (--axes swapped).";

function apartDeg(a: LatLon, b: LatLon): number {
  return Math.hypot(a.lat - b.lat, wrappedDeg(a.lon - b.lon) * Math.cos(b.lat * RAD_PER_DEG));
}

/** Detects swapped axes or a lost minus sign. */
function detectSlip({ lat, lon }: LatLon, home: LatLon): "swap" | "sign" | undefined {
  const near = (other: LatLon) => apartDeg(other, home) < NEAR_DEG;
  if (near({ lat: lon, lon: lat })) return "swap";
  const mirrored = [
    { lat: -lat, lon },
    { lat, lon: -lon },
    { lat: -lat, lon: -lon },
  ];
  return mirrored.some(near) ? "sign" : undefined;
}

/**
 * Refuses positions that only a swap or a lost minus sign can have put far from the plan, and notes other far
 * ones. The function that it returns does the same for one position against the rest.
 */
export function checkPlacement(sample: LatLon[], context: ImportContext) {
  const middle = {
    lat: quantile(
      sample.map(({ lat }) => lat),
      0.5,
    ),
    lon: quantile(
      sample.map(({ lon }) => lon),
      0.5,
    ),
  };
  const confirmed = context.options.choices?.axes !== undefined;
  const distance = (from: LatLon, to: LatLon) => formatLength(course(from, to).distanceM, "distance");
  const site = context.siteBounds;
  if (site && sample.length > 0) {
    const nearest = (point: LatLon): LatLon => ({
      lat: clamp(point.lat, site.south, site.north),
      lon: clamp(point.lon, site.west, site.east),
    });
    if (apartDeg(middle, nearest(middle)) > FAR_DEG) {
      const far = `It lies ${distance(middle, nearest(middle))} from the rest of the plan`;
      const slip = confirmed ? undefined : detectSlip(middle, nearest(middle));
      const insist = "If it does belong there, say so (--axes stated).";
      if (slip === "swap")
        throw new InputError(`${far}: latitude and longitude seem to be swapped. ${SWAP_CURE} ${insist}`);
      if (slip)
        throw new InputError(
          `${far}: a minus sign seems to be missing or extra. West and south are negative. ${insist}`,
        );
      context.note("", `${far}. Check its coordinates and their system.`);
    }
  }

  const compact = sample.filter((each) => apartDeg(each, middle) < NEAR_DEG).length > sample.length / 2;
  return (position: LatLon, where: string): LatLon => {
    if (!compact || apartDeg(position, middle) <= FAR_DEG) return position;
    const slip = confirmed ? undefined : detectSlip(position, middle);
    const cause =
      slip === "swap"
        ? "latitude and longitude seem to be swapped"
        : "a minus sign seems to be missing or extra";
    if (slip) throw new InputError(`It lies ${distance(position, middle)} from the others: ${cause}.`);
    context.note(where, "Lies far from the others. Check its coordinates.");
    return position;
  };
}
