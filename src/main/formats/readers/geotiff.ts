import { ByteFile } from "../byte-file.ts";
import { readImages } from "../geotiff/auxiliary.ts";
import { elevationSource, hasColours, isPlainGrey } from "../geotiff/elevations.ts";
import { georeference } from "../geotiff/georeference.ts";
import { isTiff } from "../geotiff/tiff.ts";
import { readTerrain, terrainDataset } from "../raster/terrain.ts";
import type { Reader } from "../reader.ts";
import { readSoilRaster } from "../soil-survey/soil-raster.ts";

export const reader: Reader = {
  formatName: "GeoTIFF",
  recognises: (_fileName, head) => (isTiff(head) ? 2 : 0),
  async read(file, context) {
    using bytes = new ByteFile(file.path);
    const images = await readImages(file, bytes, context.siblings);
    const soil = hasColours(images[0]) ? undefined : await readSoilRaster(file, images, context);
    if (soil) return soil;
    const place = await georeference(file, images[0], context);
    const eitherKind = !hasColours(images[0]) && isPlainGrey(images[0]);
    if (hasColours(images[0]) || (eitherKind && context.kind !== "terrain")) {
      const { readOrthophoto } = await import("../geotiff/orthophoto.ts");
      return [{ ...(await readOrthophoto(file.name, images, place, context)), eitherKind }];
    }
    const terrain = await readTerrain(file.name, elevationSource(images, place, context.progress), context);
    return [{ ...terrainDataset(terrain, context.scratchDir), eitherKind }];
  },
};
