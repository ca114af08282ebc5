import { tileTypeOf } from "../tiles/tile-type.ts";

/**
 * Throws unless a PNG, JPEG or WebP picture declares this width and at most this height. Decoders set aside
 * memory for whatever size a header claims, so this comes before them.
 */
export function checkPictureSize(encoded: Uint8Array, width: number, maxHeight: number): void {
  const size = declaredSize(Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length));
  if (size?.[0] !== width || size[1] > maxHeight) throw new RangeError("A picture has the wrong size.");
}

const JPEG_FRAME_MARKERS = [0xffc0, 0xffc1, 0xffc2];

function declaredSize(bytes: Buffer): number[] | undefined {
  const type = tileTypeOf(bytes);
  if (type === "png") return [bytes.readUint32BE(16), bytes.readUint32BE(20)];
  if (type === "jpeg") {
    let at = 2;
    while (!JPEG_FRAME_MARKERS.includes(bytes.readUint16BE(at))) at += 2 + bytes.readUint16BE(at + 2);
    return [bytes.readUint16BE(at + 7), bytes.readUint16BE(at + 5)];
  }
  if (type !== "webp") return undefined;
  const form = bytes.toString("latin1", 12, 16);
  if (form === "VP8X") return [24, 27].map((at) => bytes.readUintLE(at, 3) + 1);
  if (form === "VP8L") return [0, 14].map((shift) => ((bytes.readUint32LE(21) >> shift) & 0x3fff) + 1);
  return [26, 28].map((at) => bytes.readUint16LE(at) & 0x3fff);
}
