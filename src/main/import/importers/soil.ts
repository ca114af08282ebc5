import type { Boundary } from "../../../sim/geo/boundary.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { ask } from "../../formats/choices.ts";
import { boundaryReader } from "../boundaries.ts";
import { Columns } from "../columns.ts";
import { recogniseColumns } from "../headings.ts";
import type { ColumnSpec, Converted, ImportContext, Importer, Records } from "../importer.ts";
import { isCalled } from "../items.ts";
import { AXES } from "../placement.ts";
import { hasPositions, locator, POSITION_COLUMNS } from "../positions.ts";
import { looseName } from "../quantities.ts";
import { LAYER_COLUMNS, TEXTURE } from "../soil-columns.ts";
import { mergeProfiles } from "../soil-merge.ts";
import { PROFILE_COLUMNS, readProfiles, type Profile } from "../soil-profiles.ts";
import { addZones } from "../soil-zones.ts";
import { named, pointName, soilName } from "../usual-columns.ts";

const name: ColumnSpec = {
  ...pointName,
  names: [
    ...named(
      "profile, profile id, profile name, pedon, pedon id, pit, core, profil, upedonid, peiid, pedon key",
    ),
    ...soilName.names,
    ...pointName.names,
    ...named("musym, cokey"),
  ],
};
const horizon: ColumnSpec = {
  key: "horizon",
  label: "Horizon",
  names: named("horizon, horizons, hzname, hzn desgn, horizont"),
};
const COLUMNS = [name, ...POSITION_COLUMNS, ...PROFILE_COLUMNS, ...LAYER_COLUMNS];
const SOIL_MAP = /^(?:soils?|ssurgo)$/;
const SURVEY_HEADING = /^mu(?:key|sym|name)$/i;
const USE_FIRST_SOIL: PlanChange = { kind: "set", part: "defaultSoil", value: "first" };

export const importer: Importer = {
  kind: "soil",
  label: "Soils",
  order: 30,
  columns: COLUMNS,
  choices: [TEXTURE, AXES],

  claims(part, fileName) {
    if (part.type !== "records") return 0;
    const found = recogniseColumns(part.headings, [...COLUMNS, horizon]);
    const textured = ["sand", "clay", "texture"].some((key) => found.has(key));
    const namesUnits = part.headings.some((heading) => SURVEY_HEADING.test(heading));
    if (!part.statedKind && part.shape === "areas" && namesUnits && isCalled(part, fileName, SOIL_MAP))
      return 3;
    if (part.statedKind || !(textured || found.has("bulkDensity"))) return 1;
    const bottom = part.headings[found.get("bottom")?.index ?? -1] ?? "";
    if (found.has("horizon") || found.has("top") || /bottom|lower/i.test(bottom)) return 4;
    if (part.shape === "areas") return isCalled(part, fileName, SOIL_MAP) ? 3 : 1;
    return textured &&
      (!hasPositions(part) || !found.has("name") || isLayered(part, found.get("name")!.index))
      ? 4
      : 1;
  },

  async convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    if (records.shape === "areas") columns.release(...POSITION_COLUMNS.map(({ key }) => key));
    const placeOf =
      records.shape === "areas" ? boundaryReader(records, context) : await locator(records, columns, context);
    const profiles = readProfiles(records.rows, columns, (row) => placeOf?.(row) ?? undefined, context);
    const lacking = `no ${["sand", "clay"].filter((key) => !columns.has(key)).join(" or ") || "sand"} content`;
    if (records.shape === "areas") return convertMap(profiles, records, lacking, context);

    const merged = mergeProfiles(profiles, "sample", lacking, context);
    const everywhere = appliesEverywhere(merged.profiles, context);
    return {
      summary: merged.summary,
      changes: [...merged.changes, ...(everywhere ? [USE_FIRST_SOIL] : [])],
      places: profiles.flatMap(({ place }) => place ?? []),
      finish(plan) {
        if (!everywhere) noteUnused(merged.profiles, merged.names, plan, context);
        return [];
      },
    };
  },
};

/** A soil map: one soil for each unit, and a zone for each polygon. */
function convertMap(
  profiles: Profile[],
  records: Records,
  lacking: string,
  context: ImportContext,
): Converted {
  const isSurvey =
    records.headings.some((heading) => SURVEY_HEADING.test(heading)) ||
    !profiles.some(({ horizons }) => horizons.some(({ facts }) => facts.clayPct !== undefined));
  const origin = isSurvey ? "survey" : "sample";
  const unitOf = ({ name: unit, horizons }: Profile) =>
    JSON.stringify([unit, horizons.map(({ facts, texture, bottomM }) => [facts, texture, bottomM])]);
  const units = new Map([...Map.groupBy(profiles, unitOf).values()].map((same) => [same[0], same]));
  const soils = mergeProfiles([...units.keys()], origin, lacking, context);
  const polygons = soils.profiles.flatMap((unit, at) =>
    units
      .get(unit)!
      .map(({ where, place }) => ({ where, soil: soils.names[at], boundary: place as Boundary })),
  );
  const zones = addZones(polygons, origin, context);
  return {
    summary: `${soils.summary} in ${zones.summary}`,
    changes: [...soils.changes, ...zones.changes],
    places: polygons.map(({ boundary }) => boundary),
  };
}

/** A plan's first and only soil, if it names no place, may be meant for the whole farm. Scripts rely on that. */
function appliesEverywhere([profile, ...others]: Profile[], context: ImportContext): boolean {
  const { soils, fields } = context.plan;
  const namesPlace =
    profile.place ??
    profile.field ??
    fields.find((field) => looseName(field.name) === looseName(profile.name));
  if (soils.length > 0 || others.length > 0 || namesPlace) return false;
  const answer = ask(context, {
    key: "use",
    label: "Use it for",
    options: [
      { value: "chosen", label: "The places that I choose later" },
      { value: "all", label: "Every place that has no soil" },
    ],
    assumed: context.file.local ? "all" : "chosen",
  });
  return answer === "all";
}

function noteUnused(profiles: Profile[], names: string[], plan: Plan, context: ImportContext): void {
  const used = new Set([...plan.fields, ...plan.zones, ...plan.nodes].map(({ soil }) => soil));
  if (!names.some((each) => used.has(each)))
    context.note(
      "",
      "No field of the plan is named by these soils or lies on them. Fields and nodes that you import later take them where they do.",
    );
  const fieldNames = new Set(plan.fields.map((field) => looseName(field.name)));
  for (const { field, place, where } of profiles)
    if (field && !place && !fieldNames.has(looseName(field)))
      context.note(where, `The plan has no field named "${field}".`);
}

/** Whether most names stand on several rows, as the layers of a profile do. */
function isLayered({ rows }: Records, nameAt: number): boolean {
  return rows.length > 1 && new Set(rows.map(({ cells }) => cells[nameAt])).size <= rows.length / 2;
}
