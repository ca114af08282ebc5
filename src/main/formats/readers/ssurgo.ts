import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { isZip, unpackArchive } from "../archive.ts";
import { readHead } from "../byte-file.ts";
import { baseName } from "../companions.ts";
import type { Dataset, InputFile, ReadContext, Reader } from "../reader.ts";
import { TABLE_NAMES, type TableName } from "../soil-survey/ssurgo-tables.ts";
import { reader as shapefile } from "./shapefile.ts";

const MAP = /(?:^|\/)soilmu_a_[^/]*\.shp$/i;
const MAP_PART = /(?:^|\/)soilmu_a_[^/]*\.(?:shp|shx|dbf|prj)$/i;
const TABLE = new RegExp(`(?:^|/)(?:${TABLE_NAMES.join("|")})\\.txt$`, "i");
/** The map as downloaded has these attributes and no others. */
const KEY_COLUMNS = /^(?:AREASYMBOL|SPATIALVER|MUSYM|MUKEY)$/i;
const DOWNLOAD = 'Import the zip from Web Soil Survey as it came, with its "spatial" and "tabular" folders.';

/** A download from Web Soil Survey, for an area of interest or a whole survey area. */
export const reader: Reader = {
  formatName: "SSURGO soil surveys",
  recognises: (fileName, _head, kind = "soil") => (MAP.test(fileName) && kind.startsWith("soil") ? 3 : 0),
  claimsArchive: (names) =>
    names.some((name) => /(?:^|\/)(?:spatial\/soilmu_a_|tabular\/chorizon\.txt)/i.test(name)),

  async read(file, context) {
    if (!isZip(await readHead(file.path))) return readLooseMap(file, context);
    const wanted = (name: string) => MAP_PART.test(name) || TABLE.test(name);
    const members = await unpackArchive(file, context.scratchDir, context.progress, wanted);
    const maps = members.filter(({ name }) => MAP.test(name));
    if (maps.length === 0)
      throw new InputError(`It holds a soil survey's tables, but not its map. ${DOWNLOAD}`);
    const datasets = [];
    for (const map of maps) datasets.push(await readSurvey(map, { ...context, siblings: members }));
    return datasets;
  },
};

/** Among the files that came with the map, or else in the folder beside its own. */
function findTable(table: TableName, map: InputFile, siblings: InputFile[]): InputFile | undefined {
  const name = `${table}.txt`;
  const given = siblings.filter((each) => baseName(each.name).toLowerCase() === name);
  const root = map.name.replace(/(?:spatial\/)?[^/]*$/i, "");
  const path = join(map.path, "../../tabular", name);
  const isOnDisk = basename(map.path) === baseName(map.name) && existsSync(path);
  return given.find((each) => each.name.startsWith(root)) ?? (isOnDisk ? { name, path } : undefined);
}

async function readSurvey(map: InputFile, context: ReadContext): Promise<Dataset> {
  const tables = TABLE_NAMES.map((table) => [table, findTable(table, map, context.siblings)] as const);
  const missing = tables.filter(([, file]) => !file).map(([table]) => `${table}.txt`);
  if (missing.length > 0)
    throw new InputError(
      `It holds a soil survey's map, but not the tables that describe its soils (${listed(missing)}). ${DOWNLOAD}`,
    );
  const { readSsurgoMap } = await import("../soil-survey/ssurgo-map.ts");
  return readSsurgoMap(map, Object.fromEntries(tables) as Record<TableName, InputFile>, context);
}

/** A map without its tables is an ordinary soil map if the user has joined properties to it. */
async function readLooseMap(map: InputFile, context: ReadContext): Promise<Dataset[]> {
  if (!findTable("chorizon", map, context.siblings)) {
    const datasets = (await shapefile.read(map, context)) as Dataset<"features">[];
    if (Object.keys(datasets[0].features[0].properties).some((name) => !KEY_COLUMNS.test(name)))
      return datasets;
  }
  return [await readSurvey(map, context)];
}
