import { InputError } from "../../sim/base/errors.ts";
import { mountingValues, type Mounting } from "../../sim/plan/mounting.ts";
import type { ItemInput } from "../../sim/plan/plan.ts";
import type { Columns } from "./columns.ts";
import type { ImportContext, Row } from "./importer.ts";

/** No node stands on anything higher. */
const MAX_POST_M = 30;

/** Tried in order, since "buried flat" holds the word of plain burial. */
const MOUNTING_WORDS: [Mounting, RegExp][] = [
  ["flat", /\b(?:flat|horizontal)/i],
  ["post", /\b(?:post|pole|stake|mast|above ground)/i],
  ["surface", /\b(?:surface|ground level|flush)/i],
  ["upright", /\b(?:upright|vertical|buried|underground)/i],
];

/** The antenna's lie and height, from a mounting and the columns that spell them out. */
export function readMounting(row: Row, columns: Columns, context: ImportContext) {
  const [antenna, heightM] = [readAntenna(row, columns, context), columns.number(row, "antennaHeight")];
  if (heightM! > MAX_POST_M && !context.options.columns?.antennaHeight && !columns.areOurOwn)
    throw new InputError(
      `An antenna ${heightM} m high is more likely a height above the sea. If it is right, say so (--column antennaHeight="${columns.heading("antennaHeight")}").`,
    );
  const text = columns.cell(row, "mounting") === undefined ? undefined : columns.text(row, "mounting")!;
  if (text === undefined) return { antenna, antennaHeightM: heightM };
  const mounting =
    MOUNTING_WORDS.find(([, words]) => words.test(text))?.[0] ??
    columns.refuse(row, "mounting", "upright, flat, surface or post");
  const values = mountingValues(mounting);
  if (heightM && !values.antennaHeightM)
    columns.refuse(row, "antennaHeight", "empty for a node that is buried");
  if (mounting === "post" && !heightM)
    context.note(row.where, `No post height given; assumed ${values.antennaHeightM} m.`);
  return { antenna: antenna ?? values.antenna, antennaHeightM: heightM || values.antennaHeightM };
}

function readAntenna(row: Row, columns: Columns, context: ImportContext): ItemInput<"nodes">["antenna"] {
  if (columns.cell(row, "antenna") === undefined) return undefined;
  const text = columns.text(row, "antenna")!;
  if (/^(?:v|vert\S*|upright)$/i.test(text)) return "vertical";
  if (/^(?:h|hori\S*|flat)$/i.test(text)) return "horizontal";
  context.note(
    row.where,
    `"${columns.heading("antenna")}" says neither vertical nor horizontal, and was not used.`,
  );
  return undefined;
}

export function readSpreadingFactor(row: Row, columns: Columns): ItemInput<"nodes">["sf"] {
  if (columns.cell(row, "sf") === undefined) return undefined;
  const text = columns.text(row, "sf")!;
  if (/^(?:auto\w*|adr)$/i.test(text)) return "auto";
  const digits = /^(?:sf ?)?0?([789]|1[012])(?:[.,]0+)?$/i.exec(text)?.[1];
  return digits ? (Number(digits) as 7) : columns.refuse(row, "sf", "auto, or 7 to 12");
}
