import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { readHead } from "../byte-file.ts";
import { findCompanion } from "../companions.ts";
import { toDatasets } from "../features/dataset.ts";
import { readBytes } from "../limits.ts";
import type { InputFile, Reader } from "../reader.ts";
import { damagedPart } from "../shapefile/damaged-part.ts";
import { readAttributes } from "../shapefile/dbf.ts";
import { decodeText } from "../text.ts";

const SIDE_PART = /\.(?:shx|dbf|prj|cpg|qix|sb[nx])$/i;

/** An ESRI shapefile: shapes in .shp, their index in .shx, attributes in .dbf, and .prj and .cpg to read them by. */
export const reader: Reader = {
  formatName: "shapefiles",
  recognises: (fileName) => (/\.shp$/i.test(fileName) || SIDE_PART.test(fileName) ? 2 : 0),
  async read(file, context) {
    const { siblings } = context;
    const part = (extension: string) =>
      findCompanion(file, siblings, (name) => name.slice(0, -4) + extension);
    if (SIDE_PART.test(file.name)) return readStrayPart(file, await part(".shp"), siblings);

    const [shx, dbf, prj, cpg] = await Promise.all([".shx", ".dbf", ".prj", ".cpg"].map(part));
    if (!dbf)
      throw new InputError(
        "The shapefile's .dbf part is missing, which holds its names and attributes. Import the .shp, .shx, .dbf and .prj files together, or a zip of them.",
      );
    const { readShapes } = await import("../shapefile/shp.ts");
    const shapes = readShapes(await readBytes(file), shx && (await bytesOf(shx, ".shx")));
    const { records, ...facts } = readAttributes(
      await bytesOf(dbf, ".dbf"),
      context.encoding,
      await shortText(cpg),
    );
    if (records.length !== shapes.length)
      throw new InputError(
        `The .shp has ${counted(shapes.length, "shape")} but the .dbf has ${counted(records.length, "record")}, so they do not belong together. Export the shapefile again.`,
      );
    if (!shx)
      facts.notes.push({
        where: "",
        text: "The .shx part is missing. It is only an index, so the shapes were read in order without it.",
      });

    const features = shapes.flatMap((shape, at) =>
      records[at] ? { ...shape, properties: records[at] } : [],
    );
    const declared = await shortText(prj);
    const crs = declared
      ? { declared }
      : { missing: "The shapefile has no .prj part to name its coordinate system" };
    return toDatasets([{ features, crs }], facts, context);
  },
};

/** A part is read with its .shp. Among other files, a stray table or index does not spoil the import. */
function readStrayPart(file: InputFile, shp: InputFile | undefined, siblings: InputFile[]): [] {
  const amongOthers = siblings.some(({ name }) => !SIDE_PART.test(name));
  if (amongOthers && (shp || !/\.shx$/i.test(file.name))) return [];
  throw new InputError(
    shp
      ? `This is one part of a shapefile. Import ${shp.name} instead.`
      : "The shapefile's .shp part is missing, which holds its shapes. Import the .shp, .shx, .dbf and .prj files together, or a zip of them.",
  );
}

async function bytesOf(file: InputFile, extension: string): Promise<Buffer> {
  if ((await readHead(file.path)).length === 0) throw damagedPart(extension);
  return readBytes(file);
}

async function shortText(file: InputFile | undefined): Promise<string | undefined> {
  return file && decodeText(await readHead(file.path)).text.trim();
}
