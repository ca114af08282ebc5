export interface Pixel {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const CELL_PX = 4;
const MAX_LETTERS = 28;
/** Places to try in turn, as steps across and down: next to a symbol, or about the middle of an area. */
const BESIDE = [1, -1].map((side) => [side, 0]).concat([1, -1].map((side) => [0, side]));
const AROUND = [0, -1, 1].flatMap((column) => [0, 1, -1, 2, -2].map((row) => [column, row]));

export interface LabelFit {
  /** The radius of the symbol that the label stands beside. Without one it is centred on the point. */
  besidePx?: number;
  widestPx?: number;
  /** Centred on the point, or left out. */
  exact?: boolean;
  /** Never cut by the map's edge, for a map that cannot be panned. */
  whole?: boolean;
}

export function shortened(name: string, maxLetters = MAX_LETTERS): string {
  if (name.length <= maxLetters) return name;
  const letters = Array.from(name);
  return letters.length > maxLetters ? `${letters.slice(0, maxLetters - 1).join("")}…` : name;
}

/** Gives out room on a map first come, first served, so that no label covers a symbol or another label. */
export function createLabelSpace({ width, height }: { width: number; height: number }) {
  const columns = Math.ceil(width / CELL_PX);
  const rows = Math.ceil(height / CELL_PX);
  const taken = new Uint8Array(columns * rows);

  function eachRow(box: Box, visit: (start: number, end: number) => boolean): boolean {
    const first = Math.max(0, Math.floor(box.left / CELL_PX));
    const end = Math.min(columns, Math.ceil(box.right / CELL_PX));
    const endRow = Math.min(rows, Math.ceil(box.bottom / CELL_PX));
    for (let row = Math.max(0, Math.floor(box.top / CELL_PX)); row < endRow && first < end; row++)
      if (!visit(row * columns + first, row * columns + end)) return false;
    return true;
  }
  const isFree = (box: Box) => eachRow(box, (start, end) => !taken.subarray(start, end).includes(1));
  const isInside = (box: Box) => box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height;
  const take = (box: Box) => void eachRow(box, (start, end) => Boolean(taken.fill(1, start, end)));

  return {
    take,

    reserve({ x, y }: Pixel, radiusPx: number): void {
      take({ left: x - radiusPx, right: x + radiusPx, top: y - radiusPx, bottom: y + radiusPx });
    },

    /** Takes room for a label of this size, and gives its centre. Null when there is none. */
    place({ x, y }: Pixel, widthPx: number, heightPx: number, fit: LabelFit = {}): Pixel | null {
      const { besidePx, widestPx = Infinity, whole, exact } = fit;
      const [halfWidth, halfHeight] = [widthPx / 2, heightPx / 2];
      const gap = (besidePx ?? 0) + CELL_PX;
      const [across, down] = besidePx ? [gap + halfWidth, gap + halfHeight] : [halfWidth, heightPx];
      for (const [column, row] of besidePx ? BESIDE : exact ? [[0, 0]] : AROUND) {
        const [dx, dy] = [column * across, row * down];
        if (2 * (Math.abs(dx) + halfWidth) > widestPx) continue;
        const [left, top] = [x + dx - halfWidth, y + dy - halfHeight];
        const box = { left, top, right: left + widthPx, bottom: top + heightPx };
        if ((whole && !isInside(box)) || !isFree(box)) continue;
        take({ ...box, left: left - CELL_PX, right: box.right + CELL_PX });
        return { x: x + dx, y: y + dy };
      }
      return null;
    },
  };
}

export type LabelSpace = ReturnType<typeof createLabelSpace>;
