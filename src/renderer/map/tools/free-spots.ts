import Flatbush from "flatbush";
import { metresPerDegree, type LatLon } from "../../../sim/geo/geodesy.ts";

/** The points that have no node within `apartM`, east or north. */
export function freeSpots(points: LatLon[], nodes: readonly LatLon[], apartM: number): LatLon[] {
  if (nodes.length === 0) return points;
  const index = new Flatbush(nodes.length);
  for (const { lat, lon } of nodes) index.add(lon, lat);
  index.finish();
  return points.filter(({ lat, lon }) => {
    const { eastM, northM } = metresPerDegree(lat);
    const [dLon, dLat] = [apartM / eastM, apartM / northM];
    return index.search(lon - dLon, lat - dLat, lon + dLon, lat + dLat).length === 0;
  });
}
