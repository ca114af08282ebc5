import type { Exporter } from "../exporter.ts";
import { writeKml } from "../layers/kml.ts";
import { exportLayers } from "../layers/layers.ts";

export const exporter: Exporter = {
  label: "Google Earth (KMZ)",
  description: "The same, with the coverage laid over the ground",
  order: 62,
  async render(context) {
    const [{ zipSync }, { coverageOverlay }] = await Promise.all([
      import("fflate"),
      import("../layers/overlay.ts"),
    ]);
    const { site, units, progress } = context;
    const { all, problems } = exportLayers({
      ...context,
      progress: (fraction, text) => progress(0.3 * fraction, text),
    });
    const overlay = coverageOverlay(site, problems, units, (fraction, text) =>
      progress(0.3 + 0.7 * fraction, text),
    );
    if (!overlay)
      context.warn("Exported without the coverage, which needs a gateway and a plan with no errors.");
    // Google Earth opens the first KML file in the archive.
    const kml = Buffer.from(writeKml(site.plan.name, all, units, overlay?.elements));
    return zipSync({ "doc.kml": kml, ...overlay?.files });
  },
};
