import { z } from "zod";
import { InputError } from "../../../sim/base/errors.ts";
import { position } from "../../../sim/plan/schema/values.ts";
import { validate } from "../../../sim/plan/validate.ts";
import { blamingTheFile } from "../byte-file.ts";
import { MB, readBytes } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { SOILGRIDS_CREDIT, SOILGRIDS_PROPERTIES } from "../soil-survey/soilgrids.ts";
import type { Horizon } from "../soil-survey/survey.ts";
import { decodeText, headText } from "../text.ts";

const depth = z.object({
  range: z.object({ top_depth: z.number(), bottom_depth: z.number() }),
  values: z.record(z.string(), z.number().nullable()),
});
const layer = z.object({
  name: z.string(),
  unit_measure: z.object({ d_factor: z.number().positive() }),
  depths: z.array(depth),
});
const answer = z.object({
  geometry: z.object({ coordinates: z.tuple([position.lon, position.lat], z.number()) }),
  properties: z.object({ layers: z.array(layer) }),
});

/** What SoilGrids' REST service answers for one place: a GeoJSON feature with a layer for each property. */
export const reader: Reader = {
  formatName: "SoilGrids answers",
  recognises(_fileName, head) {
    const text = headText(head);
    return /^\s*\{/.test(text) && /"layers"\s*:/.test(text) && /"d_factor"\s*:/.test(text) ? 3 : 0;
  },

  async read(file, context) {
    const { text } = decodeText(await readBytes(file, MB), context.encoding);
    const { geometry, properties } = validate(
      answer,
      await blamingTheFile(() => JSON.parse(text)),
      "The answer",
    );
    const horizons = new Map<number, Horizon>();
    for (const { name, unit_measure, depths } of properties.layers) {
      const property = SOILGRIDS_PROPERTIES.find((each) => each.name === name.toLowerCase());
      for (const { range, values } of depths) {
        const stored = values.mean ?? values["Q0.5"];
        if (!property || stored == null) continue;
        const value = stored / unit_measure.d_factor;
        if (value < 0 || value > property.max)
          throw new InputError(
            `Its ${name} at ${range.top_depth} cm is ${value} ${property.unit}, which no soil has.`,
          );
        const horizon = horizons.get(range.top_depth) ?? {
          topCm: range.top_depth,
          bottomCm: range.bottom_depth,
        };
        horizons.set(range.top_depth, { ...horizon, [property.key]: value });
      }
    }
    const [lon, lat] = geometry.coordinates;
    return [
      {
        type: "soilPoint",
        notes: [],
        position: { lat, lon },
        horizons: [...horizons.values()],
        source: SOILGRIDS_CREDIT,
      },
    ];
  },
};
