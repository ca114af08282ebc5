import { inflateSync, zstdDecompressSync } from "node:zlib";
import { InputError } from "../../../sim/base/errors.ts";
import { checkPictureSize } from "../raster/picture-size.ts";
import { TAG, type TiffImage } from "./tiff.ts";

// The geotiff package's LZW and PackBits decoders gather bytes in a plain array with no bound, which takes
// four times as long and far more memory. Its PackBits misreads the empty code, and its LERC drops gaps.

/** The pixels of one strip or tile. */
export interface BlockShape {
  width: number;
  height: number;
  samples: number;
  /** What the block decodes to when it is full. No decoder may produce more. */
  bytes: number;
}

type Decompress = (packed: Uint8Array<ArrayBuffer>) => Uint8Array | Promise<Uint8Array>;

export const COMPRESSION = { none: 1, lzw: 5, jpeg: 7, deflate: 8, lerc: 34887, webp: 50001 } as const;
const PHOTOMETRIC_YCBCR = 6;

/** Native decoders where Node has them: they are several times faster, and their output can be bounded. */
export async function decompressorFor(image: TiffImage, shape: BlockShape): Promise<Decompress> {
  const bounded = { maxOutputLength: shape.bytes, chunkSize: Math.max(1024, shape.bytes + 1) };
  const compression = image.number(TAG.compression, COMPRESSION.none);
  switch (compression) {
    case COMPRESSION.none:
      return (packed) => packed;
    case COMPRESSION.lzw:
      return (packed) => expandLzw(packed, shape.bytes);
    case COMPRESSION.deflate:
    case 32946:
      return (packed) => inflateSync(packed, bounded);
    case 50000:
      return (packed) => zstdDecompressSync(packed, bounded);
    case 32773:
      return (packed) => expandPackBits(packed, shape.bytes);
    case COMPRESSION.lerc:
      return lercDecoder(image, shape);
    case COMPRESSION.webp:
      return (packed) => pictureSamples(packed, shape);
    case COMPRESSION.jpeg: {
      const tables = Uint8Array.from(image.numbers(TAG.jpegTables));
      if (image.number(TAG.photometric) !== PHOTOMETRIC_YCBCR) return plainJpegDecoder(tables, shape);
      // The tables are a JPEG stream of their own: join the two without the inner end and start markers.
      return (packed) =>
        pictureSamples(
          tables.length > 0 ? Buffer.concat([tables.subarray(0, -2), packed.subarray(2)]) : packed,
          shape,
        );
    }
    default:
      throw new InputError(
        `It uses a rare compression (TIFF code ${compression}). Export it again with Deflate or LZW compression.`,
      );
  }
}

/** For bands that are not luma and chroma, which a picture decoder would convert as if they were. */
async function plainJpegDecoder(tables: Uint8Array, shape: BlockShape): Promise<Decompress> {
  const { getDecoder } = await import("geotiff");
  const parameters = { JPEGTables: tables.length > 0 ? tables : undefined };
  const decoder = await getDecoder(COMPRESSION.jpeg, parameters as never);
  return async (packed) => {
    checkPictureSize(packed, shape.width, shape.height);
    return new Uint8Array(await decoder.decodeBlock(packed.buffer));
  };
}

async function lercDecoder(image: TiffImage, shape: BlockShape): Promise<Decompress> {
  const { default: lerc } = await import("lerc");
  const unwrap = [undefined, inflateSync, zstdDecompressSync][image.numbers(TAG.lercParameters)[1]];
  return (packed) => {
    const blob = unwrap
      ? new Uint8Array(unwrap(packed, { maxOutputLength: 2 * shape.bytes + 4096 }))
      : packed;
    const header = new DataView(blob.buffer);
    // Rows and columns follow the signature, the version and, from version 3, a checksum.
    const sizeAt = header.getInt32(6, true) >= 3 ? 14 : 10;
    if (header.getUint32(sizeAt, true) > shape.height || header.getUint32(sizeAt + 4, true) !== shape.width)
      throw new RangeError("A LERC block has the wrong size.");
    const { pixels, mask } = lerc.decode(blob.buffer, { returnPixelInterleavedDims: true });
    const [values] = pixels;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const cellBytes = values.BYTES_PER_ELEMENT * shape.samples;
    // All bits set is NaN in either byte order.
    const gap = values instanceof Float32Array || values instanceof Float64Array ? 0xff : 0;
    if (mask)
      for (let at = 0; at < mask.length; at++)
        if (!mask[at]) bytes.fill(gap, at * cellBytes, (at + 1) * cellBytes);
    return bytes;
  };
}

async function pictureSamples(encoded: Uint8Array, shape: BlockShape): Promise<Uint8Array> {
  const { decodePicture } = await import("../raster/picture.ts");
  const rgba = await decodePicture(encoded, shape.width, shape.height);
  const samples = new Uint8Array(shape.width * shape.height * shape.samples);
  for (let from = 0, to = 0; from < rgba.length; from += 4)
    for (let sample = 0; sample < shape.samples; sample++) samples[to++] = rgba[from + sample];
  return samples;
}

/**
 * TIFF 6.0 section 13. Every entry of the table is a run of bytes already written, so it is kept as a
 * position and a length, and memory stays at the size of the output.
 */
function expandLzw(packed: Uint8Array, maxBytes: number): Uint8Array {
  const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];
  const output = new Uint8Array(maxBytes);
  const starts = new Uint32Array(TABLE_SIZE);
  const lengths = new Uint32Array(TABLE_SIZE);
  let [read, written, held, heldBits, codeBits, free, previousLength] = [0, 0, 0, 0, 9, FIRST_FREE, 0];
  while (written < maxBytes) {
    for (; heldBits < codeBits && read < packed.length; heldBits += 8) held = (held << 8) | packed[read++];
    if (heldBits < codeBits) break;
    heldBits -= codeBits;
    const code = (held >>> heldBits) & ((1 << codeBits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [codeBits, free, previousLength] = [9, FIRST_FREE, 0];
      continue;
    }
    if (previousLength > 0 && free < TABLE_SIZE) {
      starts[free] = written - previousLength;
      lengths[free++] = previousLength + 1;
      if (free + 1 === 1 << codeBits && codeBits < 12) codeBits++;
    }
    if (code >= free) throw new RangeError("An LZW code is not in the table.");
    previousLength = code < CLEAR ? 1 : Math.min(lengths[code], maxBytes - written);
    if (code < CLEAR) output[written++] = code;
    else
      for (let from = starts[code], end = written + previousLength; written < end;)
        output[written++] = output[from++];
  }
  return output.subarray(0, written);
}

/** TIFF 6.0 section 9: a count below 128 copies bytes, and one above repeats a byte. */
function expandPackBits(packed: Uint8Array, maxBytes: number): Uint8Array {
  const output = new Uint8Array(maxBytes);
  let written = 0;
  for (let read = 0; read < packed.length && written < maxBytes;) {
    const count = packed[read++];
    if (count > 128) output.fill(packed[read++], written, (written += 257 - count));
    else if (count < 128)
      for (let left = count; left >= 0 && read < packed.length; left--) output[written++] = packed[read++];
  }
  return output.subarray(0, written);
}
