import { InputError } from "../../../sim/base/errors.ts";
import type { Dataset } from "../../formats/reader.ts";
import type { Converted, ImportContext, Importer } from "../importer.ts";

const TYPES = ["soilMap", "soilRaster", "unusedSoilRaster", "soilPoint"];

export const importer: Importer = {
  kind: "soil-survey",
  broaderKind: "soil",
  label: "Soil survey",
  order: 28,
  claims: (part) => (TYPES.includes(part.type) ? 2 : 0),

  async convert(part, context) {
    const { zonesOfMap, zonesOfPoints, zonesOfRasters } = await import("../soil-survey/zones.ts");
    if (part.type === "soilMap") return zonesOfMap(part, context);
    if (part.type === "soilPoint") {
      const summary = `the soil at ${part.position.lat}, ${part.position.lon}`;
      return convertTogether(part, summary, context, zonesOfPoints);
    }
    if (part.type !== "soilRaster") {
      if (context.peers.some((peer) => peer.part.type !== part.type))
        return { summary: "not used", changes: [] };
      throw new InputError(
        "It is not terrain, nor a soil's mean texture, density or water, so a plan cannot use it.",
      );
    }
    const twin = context.peers.find(
      ({ part: other }) =>
        other.type === part.type &&
        other.property === part.property &&
        other.topCm === part.topCm &&
        other.bottomCm === part.bottomCm,
    )!;
    if (twin.part !== part)
      throw new InputError(
        `It holds the same property and depth as ${twin.fileName}. Correct one of them, or leave it out.`,
      );
    return convertTogether(part, part.summary, context, zonesOfRasters);
  },
};

/** The files of one type describe the soils together, so the first of them brings the zones. */
async function convertTogether<Part extends Dataset<"soilRaster" | "soilPoint">>(
  part: Part,
  summary: string,
  context: ImportContext,
  toZones: (parts: Part[], context: ImportContext) => Converted | Promise<Converted>,
): Promise<Converted> {
  const parts = context.peers
    .map((peer) => peer.part)
    .filter((other): other is Part => other.type === part.type);
  if (part !== parts[0]) return { summary, changes: [] };
  const zones = await toZones(parts, context);
  return {
    ...zones,
    summary: `${summary}; ${parts.length > 1 ? `from all ${parts.length} files, ` : ""}${zones.summary}`,
  };
}
