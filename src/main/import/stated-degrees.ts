import { InputError } from "../../sim/base/errors.ts";
import { isModern } from "../formats/crs.ts";
import { cellText } from "./cells.ts";
import type { Records } from "./importer.ts";
import { wordsOf } from "./quantities.ts";

const OTHER_ANGLES = /^(?:rad|radians?|gons?|grads|gradians?)$/;
const PLAIN_WORD = /^(?:lat|lon|lng|deg|dec|gps|dd$|dms$|[nsewxy]$)/;

/** Refuses coordinates that would be taken for degrees on WGS 84, although their table says otherwise. */
export async function checkStatedDegrees(records: Records, coordinateHeadings: string[]): Promise<void> {
  const odd = coordinateHeadings.find((heading) => wordsOf(heading).some((word) => OTHER_ANGLES.test(word)));
  if (odd) throw new InputError(`"${odd}" is not in degrees. Convert the coordinates to degrees.`);

  const inHeadings = coordinateHeadings.map((heading) =>
    wordsOf(heading)
      .filter((word) => !PLAIN_WORD.test(word))
      .join(" "),
  );
  const inCells = records.headings.flatMap((heading, index) =>
    /datum/i.test(heading) ? records.rows.map(({ cells }) => cellText(cells[index])) : [],
  );
  const names = [...new Set([...inHeadings, ...inCells])].filter((name) => /^(?!wgs ?84)\p{L}/iu.test(name));
  if (names.length === 0) return;

  const { datumByName, systemByCode } = await import("../formats/crs/epsg.ts");
  const datum = names.map(datumByName).find((each) => each && !isModern(each.shape));
  if (!datum) return;
  // Most datums have a geographic system whose code is 2000 less.
  const system = systemByCode(datum.code - 2000);
  const code = system?.datum.code === datum.code ? ` EPSG:${system.code}` : "";
  throw new InputError(
    `It says that its positions are on the datum "${datum.name}", which can lie 100 m or more from WGS 84. Name their system with --crs${code}.`,
  );
}
