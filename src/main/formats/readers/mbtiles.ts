import type { Reader } from "../reader.ts";
import { checkIsPicture } from "../tiles/coded-heights.ts";

export const reader: Reader = {
  formatName: "MBTiles",
  recognises(fileName, head) {
    const start = Buffer.from(head).toString("latin1");
    if (!start.startsWith("SQLite format 3\0")) return 0;
    return /\.mbtiles$/i.test(fileName) || (start.includes("tile_column") && !start.includes("gpkg_"))
      ? 2
      : 0;
  },
  async read(file, context) {
    const { readMbtiles } = await import("../tiles/mbtiles.ts");
    const dataset = await readMbtiles(file, context);
    if (context.kind !== "basemap") await checkIsPicture(dataset.staged);
    return [dataset];
  },
};
