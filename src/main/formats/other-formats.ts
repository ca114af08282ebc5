import { headText } from "./text.ts";

const IN_GIS = "Open it in QGIS and export the layer as a GeoPackage, or run: ogr2ogr fields.gpkg";

/** Formats that farms meet and Loamlink does not read, by a file's name or its first bytes. */
const OTHER_FORMATS: { name: RegExp; start?: RegExp; advice: string }[] = [
  {
    name: /\.gml$/i,
    start: /^\s*<(?![^]*<(?:kml|gpx|ISO11783))[^]*www\.opengis\.net\/gml/,
    advice: `It is GML, which Loamlink does not read. ${IN_GIS} FILE.gml`,
  },
  {
    name: /\.gdb(?:\/|$)|\.gdbtable$|\.gdbtablx$/i,
    advice: `It is a File Geodatabase, which Loamlink does not read. ${IN_GIS} FOLDER.gdb`,
  },
  {
    name: /\.(?:geo)?parquet$/i,
    start: /^PAR1\p{Cc}/u,
    advice: `It is GeoParquet, which Loamlink does not read. ${IN_GIS} FILE.parquet`,
  },
  { name: /\.fgb$/i, advice: `It is FlatGeobuf, which Loamlink does not read. ${IN_GIS} FILE.fgb` },
  {
    name: /\.(?:agsetup|agdata|msf|ilf2?|jdl|jdf|fd[dl]|fdshape|spatialcatalog|gsd|cn1|vy[1g]|agf|2020)$|\.cn1\/|(?:^|\/)(?:MasterData\.xml|setup\.fds)$|(?:^|\/)RCD\/EIC\//i,
    start: /^\s*<[^]*urn:schemas-johndeere-com/,
    advice:
      "It is a set-up or data file of a machine's display, in its maker's own format. Open it in the maker's farm program (such as Operations Center, SMS or Trimble Ag Software) and export the boundaries as a shapefile or as ISOXML.",
  },
];

/** What a file is and how to convert it, if it is in a format that Loamlink knows and does not read. */
export function adviseOnFormat(fileName: string, head?: Uint8Array): string | undefined {
  const text = head ? headText(head.subarray(0, 4096)) : "";
  return OTHER_FORMATS.find(({ name, start }) => name.test(fileName) || start?.test(text))?.advice;
}
