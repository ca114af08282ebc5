import type { BasemapAsset } from "../../../sim/plan/project.ts";

export type TileType = BasemapAsset["tileType"];

export const MEDIA_TYPES: Record<TileType, string> = {
  png: "image/png",
  jpeg: "image/jpeg",
  webp: "image/webp",
  mvt: "application/vnd.mapbox-vector-tile",
};

/** By its first bytes: files and servers often mislabel their tiles, or mix two types. */
export function tileTypeOf(data: Uint8Array): TileType | undefined {
  const start = String.fromCharCode(...data.subarray(0, 12));
  if (start.startsWith("\x89PNG")) return "png";
  if (start.startsWith("\xff\xd8\xff")) return "jpeg";
  if (start.startsWith("RIFF") && start.endsWith("WEBP")) return "webp";
  // A vector tile is a list of layers, which are field 3 of its protocol buffer.
  return data[0] === 0x1a ? "mvt" : undefined;
}
