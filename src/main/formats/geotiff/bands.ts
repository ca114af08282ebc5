import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { blamingTheFile, damagedFile } from "../byte-file.ts";
import { sizeInWords } from "../limits.ts";
import type { CellWindow } from "../raster/placement.ts";
import { COMPRESSION, decompressorFor, type BlockShape } from "./decompress.ts";
import { TAG, type TiffImage } from "./tiff.ts";

// The geotiff package's `readRasters` fills what a cut-off file lacks with zeros, which pass for heights, and
// fails on differenced 64-bit and big-endian cells. So blocks are fetched and put together here.

/** Where one band's values go: cell `i` of the window is `cells[first + i × step]`. */
export interface BandTarget {
  band: number;
  cells: Float32Array | Uint8Array | Uint8ClampedArray;
  first?: number;
  step?: number;
  convert?: (value: number) => number;
}

/** One compressed strip or tile has to be decoded whole. */
const MAX_BLOCK_BYTES = 400 * 1024 * 1024;
const HUGE_BLOCK_BYTES = 32 * 1024 * 1024;
const PLAIN_BLOCK_BYTES = 4 * 1024 * 1024;

/** By sample format (unsigned, signed, float) and bits. Single bits are widened to bytes. */
const ARRAY_TYPES = {
  "1/1": Uint8Array,
  "1/8": Uint8Array,
  "1/16": Uint16Array,
  "1/32": Uint32Array,
  "2/8": Int8Array,
  "2/16": Int16Array,
  "2/32": Int32Array,
  "3/32": Float32Array,
  "3/64": Float64Array,
};

/**
 * Copies a window of some bands, holding one strip or tile at a time, so that memory does not grow with the
 * file. Cells of blocks that the file leaves out are not touched.
 */
export async function readBands(
  image: TiffImage,
  window: CellWindow,
  targets: BandTarget[],
  progress: Progress,
): Promise<void> {
  const layout = layoutOf(image);
  const { shape, across, down, planar } = layout;
  const decode = await blockDecoder(image, layout);
  const { stride } = window;
  /** The kept cells that lie in one block, along one axis. */
  const span = (block: number, size: number, start: number, count: number) => [
    Math.max(0, Math.ceil((block * size - start) / stride)),
    Math.min(count, Math.ceil(((block + 1) * size - start) / stride)),
  ];
  for (let blockRow = 0; blockRow < down; blockRow++) {
    const [top, bottom] = span(blockRow, shape.height, window.row, window.height);
    for (let blockColumn = 0; blockColumn < across && top < bottom; blockColumn++) {
      const [left, right] = span(blockColumn, shape.width, window.column, window.width);
      if (left >= right) continue;
      progress(top / window.height, "Reading the raster");
      let values: Awaited<ReturnType<typeof decode>>;
      for (const [index, { band, cells, first = 0, step = 1, convert }] of targets.entries()) {
        if (planar || index === 0)
          values = await decode(((planar ? band : 0) * down + blockRow) * across + blockColumn, blockRow);
        if (!values) continue;
        for (let row = top; row < bottom; row++) {
          const inRow = window.row + row * stride - blockRow * shape.height;
          const inColumn = window.column + left * stride - blockColumn * shape.width;
          let from = (inRow * shape.width + inColumn) * shape.samples + (planar ? 0 : band);
          let to = first + (row * window.width + left) * step;
          for (let column = left; column < right; column++, from += stride * shape.samples, to += step)
            cells[to] = convert ? convert(values[from]) : values[from];
        }
        if (planar || index === targets.length - 1) release(values);
      }
    }
  }
}

/** Frees a huge block now. The garbage collector would wait until much more memory had been taken. */
function release({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength > HUGE_BLOCK_BYTES) (buffer as ArrayBuffer).transfer(0);
}

