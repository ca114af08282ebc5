import { InputError } from "../../../sim/base/errors.ts";
import { findCompanion } from "../companions.ts";
import { resolveCrs, WGS84, type Crs } from "../crs.ts";
import type { InputFile, Note, ReadContext } from "../reader.ts";
import { readText } from "../text.ts";
import { centreOf, type Placement } from "./placement.ts";

type Surroundings = Pick<ReadContext, "crs" | "siblings">;

const withoutExtension = (name: string) => name.replace(/\.[^./\\]*$/, "");

/** The text of the file with the same name and one of these extensions, from the import or from the disk. */
export async function sideFileText(
  file: InputFile,
  siblings: InputFile[],
  extensions: string[],
): Promise<string | undefined> {
  for (const extension of extensions) {
    const found = await findCompanion(file, siblings, (name) => `${withoutExtension(name)}.${extension}`);
    if (found) return (await readText(found)).text;
  }
  return undefined;
}

/** The user's choice, or else what the file says, or else its `.prj`, or else degrees if nothing else fits. */
export async function rasterCrs(
  file: InputFile,
  placement: Placement,
  context: Surroundings,
  own: () => Promise<string | number | undefined> = async () => undefined,
): Promise<{ crs: Crs; notes: Note[] }> {
  const stated = context.crs ?? (await own()) ?? (await sideFileText(file, context.siblings, ["prj"]));
  if (stated !== undefined) return { crs: await resolveCrs(stated, centreOf(placement)), notes: [] };
  const { x, y } = centreOf(placement);
  // As metres, cells this small would be finer than any survey of a farm.
  const cell = Math.max(Math.abs(placement.stepX), Math.abs(placement.stepY));
  if (Math.abs(x) > 180 || Math.abs(y) > 90 || cell > 0.02)
    throw new InputError(
      `It has no coordinate system, and its coordinates (${Math.round(x)}, ${Math.round(y)}) do not look like degrees. Import it with its .prj file, or name the system, such as --crs EPSG:26911.`,
    );
  const text = "It names no coordinate system; took its coordinates as degrees on WGS 84.";
  return { crs: WGS84, notes: [{ where: "", text }] };
}
