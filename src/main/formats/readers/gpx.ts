import { InputError } from "../../../sim/base/errors.ts";
import { toDatasets } from "../features/dataset.ts";
import { decimal, sourceFeature } from "../features/source.ts";
import type { Reader } from "../reader.ts";
import { childNamed, childrenNamed, leavesOf, readXml, rootName, textOf, type XmlElement } from "../xml.ts";

const PROPERTIES = { name: "name", desc: "description", cmt: "comment", type: "type" };

/** GPX 1.0 and 1.1: waypoints, routes and tracks. */
export const reader: Reader = {
  formatName: "GPX",
  recognises: (fileName, head) => (/\.gpx$/i.test(fileName) || rootName(head) === "gpx" ? 2 : 0),
  async read(file, context) {
    const { root, ...facts } = await readXml(file, ["wpt", "rte", "trk"], context.encoding);
    if (root.name !== "gpx")
      throw new InputError(`This is not GPX: it starts with <${root.name}>. Download or export it again.`);
    const all = (name: string) => childrenNamed(root, name);
    const features = {
      waypoints: all("wpt").map((point, at) => ({ ...toFeature(point, at), points: [positionOf(point)] })),
      routes: all("rte").map((route, at) => toWalkedFeature(route, at, [route], "rtept")),
      tracks: all("trk").map((track, at) =>
        toWalkedFeature(track, at, childrenNamed(track, "trkseg"), "trkpt"),
      ),
    };
    const layers = Object.entries(features).filter(([, each]) => each.length > 0);
    return toDatasets(
      layers.map(([name, each]) => ({
        name: layers.length > 1 ? name : undefined,
        features: each,
        crs: { fixed: true },
      })),
      facts,
      context,
    );
  },
};

function positionOf({ attributes: { lon, lat } }: XmlElement): number[] {
  // Some programs write numbers the way their user's country does.
  return [lon, lat].map((text) => decimal(text?.replace(",", ".")));
}

function toFeature(element: XmlElement, index: number) {
  const own = Object.entries(PROPERTIES).map(([tag, key]) => [key, textOf(element, tag)]);
  const extensions = childNamed(element, "extensions")?.children ?? [];
  // Garmin's extension has a Depth, but it is that of the water under a boat.
  const extended = extensions
    .filter(({ name }) => !name.endsWith("Extension"))
    .flatMap((each) => (each.children.length > 0 ? leavesOf(each) : each))
    .map((leaf) => [leaf.name, leaf.text.trim()]);
  return sourceFeature(
    index + 1,
    Object.fromEntries([...own, ...extended, own[0]].filter(([, value]) => value)),
  );
}

function toWalkedFeature(element: XmlElement, index: number, segments: XmlElement[], pointName: string) {
  const lines = segments.map((segment) => childrenNamed(segment, pointName).map(positionOf));
  // A receiver without a fix logs 0, 0.
  const fixed = lines.map((line) => line.filter(([lon, lat]) => lon !== 0 || lat !== 0));
  return { ...toFeature(element, index), lines: fixed, walked: true };
}