function layoutOf(image: TiffImage) {
  const [width, height] = [image.number(TAG.width), image.number(TAG.height)];
  const bits = image.number(TAG.bitsPerSample, 1);
  const type = `${image.number(TAG.sampleFormat, 1)}/${bits}` as keyof typeof ARRAY_TYPES;
  if (!(type in ARRAY_TYPES))
    throw new InputError(
      `Its cells are an unusual kind of ${bits}-bit number. Export it again as 32-bit floats.`,
    );
  const tiled = image.numbers(TAG.tileOffsets).length > 0;
  const bands = image.number(TAG.samplesPerPixel, 1);
  const planar = image.number(TAG.planarConfiguration, 1) === 2;
  const samples = planar ? 1 : bands;
  const blockWidth = tiled ? image.number(TAG.tileWidth) : width;
  let blockHeight = tiled
    ? image.number(TAG.tileHeight)
    : Math.min(height, image.number(TAG.rowsPerStrip) || height);
  let offsets = image.numbers(tiled ? TAG.tileOffsets : TAG.stripOffsets);
  let lengths = image.numbers(tiled ? TAG.tileByteCounts : TAG.stripByteCounts);
  const rowBytes = Math.ceil((blockWidth * samples * bits) / 8);
  if (![blockWidth, blockHeight, samples].every((count) => Number.isInteger(count) && count > 0))
    throw damagedFile();

  // Some programs write the whole image as one plain strip, which can be read in slices instead.
  if (
    !tiled &&
    offsets.length === 1 &&
    image.number(TAG.compression, 1) === COMPRESSION.none &&
    blockHeight === height
  ) {
    blockHeight = Math.min(height, Math.ceil(PLAIN_BLOCK_BYTES / rowBytes));
    const [start, sliceBytes] = [offsets[0], blockHeight * rowBytes];
    const slices = Array.from({ length: Math.ceil(height / blockHeight) }, (_, slice) => slice * sliceBytes);
    offsets = slices.map((at) => start + at);
    lengths = slices.map((at) => Math.min(sliceBytes, height * rowBytes - at));
  }
  const shape: BlockShape = {
    width: blockWidth,
    height: blockHeight,
    samples,
    bytes: rowBytes * blockHeight,
  };
  if (blockWidth * blockHeight * samples * ARRAY_TYPES[type].BYTES_PER_ELEMENT > MAX_BLOCK_BYTES)
    throw new InputError(
      `It is stored in pieces of more than ${sizeInWords(MAX_BLOCK_BYTES)}, which is the limit. Export it again as a tiled GeoTIFF.`,
    );
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  if (Math.min(offsets.length, lengths.length) < across * down * (planar ? bands : 1)) throw damagedFile();
  return {
    shape,
    across,
    down,
    planar,
    offsets,
    lengths,
    rowBytes,
    bits,
    height,
    ArrayType: ARRAY_TYPES[type],
  };
}

async function blockDecoder(image: TiffImage, layout: ReturnType<typeof layoutOf>) {
  const { shape, offsets, lengths, rowBytes, bits, ArrayType } = layout;
  const decompress = await blamingTheFile(() => decompressorFor(image, shape));
  const predictor = image.number(TAG.predictor, 1);
  const size = ArrayType.BYTES_PER_ELEMENT;
  return (index: number, blockRow: number) =>
    blamingTheFile(async () => {
      if (lengths[index] === 0) return undefined;
      if (lengths[index] > 2 * shape.bytes + 65_536) throw damagedFile();
      const rows = Math.min(shape.height, layout.height - blockRow * shape.height);
      const packed = image.file.read(offsets[index], lengths[index]);
      let bytes = await decompress(packed);
      if (bytes.buffer !== packed.buffer) release(packed);
      if (bytes.length < rows * rowBytes) throw damagedFile();
      bytes = bytes.subarray(0, rows * rowBytes);
      if (bits === 1) return widenBits(bytes, rowBytes, shape.width * shape.samples);
      if (bytes.byteOffset % size !== 0) bytes = new Uint8Array(bytes);
      if (predictor === 3) undoFloatPredictor(bytes, rowBytes, shape.samples, size);
      else if (!image.littleEndian && size > 1)
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)[`swap${bits as 16 | 32 | 64}`]();
      if (predictor === 2) undoDifferences(bytes, rowBytes, shape.samples, size);
      return new ArrayType(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size);
    });
}

function widenBits(bytes: Uint8Array, rowBytes: number, rowLength: number): Uint8Array {
  const values = new Uint8Array((bytes.length / rowBytes) * rowLength);
  for (let start = 0, to = 0; start < bytes.length; start += rowBytes)
    for (let at = 0; at < rowLength; at++) values[to++] = (bytes[start + (at >> 3)] >> (7 - (at & 7))) & 1;
  return values;
}

/** TIFF 6.0 section 14: each sample is stored as its difference from the one to its left, as an integer. */
function undoDifferences(bytes: Uint8Array, rowBytes: number, samples: number, size: number): void {
  const Words = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array }[size]!;
  const words = new Words(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size) as Uint32Array;
  const rowLength = rowBytes / size;
  for (let start = 0; start < words.length; start += rowLength)
    for (let at = start + samples; at < start + rowLength; at++) words[at] += words[at - samples];
}

/** TIFF Technical Note 3: a row's bytes are grouped by significance, highest first, and then differenced. */
function undoFloatPredictor(bytes: Uint8Array, rowBytes: number, samples: number, size: number): void {
  undoDifferences(bytes, rowBytes, samples, 1);
  const count = rowBytes / size;
  const grouped = new Uint8Array(rowBytes);
  for (let start = 0; start < bytes.length; start += rowBytes) {
    grouped.set(bytes.subarray(start, start + rowBytes));
    for (let group = 0; group < size; group++)
      for (let at = 0; at < count; at++)
        bytes[start + at * size + size - 1 - group] = grouped[group * count + at];
  }
}
