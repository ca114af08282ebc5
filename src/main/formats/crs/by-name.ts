import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { systemNames } from "./epsg.ts";

/** Short names that EPSG spells otherwise. */
const NICKNAMES: Record<string, number> = {
  bng: 27700,
  osgb: 27700,
  nztm: 2193,
  "nztm 2000": 2193,
  rd: 28992,
  "web mercator": 3857,
  "lambert 93": 2154,
  itm: 2157,
  "lv 95": 2056,
};
const UTM_ZONE = /\butm (\d{1,2}) ?(north|south|[c-hj-np-x])?\b/;
/** The northings of the military grid's band S, from 32° to 40° north. */
const BAND_S_M = [3_540_000, 4_430_000];

/** Lower-case words and numbers, without those that every name may have or lack. */
const wordsOf = (text: string): string[] =>
  (
    text
      .toLowerCase()
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/[a-z]+|\d+/g) ?? []
  )
    .map((word) => word.replace(/^0+(?=\d)/, "").replace(/^19(?=8[34]$|27$)/, ""))
    .filter((word) => !["zone", "datum"].includes(word));

/**
 * The EPSG code of a system named in words: "UTM 11N", "NAD83 / UTM zone 11N", "British National Grid". UTM with no
 * datum is on WGS 84. Undefined if no system is called so; a name that fits several is refused.
 */
export function codeByName(text: string, northing?: number): number | undefined {
  const spaced = wordsOf(text.slice(0, 200)).join(" ");
  if (Object.hasOwn(NICKNAMES, spaced)) return NICKNAMES[spaced];
  const wanted = spellOutUtm(spaced, northing).split(" ").filter(Boolean);
  if (!wanted.some((word) => /[a-z]{2}/.test(word))) return undefined;

  const hasAll = (name: string) => wanted.every((word) => wordsOf(name).includes(word));
  const fitting = systemNames().filter(({ name }) => hasAll(name));
  // The part before the slash names the datum, which people leave out.
  const isWhole = (name: string) => hasAll(name) && wordsOf(name).length === wanted.length;
  const found = [
    fitting.filter(({ name }) => isWhole(name)),
    fitting.filter(({ name }) => isWhole(name.replace(/^.* \/ /, ""))),
    fitting.filter(({ name }) => /UTM zone \d+[NS]$/.test(name) && isWhole(name.slice(0, -1))),
  ].find((systems) => systems.length > 0);
  if (found?.length === 1) return found[0].code;
  if (fitting.length === 0) return undefined;
  const names = (found ?? fitting).map(({ code, name }) => `${name} (EPSG:${code})`);
  throw new InputError(
    `"${text.slice(0, 60)}" could be ${listed(names, 4, "or")}. Give the full name or the code with --crs.`,
  );
}

/** Writes a zone as EPSG does. A letter after its number may be a hemisphere or a band of the military grid. */
function spellOutUtm(spaced: string, northing = NaN): string {
  const [all, zone, letter] = UTM_ZONE.exec(spaced) ?? [];
  if (!all) return spaced;
  if (letter === "s" && northing >= BAND_S_M[0] && northing <= BAND_S_M[1])
    throw new InputError(
      `"UTM ${zone}S" can mean the southern hemisphere, or the band S in the northern one. Write "UTM ${zone} south" or "UTM ${zone}N".`,
    );
  const hemisphere = !letter ? "" : letter[0] === "s" || letter < "n" ? "s" : "n";
  const datum = spaced.replace(all, "").trim() || "wgs 84";
  return `${datum} utm ${zone} ${hemisphere}`;
}
