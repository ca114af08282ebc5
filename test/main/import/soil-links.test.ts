import { expect, it } from "vitest";
import { collection, importing, square } from "../../support/importing.ts";

it.each([
  ["Palouse", "palouse", "Palouse"],
  ["Naff silt loam", "Naff silt loam", "Naff silt loam"],
  ["3", "3", "Soil 3"],
])(
  "links the soil %s to the field and the node that name it, in either order",
  async (profile, wanted, name) => {
    const soils = { "lab.csv": `profile,sand,clay\n${profile},10,45\nOther,80,5\n` };
    const places = {
      "fields.geojson": collection([square(), { name: "North", soil: wanted }]),
      "nodes.csv": `name,lat,lon,soil\nA,46.79,-117.09,${wanted}\n`,
    };
    for (const [first, second] of [
      [soils, places],
      [places, soils],
    ]) {
      const { plan, error } = await importing(second, { into: (await importing(first)).plan });
      expect(error).toBeFalsy();
      expect([plan.fields[0].soil, plan.nodes[0].soil]).toEqual([name, name]);
      expect(plan.soils.find((soil) => soil.name === name).layers[0].clayPct).toBe(45);
      expect(plan.nodes[0].awaitedSoil).toBeFalsy();
    }
  },
);
