import type { Exporter } from "../exporter.ts";
import { exportLayers } from "../layers/layers.ts";

export const exporter: Exporter = {
  label: "Field pack (GeoPackage)",
  description: "Every layer, with forms to fill in on a phone with QField, or in QGIS",
  order: 70,
  async render(context) {
    const { writeGeoPackage } = await import("../layers/geopackage.ts");
    return writeGeoPackage(exportLayers(context, { pack: true }).all);
  },
};
