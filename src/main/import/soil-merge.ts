import { InputError } from "../../sim/base/errors.ts";
import { apartM, type LatLon } from "../../sim/geo/geodesy.ts";
import type { Soil } from "../../sim/plan/plan.ts";
import type { ImportContext } from "./importer.ts";
import { fileStem } from "./items.ts";
import { indexByPlace, isPoint, nameKey, SAME_ITEM_M, SAME_SPOT_M, type Match } from "./match.ts";
import { incoming, merge } from "./merge.ts";
import { mapRows } from "./rows.ts";
import { findTexture, hasTexture } from "./soil-columns.ts";
import { completeProfile, overlayHorizons } from "./soil-layers.ts";
import type { Profile } from "./soil-profiles.ts";

const locationOf = ({ place }: Profile) => (place && isPoint(place) ? place : undefined);
const soilNameOf = ({ name, field }: Profile) =>
  /^\d+(?:\.0+)?$/.test(name ?? "") ? `Soil ${name!.split(".")[0]}` : (name ?? field);

/** Whether a stored soil has a profile's name, apart from what an earlier import added to tell namesakes apart. */
function isNamesake(soil: Soil, name: string | undefined): boolean {
  const stems = [soil.name, soil.name.replace(/ \(.*\)(?: \d+)?$/, ""), soil.name.replace(/ \d+$/, "")];
  return name === undefined || stems.some((stem) => nameKey(stem) === nameKey(name));
}

/**
 * The stored soil that each profile describes again. Where both were sampled at a position, that decides: pit 1
 * of one file is not pit 1 of another, 600 m away. Otherwise the name does.
 */
function findSampledBefore(profiles: Profile[], soils: readonly Soil[], lone?: string): (Soil | undefined)[] {
  const free = new Set(soils);
  const near = indexByPlace(
    soils.filter(({ location }) => location),
    ({ location }) => location!,
  );
  const byName = Map.groupBy(soils, ({ name }) => nameKey(name));
  const nearest = (spot: LatLon | undefined, withinM: number, test: (soil: Soil) => boolean) =>
    (spot ? near(spot, withinM) : [])
      .filter((soil) => free.has(soil) && apartM(spot!, soil.location!) <= withinM && test(soil))
      .sort((a, b) => apartM(spot!, a.location!) - apartM(spot!, b.location!))[0];
  // An earlier import numbered repeated names in the order of their rows.
  const numbers = new Map(
    [...Map.groupBy(profiles, soilNameOf).values()].flatMap((same) =>
      same.map((each, at) => [each, at + 1] as const),
    ),
  );
  const passes: ((profile: Profile, name?: string) => Soil | undefined)[] = [
    (profile, name) =>
      name === undefined
        ? undefined
        : nearest(locationOf(profile), SAME_ITEM_M, (soil) => isNamesake(soil, name)),
    (profile, name = lone) => {
      const number = numbers.get(profile)!;
      const wanted = number > 1 ? `${name} ${number}` : name;
      const alike = (wanted === undefined ? [] : (byName.get(nameKey(wanted)) ?? [])).filter(
        (soil) =>
          free.has(soil) &&
          !(soil.location && locationOf(profile)) &&
          !(soil.sampledField && profile.field && nameKey(soil.sampledField) !== nameKey(profile.field)),
      );
      return alike.find((soil) => soil.name === wanted) ?? alike[0];
    },
    (profile) => nearest(locationOf(profile), SAME_SPOT_M, () => true),
  ];
  const found: (Soil | undefined)[] = profiles.map(() => undefined);
  for (const pass of soils.length > 0 ? passes : [])
    for (const [at, profile] of profiles.entries()) {
      found[at] ??= pass(profile, soilNameOf(profile));
      free.delete(found[at]!);
    }
  return found;
}

/** Adds profiles as soils, or merges them by depth and by value into the soils that they describe again. */
export function mergeProfiles(
  profiles: Profile[],
  origin: Soil["origin"],
  whyUntextured: string,
  context: ImportContext,
) {
  const stem = fileStem(context.file.name).slice(0, 100).trim() || "Soil";
  const earlier = findSampledBefore(profiles, context.plan.soils, profiles.length === 1 ? stem : undefined);
  const pairs = profiles.map((profile, at) => {
    const soil = earlier[at];
    const overlay = soil && overlayHorizons(soil, profile.horizons);
    const onlyAdds = overlay?.adds && !overlay.replaces;
    // Unless the user asks to update, another sample beside an earlier one is its own soil where they disagree.
    if (!overlay || !(context.update || onlyAdds || isNamesake(soil, soilNameOf(profile))))
      return { profile };
    // A soil with no position may be any pit of that number, unless its values say that it is this one.
    const inPlace = !locationOf(profile) || soil.location !== null || !(overlay.adds || overlay.replaces);
    return { profile, soil, overlay, match: { name: soil.name, inPlace } satisfies Match };
  });
  const again = pairs.filter(({ match }) => match?.inPlace);
  const onlyAdds =
    again.some(({ overlay }) => overlay!.adds) && !again.some(({ overlay }) => overlay!.replaces);
  const update = context.update ?? (onlyAdds || undefined);

  const chosen = findTexture(context.options.choices?.texture ?? "");
  const taken = new Set(context.plan.soils.map(({ name }) => name));
  const all = pairs.map(({ profile, soil, overlay, match }) => {
    const merges = match && update !== false && (context.update || match.inPlace);
    const horizons = merges ? overlay.horizons : profile.horizons;
    const assumed = (merges && overlay.assumed) || (findTexture(profile.name ?? "") ?? chosen);
    const isTextured = assumed !== undefined || horizons.some(hasTexture);
    const kept = merges ? soil : undefined;
    return {
      where: profile.where,
      profile,
      horizons,
      assumed,
      isTextured,
      kept,
      match: merges || !update ? match : undefined,
    };
  });
  if (all.length > 0 && !all.some(({ isTextured }) => isTextured))
    throw new InputError(
      `It gives ${whyUntextured} and no texture class. Add them, or choose a texture for what is missing (--texture "silt loam").`,
    );
  const addsToOthers = all.some(({ kept }) => kept);

  const made = mapRows(all, context, ({ where, profile, horizons, assumed, isTextured, kept, match }) => {
    if (!isTextured && !addsToOthers)
      throw new InputError("It needs both sand and clay, or a texture class (--texture).");
    if (!isTextured) {
      context.note(where, "Skipped: a new profile with no texture. To add it, choose one (--texture).");
      return null;
    }
    const name = soilNameOf(profile);
    const isOtherPit = !match && name !== undefined && taken.has(name);
    if (isOtherPit)
      context.note(where, `The plan has another soil of that name; this one has "(${stem})" added.`);
    const item = incoming("soils", where, isOtherPit ? `${name} (${stem})` : name, {
      layers: completeProfile(horizons, assumed, context),
      origin: kept?.origin === "sample" ? "sample" : origin,
      source: [...new Set([...(kept?.source?.split("; ") ?? []), context.file.name])].join("; ").slice(-2000),
      location: kept?.location ?? locationOf(profile),
      sampledField: profile.field?.slice(0, 200),
    });
    return { profile, item, match };
  });
  const merged = merge(
    "soils",
    made.map(({ item }) => item),
    `${stem} `,
    { ...context, update },
    made.map(({ match }) => match),
  );
  return { ...merged, profiles: made.map(({ profile }) => profile) };
}
