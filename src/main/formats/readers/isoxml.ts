import type { Position } from "geojson";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { findCompanion } from "../companions.ts";
import { toDatasets } from "../features/dataset.ts";
import { nestRings } from "../features/rings.ts";
import { decimal, sourceFeature, type SourceFeature } from "../features/source.ts";
import type { InputFile, ReadContext, Reader } from "../reader.ts";
import { childrenNamed, readXml, rootName, type XmlElement } from "../xml.ts";

// ISO 11783-10 names attributes by letter. A is an element's type, or its id; B or C is its name.
const BOUNDARY = "1";
const MAIN_FIELD = "9";
const OBSTACLE_KINDS = new Map([
  ["4", "building"],
  ["6", "obstacle"],
  ["12", "trees"],
]);
const OUTLINE = "1";
const HOLE = "2";
const FLAG = "1";

const TASK_DATA = /(?:^|[\\/])TASKDATA\.XML$/i;
/** The files beside TASKDATA.XML: lists kept outside it, logs and grids. */
const PART = /(?:^|[\\/])(?:[A-Z]{3}\d{5}\.(?:XML|BIN)|LINKLIST\.XML)$/i;

/** The fields of ISOBUS task data, versions 2 to 4, with their obstacles and flags. Tasks are not read. */
export const reader: Reader = {
  formatName: "ISOXML",
  recognises: (fileName, head) =>
    TASK_DATA.test(fileName) || PART.test(fileName) || rootName(head) === "ISO11783_TaskData" ? 2 : 0,
  async read(file, context) {
    if (PART.test(file.name) && context.siblings.some(({ name }) => TASK_DATA.test(name))) return [];
    if (/\.bin$/i.test(file.name))
      throw new InputError("This is a log or grid of ISOXML task data. Import the TASKDATA.XML beside it.");
    const { root, ...facts } = await readXml(file, ["PFD"], context.encoding);
    const partfields = [...childrenNamed(root, "PFD"), ...(await externalFields(root, file, context))];
    if (partfields.length === 0)
      throw new InputError(
        "It holds no fields. Export the task data again, with the field boundaries included.",
      );

    const found: Record<string, SourceFeature[]> = { fields: [], obstacles: [], flags: [] };
    const add = (layer: string, properties: Record<string, unknown>, parts: Partial<SourceFeature>) =>
      found[layer].push({ ...sourceFeature(found[layer].length + 1, properties), ...parts });
    let others = 0;
    for (const partfield of partfields) {
      const name = partfield.attributes.C || partfield.attributes.B || partfield.attributes.A;
      const outlines = boundaryOf(partfield);
      const polygons = [...outlines].flatMap(polygonsOf);
      add("fields", { name }, { polygons });
      for (const part of partfield.children.filter((each) => !outlines.has(each))) {
        const { A: type = "", B: label } = part.attributes;
        const kind = OBSTACLE_KINDS.get(type);
        if (part.name === "PLN" && kind)
          add("obstacles", { name: label ?? `${name} ${kind}`, kind }, { polygons: polygonsOf(part) });
        else if (part.name === "PNT" && type === FLAG)
          add("flags", { name: label }, { points: [positionOf(part)] });
        else others++;
      }
    }
    if (others > 0)
      facts.notes.push({
        where: "",
        text: `Skipped ${counted(others, "other mark")} in the fields, such as guidance lines and headlands.`,
      });
    const layers = Object.entries(found).filter(([, features]) => features.length > 0);
    return toDatasets(
      layers.map(([name, features]) => ({
        name: layers.length > 1 ? name : undefined,
        features,
        crs: { fixed: true },
      })),
      facts,
      context,
    );
  },
};

async function externalFields(
  root: XmlElement,
  file: InputFile,
  context: ReadContext,
): Promise<XmlElement[]> {
  const names = childrenNamed(root, "XFR").map(({ attributes }) => `${attributes.A?.toUpperCase()}.XML`);
  const lists = [];
  for (const name of new Set(names.filter((each) => /^PFD\d{5}\.XML$/.test(each)))) {
    const part = await findCompanion(file, context.siblings, () => name);
    if (!part)
      throw new InputError(
        `Its fields are in ${name}, which is missing. Import the whole TASKDATA folder as a zip.`,
      );
    try {
      lists.push(childrenNamed((await readXml(part, ["PFD"], context.encoding)).root, "PFD"));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    }
  }
  return lists.flat();
}

/** The polygons of the boundary or, from terminals that write none, the next best thing. */
function boundaryOf(partfield: XmlElement): Set<XmlElement> {
  const ofType = (name: string, type: string) =>
    childrenNamed(partfield, name).filter((each) => each.attributes.A === type);
  const choices = [ofType("PLN", BOUNDARY), ofType("PLN", MAIN_FIELD), ofType("LSG", OUTLINE)];
  return new Set(choices.find((elements) => elements.length > 0));
}

/** Before version 4, one polygon could hold several outlines, with their holes in any order. */
function polygonsOf(element: XmlElement): Position[][][] {
  const strings = element.name === "LSG" ? [element] : childrenNamed(element, "LSG");
  const [outlines, holes] = [OUTLINE, HOLE].map((type) =>
    strings
      .filter(({ attributes }) => attributes.A === type)
      .map((string) => childrenNamed(string, "PNT").map(positionOf))
      .filter((ring) => ring.length > 0),
  );
  if (outlines.length === 1) return [[outlines[0], ...holes]];
  const isHole = new Set(holes.map((ring) => ring[0]));
  return nestRings([...outlines, ...holes], (ring) => isHole.has(ring[0]));
}

function positionOf({ attributes: { C: north, D: east } }: XmlElement): Position {
  return [east, north].map((text) => decimal(text?.replace(",", ".")));
}
