import type { Reader } from "../reader.ts";
import { checkIsPicture } from "../tiles/coded-heights.ts";

export const reader: Reader = {
  formatName: "PMTiles",
  recognises: (_fileName, head) =>
    /^PMTiles\p{Cc}/u.test(String.fromCharCode(...head.subarray(0, 8))) ? 2 : 0,
  async read(file, context) {
    const { readPmtiles } = await import("../tiles/pmtiles.ts");
    const dataset = await readPmtiles(file, context);
    if (context.kind !== "basemap") await checkIsPicture(dataset.staged);
    return [dataset];
  },
};
