import { uniformStream } from "../src/sim/base/random.ts";
import type { Boundary } from "../src/sim/geo/boundary.ts";
import { metresPerDegree } from "../src/sim/geo/geodesy.ts";
import { parsePlan } from "../src/sim/plan/plan.ts";
import type { Site } from "../src/sim/plan/site.ts";

/** Nodes in 36 fields of 500 m by 500 m, on hills like the Palouse's, with terrain every 10 m. */
export function hillFarm(nodeCount: number): Site {
  const { eastM, northM } = metresPerDegree(46);
  const at = (x: number, y: number) => ({ lat: 46 + y / northM, lon: -117 + x / eastM });
  const random = uniformStream(1, "placement benchmark");
  const fields = Array.from({ length: 36 }, (_, i) => {
    const [x, y] = [520 * (i % 6), 520 * Math.floor(i / 6)];
    const corners = [at(x, y), at(x + 500, y), at(x + 500, y + 500), at(x, y + 500), at(x, y)];
    const boundary: Boundary = { type: "Polygon", coordinates: [corners.map(({ lon, lat }) => [lon, lat])] };
    return { name: `F${i + 1}`, boundary };
  });
  const nodes = Array.from({ length: nodeCount }, (_, i) => ({
    name: `N${i + 1}`,
    ...at(3100 * random(), 3100 * random()),
  }));
  const cells = 331;
  const elevationsM = Float32Array.from({ length: cells * cells }, (_, i) => {
    const [x, y] = [10 * (i % cells), 10 * Math.floor(i / cells)];
    return 780 + 12 * Math.sin(x / 170) * Math.cos(y / 210) + 5 * Math.sin((x + 2 * y) / 130);
  });
  const { lat, lon } = at(-100, -100);
  const grid = {
    originX: lon,
    originY: lat,
    stepX: 10 / eastM,
    stepY: 10 / northM,
    width: cells,
    height: cells,
  };
  const terrain = [{ id: "hills", name: "hills", crs: "+proj=longlat +datum=WGS84", ...grid, elevationsM }];
  return { plan: parsePlan({ format: 1, fields, nodes }), terrain };
}
