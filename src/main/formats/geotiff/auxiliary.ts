import { InputError } from "../../../sim/base/errors.ts";
import type { ByteFile } from "../byte-file.ts";
import { findCompanion } from "../companions.ts";
import type { InputFile } from "../reader.ts";
import { childrenNamed, readXml, textOf } from "../xml.ts";
import { tiffImages, type TiffImage } from "./tiff.ts";

/** A TIFF's images, with what GDAL, QGIS or ArcGIS saved about the first in an `.aux.xml` beside it. */
export async function readImages(
  file: InputFile,
  bytes: ByteFile,
  siblings: InputFile[],
): Promise<TiffImage[]> {
  const [image, ...others] = await tiffImages(bytes);
  const side = await findCompanion(file, siblings, (name) => `${name}.aux.xml`);
  if (!side) return [image, ...others];
  const { root } = await readXml(side, []).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `Its side file ${side.name} is damaged, and may hold its scale or place. Export both again, or remove that one.`,
    );
  });
  const band = childrenNamed(root, "PAMRasterBand").find(({ attributes }) => attributes.band === "1");
  const auxiliary = {
    crs: textOf(root, "SRS"),
    geoTransform: textOf(root, "GeoTransform")?.split(",", 6).map(Number),
    NODATA: textOf(band, "NoDataValue"),
    SCALE: textOf(band, "Scale"),
    OFFSET: textOf(band, "Offset"),
    UNITTYPE: textOf(band, "UnitType"),
    DESCRIPTION: textOf(band, "Description"),
  };
  return [{ ...image, auxiliary }, ...others];
}
