import { addAsset, assetClaim } from "../assets.ts";
import type { Importer, Records } from "../importer.ts";
import { AXES } from "../placement.ts";
import { hasPositions } from "../positions.ts";
import { findPointColumns, isMachineLog, isXyzName, POINT_COLUMNS } from "../terrain/point-columns.ts";

export const importer: Importer = {
  kind: "terrain",
  label: "Terrain",
  order: 40,
  columns: POINT_COLUMNS,
  choices: [AXES],

  claims(part, fileName) {
    if (part.type === "pointCloud") return 2;
    if (part.type !== "records") return assetClaim("terrain")(part);
    // A harvest log has dates and moistures too, and must not be taken for a season.
    if (isMachineLog(part) || (isXyzName(fileName) && findPointColumns(part))) return 6;
    return hasPositions(part) || !part.shape ? 1 : 0;
  },

  async convert(part, context) {
    if (part.type === "asset") return addAsset(part.staged, context);
    const { terrainFromPoints } = await import("../terrain/from-points.ts");
    return terrainFromPoints(part.type === "pointCloud" ? part : (part as Records), context);
  },
};
