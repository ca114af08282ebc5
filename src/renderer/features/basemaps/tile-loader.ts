import { tilesIn, type Tile, type TileRange } from "../../../sim/geo/tiles.ts";

/** A page has six connections to the backend, and tiles on a weak signal must not hold up an edit. */
const TILES_AT_ONCE = 2;
/** While tiles arrive, the map is redrawn no more often than this. */
const REDRAW_MS = 250;

export const tileKey = ({ zoom, x, y }: Tile) => `${zoom}/${x}/${y}`;

/** Gives null for a tile with nothing to show. It must not reject. */
export type LoadTile<Content> = (tile: Tile) => Promise<Content | null>;

/**
 * Loads the tiles in view, two at a time and from the middle outward. Those of the last view stay until all of
 * the next have arrived.
 *
 * The queue is here and nowhere else: a request that has been sent is left to finish, because under Electron
 * the backend never learns of an abort, and would work through every tile that was panned away.
 */
export class TileLoader<Content> {
  readonly #onChange: () => void;
  readonly #loaded = new Map<string, { content: Content | null; by: LoadTile<Content> }>();
  readonly #loading = new Set<string>();
  #wanted = new Map<string, Tile>();
  #load: LoadTile<Content> | undefined;
  #redrawnAtMs = 0;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Oldest first, so that newer tiles are drawn over them. */
  get contents(): Content[] {
    return [...this.#loaded.values()].flatMap(({ content }) => (content === null ? [] : [content]));
  }

  /** A null range shows nothing. Another `load` than before loads every tile again. */
  show(range: TileRange | null, load: LoadTile<Content>): void {
    const fromMiddle = ({ x, y }: Tile) =>
      Math.hypot(2 * x - range!.left - range!.right, 2 * y - range!.top - range!.bottom);
    const tiles = range ? [...tilesIn(range)].sort((a, b) => fromMiddle(a) - fromMiddle(b)) : [];
    this.#wanted = new Map(tiles.map((tile) => [tileKey(tile), tile]));
    this.#load = load;
    this.#redrawnAtMs = performance.now();
    this.#advance();
  }

  /** Asks for no more tiles until the next `show`, and keeps those that it has. */
  pause(): void {
    this.#load = undefined;
  }

  #advance(): void {
    if (!this.#load) return;
    const missing = [...this.#wanted].filter(([key]) => this.#loaded.get(key)?.by !== this.#load);
    for (const [key, tile] of missing)
      if (this.#loading.size < TILES_AT_ONCE && !this.#loading.has(key)) void this.#fetch(key, tile);
    if (missing.length === 0)
      for (const key of this.#loaded.keys()) if (!this.#wanted.has(key)) this.#loaded.delete(key);
    if (missing.length > 0 && performance.now() - this.#redrawnAtMs < REDRAW_MS) return;
    this.#redrawnAtMs = performance.now();
    this.#onChange();
  }

  async #fetch(key: string, tile: Tile): Promise<void> {
    const load = this.#load!;
    this.#loading.add(key);
    const content = await load(tile);
    this.#loading.delete(key);
    if (this.#wanted.has(key)) {
      this.#loaded.delete(key);
      this.#loaded.set(key, { content, by: load });
    }
    this.#advance();
  }
}
