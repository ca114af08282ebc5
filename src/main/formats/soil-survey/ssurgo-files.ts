/** The folders of a Web Soil Survey download. */
export const SSURGO_FOLDER = /^(?:spatial|tabular)$/i;

const MAP = /^((?:.*\/)?)spatial\/soilmu_a_[^/]*\.shp$/i;
const REST = /^(?:(?:spatial|tabular|thematic)\/|readme\.txt$|soil_?(?:metadata|db)_)/i;

/** Among files that include unzipped soil surveys, tells those that their maps speak for: a hundred tables each. */
export function findSurveyParts(names: string[]): (name: string) => boolean {
  const roots = names.flatMap((name) => MAP.exec(name)?.[1] ?? []);
  return (name) =>
    !MAP.test(name) && roots.some((root) => name.startsWith(root) && REST.test(name.slice(root.length)));
}
