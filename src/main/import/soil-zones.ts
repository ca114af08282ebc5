import { counted, listed } from "../../sim/base/words.ts";
import { boundsOf, contains, type Boundary } from "../../sim/geo/boundary.ts";
import { boundaryFault } from "../../sim/geo/crossing.ts";
import { Outlines } from "../../sim/geo/outlines.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Field, Plan, Soil, Zone } from "../../sim/plan/plan.ts";
import type { ImportContext } from "./importer.ts";
import { gridOver, indexByPlace } from "./match.ts";
import { incoming, merge } from "./merge.ts";
import type { Samples } from "./soil-attach.ts";

function surveyZones({ soils, zones }: Plan): Zone[] {
  const surveyed = new Set(soils.filter(({ origin }) => origin === "survey").map(({ name }) => name));
  return zones.filter(({ soil }) => surveyed.has(soil!));
}

/** Adds zones before those of a survey. Where zones overlap, the first wins. */
function insertAboveSurvey(plan: Plan, zones: Zone[]): PlanChange {
  const first = plan.zones.indexOf(surveyZones(plan)[0]);
  const start = first < 0 ? plan.zones.length : first;
  return {
    kind: "splice",
    list: "zones",
    names: [],
    insert: zones.map((item, at) => ({ index: start + at, item })),
  };
}

/** The polygons of a soil map as zones. A field with no soil takes the unit that covers most of it. */
export function addZones(
  units: { where: string; soil: string; boundary: Boundary }[],
  origin: Soil["origin"],
  context: ImportContext,
) {
  const { plan } = context;
  const items = units.map(({ where, soil, boundary }) => incoming("zones", where, soil, { soil, boundary }));
  // Many polygons share a unit's name, which is nothing to remark on.
  const merged = merge("zones", items, "Zone ", { ...context, note: () => {} });
  const changes = merged.changes.map((change) =>
    change.kind === "add" && origin === "sample" ? insertAboveSurvey(plan, change.items as Zone[]) : change,
  );

  const outlines = new Outlines(units);
  const near = indexByPlace(units, ({ boundary }) => boundary);
  const fields = plan.fields.flatMap(({ name, soil, boundary }) => {
    if (soil !== null || near(boundary).length === 0) return [];
    const found = gridOver(boundsOf([{ boundary }])!).flatMap((point) =>
      contains(boundary, point) ? (outlines.at(point)?.soil ?? []) : [],
    );
    const [largest] = [...Map.groupBy(found, (each) => each).values()].sort((a, b) => b.length - a.length);
    return largest ? [{ name, soil: largest[0] }] : [];
  });
  if (fields.length > 0)
    context.note(
      "",
      `Outside the zones, ${counted(fields.length, "field has", "fields have")} the soil of the largest zone in it: ${listed(fields.map(({ name }) => name))}.`,
    );
  return {
    summary: merged.summary,
    changes: [...changes, { kind: "updateEach", list: "fields", items: fields } satisfies PlanChange],
  };
}

/**
 * Makes samples outrank a survey, by zones that lie over the survey's. A sample with a position stands for its
 * map unit within its field, and one that only names a field stands for all of that field.
 */
export async function coverSurveyZones(
  plan: Plan,
  samples: Samples,
  context: ImportContext,
): Promise<PlanChange[]> {
  const surveyed = surveyZones(plan);
  if (surveyed.length === 0) return [];
  const { overlapOf } = await import("../../sim/geo/overlap.ts");
  const near = indexByPlace(surveyed, ({ boundary }) => boundary);
  const stored = new Set<Field | Zone>([...context.plan.fields, ...context.plan.zones]);
  const oldFields = new Set(context.plan.fields.map(({ name }) => name));
  const soils = new Map(plan.soils.map((soil) => [soil.name, soil]));

  const covers = plan.fields.flatMap((field): Zone[] => {
    const zones = near(field.boundary);
    const cover = (suffix: string, found: Soil[], under: Zone[], outline: () => Boundary | null) => {
      const isDue =
        samples.areFresh(found) || !oldFields.has(field.name) || under.some((zone) => !stored.has(zone));
      const boundary = found.length > 0 && isDue ? outline() : null;
      const name = `${field.name.slice(0, 90)}, ${suffix.slice(0, 100)}`;
      return boundary && !boundaryFault(boundary)
        ? [{ name, soil: samples.wettest(found).name, boundary }]
        : [];
    };
    const inside = samples.inside(field.boundary);
    const own = soils.get(field.soil!);
    const whole = [...samples.naming(field), ...(own?.origin === "sample" ? [own] : [])].filter(
      ({ location }) => !location,
    );
    return [
      ...zones.flatMap((zone) => {
        const found = inside.filter(({ location }) => contains(zone.boundary, location!));
        return cover(`sampled in ${zone.name}`, found, [zone], () =>
          overlapOf(zone.boundary, field.boundary),
        );
      }),
      ...cover("sampled", whole, zones, () =>
        zones.some((zone) => overlapOf(zone.boundary, field.boundary)) ? field.boundary : null,
      ),
    ];
  });
  if (covers.length === 0) return [];

  const distinct = [...new Map(covers.map((zone) => [zone.name, zone])).values()];
  context.note(
    "",
    `The farm's samples outrank the soil survey, in ${counted(distinct.length, "zone")} laid over it: ${listed(
      distinct.map(({ name }) => `"${name}"`),
      3,
    )}.`,
  );
  const present = new Set(plan.zones.map(({ name }) => name));
  return [
    { kind: "updateEach", list: "zones", items: distinct.filter(({ name }) => present.has(name)) },
    insertAboveSurvey(
      plan,
      distinct.filter(({ name }) => !present.has(name)),
    ),
  ];
}
