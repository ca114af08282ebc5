import type { Exporter } from "../exporter.ts";
import { writeKml } from "../layers/kml.ts";
import { exportLayers } from "../layers/layers.ts";

export const exporter: Exporter = {
  label: "Google Earth (KML)",
  description: "Nodes coloured by status, with gateways and fields",
  order: 60,
  render: async (context) => writeKml(context.site.plan.name, exportLayers(context).all, context.units),
};
