import { InputError } from "../../../sim/base/errors.ts";
import { quantile } from "../../../sim/base/statistics.ts";
import { ask } from "../choices.ts";
import { baseName } from "../companions.ts";
import type { Note, ReadContext } from "../reader.ts";

const TERRAIN =
  /\b(?:dem|dtm|dsm|dgm|mnt|mde|mdt|elev\w*|heights?|altitude|terrain|topo\w*|lidar|srtm\w*|ground)\b/;
/** What farms and surveys map besides heights. */
const OTHER_SUBJECT =
  /\b(?:clay|sand|silt|bdod|bulk ?density|ec|eca|em 38|veris|conductivity|resistivity|salinity|ph|phh 2 o|soc|ocd|ocs|cec|cfvo|nitrogen|organic|wv|moisture|vwc|ndvi|ndre|yield|slope|aspect|twi|rainfall|precipitation|temperature)\b/;

/** A file's name without its extension, as lower-case words and numbers with one space between them. */
export const wordsOfName = (fileName: string) =>
  splitWords(baseName(fileName).replace(/\.[a-z]\w{1,4}$/i, ""));

export function splitWords(text: string): string {
  const spaced = text.slice(0, 200).replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, "$1 $2");
  return (spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).join(" ");
}

export const namesTerrain = (words: string) => TERRAIN.test(words);

/** The word that says a raster holds something other than heights. "Sand Creek DEM" has none. */
export const otherSubjectIn = (words: string) =>
  namesTerrain(words) ? undefined : OTHER_SUBJECT.exec(words)?.[0];

/** The usual rise per metre between neighbouring cells, above which no landscape is. */
const MAX_USUAL_SLOPE = 1.5;

/** Refuses a raster for a reason, or only notes that if the user has said that it is terrain. */
function doubt(reason: string, { kind, questions }: Pick<ReadContext, "kind" | "questions">): Note[] {
  if (kind === "terrain" || questions?.answers.property === "terrain")
    return [{ where: "", text: `${reason} Check that it is terrain.` }];
  // The list lets the user overrule this in the preview.
  ask(
    { questions },
    {
      key: "property",
      label: "It holds",
      options: [
        { value: "none", label: "Something else" },
        { value: "terrain", label: "Heights of the ground" },
      ],
      assumed: "none",
    },
  );
  throw new InputError(
    `${reason} It was not taken for terrain. If it does hold heights, say so (--as terrain).`,
  );
}

/** Checks a raster's name, description and unit for signs that it holds something other than heights. */
export function doubtSubject(
  fileName: string,
  { otherUnit, description = "" }: { otherUnit?: string; description?: string },
  context: Pick<ReadContext, "kind" | "questions">,
): Note[] {
  if (otherUnit) return doubt(`Its values are in "${otherUnit}", which is not a unit of height.`, context);
  const subject =
    otherSubjectIn(splitWords(description)) ??
    otherSubjectIn(`${wordsOfName(fileName)} ${splitWords(description)}`);
  return subject ? doubt(`It is called "${subject}", which is not a height.`, context) : [];
}

export function doubtSlopes(
  heightsM: Float32Array,
  width: number,
  cellM: number,
  context: Pick<ReadContext, "kind" | "questions">,
): Note[] {
  const risesM = [];
  for (let at = 0, step = Math.ceil(heightsM.length / 10_000); at + width < heightsM.length; at += step) {
    const riseM = Math.hypot(heightsM[at + 1] - heightsM[at], heightsM[at + width] - heightsM[at]);
    if (!Number.isNaN(riseM)) risesM.push(riseM);
  }
  const isRough = risesM.length >= 100 && quantile(risesM, 0.5) > MAX_USUAL_SLOPE * cellM;
  return isRough ? doubt("As heights, its values would make cliffs nearly everywhere.", context) : [];
}
