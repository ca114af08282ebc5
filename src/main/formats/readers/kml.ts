import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { isZip, unpackArchive } from "../archive.ts";
import { readHead } from "../byte-file.ts";
import { toDatasets, type SourceLayer } from "../features/dataset.ts";
import type { SourceFeature } from "../features/source.ts";
import { placemarkFeature } from "../kml/placemark.ts";
import { checkFeatureCount } from "../limits.ts";
import type { InputFile, Note, ReadContext, Reader } from "../reader.ts";
import { childNamed, readXml, rootName, textOf, type XmlElement } from "../xml.ts";

/** With more folders than this, they are the farm's filing and not its layers. */
const MAX_LAYERS = 20;
const CONTAINERS = new Set(["kml", "Document", "Folder"]);

interface Contents {
  folders: Map<string | undefined, SourceFeature[]>;
  placemarks: number;
  links: string[];
  pictures: number;
}

/** KML 2.2 with Google's tracks, and KMZ with any number of KML files in it. */
export const reader: Reader = {
  formatName: "KML and KMZ",
  recognises: (fileName, head) => (/\.km[lz]$/i.test(fileName) || rootName(head) === "kml" ? 2 : 0),
  async read(file, context) {
    const documents = await documentsIn(file, context);
    const contents: Contents = { folders: new Map(), placemarks: 0, links: [], pictures: 0 };
    const notes: Note[] = [];
    let encoding;
    for (const document of documents) {
      const xml = await readXml(document, ["Placemark"], context.encoding);
      if (!CONTAINERS.has(xml.root.name) && xml.root.name !== "Placemark")
        throw new InputError(
          `This is not KML: it starts with <${xml.root.name}>. Download or export it again.`,
        );
      gather(xml.root, undefined, contents);
      notes.push(...xml.notes);
      encoding = xml.encoding;
    }
    return toDatasets(
      layersOf(contents),
      { encoding, notes: [...notes, ...leftOut(contents, documents)] },
      context,
    );
  },
};

async function documentsIn(file: InputFile, { scratchDir, progress }: ReadContext): Promise<InputFile[]> {
  if (!isZip(await readHead(file.path))) return [file];
  const documents = await unpackArchive(file, scratchDir, progress, (name) => /\.km[lz]$/i.test(name));
  if (documents.length === 0)
    throw new InputError("The KMZ holds no KML file. Save it again from Google Earth.");
  return documents;
}

function gather(element: XmlElement, folder: string | undefined, contents: Contents): void {
  if (element.name === "Placemark") {
    checkFeatureCount(++contents.placemarks);
    const feature = placemarkFeature(element, contents.placemarks);
    if (!contents.folders.get(folder)?.push(feature)) contents.folders.set(folder, [feature]);
  } else if (element.name === "NetworkLink")
    contents.links.push(textOf(childNamed(element, "Link") ?? childNamed(element, "Url"), "href") ?? "");
  else if (element.name === "GroundOverlay") contents.pictures++;
  else if (CONTAINERS.has(element.name)) {
    // The outermost document is named after the file; those inside it are layers, as GDAL writes them.
    const name = element.name === "kml" ? undefined : textOf(element, "name");
    for (const each of element.children) {
      const outermost = element.name === "kml" && each.name === "Document";
      for (const inner of outermost ? each.children : [each]) gather(inner, name ?? folder, contents);
    }
  }
}

function layersOf({ folders }: Contents): SourceLayer[] {
  const crs = { fixed: true } as const;
  if (folders.size <= MAX_LAYERS) return [...folders].map(([name, features]) => ({ name, features, crs }));
  for (const [name, features] of folders) for (const { properties } of features) properties.folder ??= name;
  return [{ features: [...folders.values()].flat(), crs }];
}

function leftOut({ links, pictures }: Contents, documents: InputFile[]): Note[] {
  const included = new Set(documents.map(({ name }) => name.split("/").at(-1)));
  const outside = links.filter((href) => href.includes("://") || !included.has(href.split("/").at(-1)));
  return [
    outside.length > 0 &&
      `It has ${counted(outside.length, "link")} to content elsewhere, which Loamlink never fetches. In Google Earth, save the linked places themselves.`,
    pictures > 0 && `Skipped ${counted(pictures, "picture")} laid over the ground.`,
  ].flatMap((text) => (text ? { where: "", text } : []));
}
