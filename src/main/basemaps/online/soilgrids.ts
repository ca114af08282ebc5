import { setTimeout as sleep } from "node:timers/promises";
import { Cancelled, InputError, type Progress } from "../../../sim/base/errors.ts";
import { toDecimals } from "../../../sim/base/numbers.ts";
import { areaM2, boundsOf, contains, polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../../sim/geo/geodesy.ts";
import { Outlines } from "../../../sim/geo/outlines.ts";
import {
  SOILGRIDS_CELL_M,
  SOILGRIDS_DEPTHS_CM,
  SOILGRIDS_PROPERTIES,
} from "../../formats/soil-survey/soilgrids.ts";
import type { TileCache } from "./tile-cache.ts";
import { request, retryTimeMs } from "./tile-client.ts";

/** ISRIC's fair use. The period has a second to spare, since its clock is not ours. */
export const SOILGRIDS_RATE = { calls: 5, periodMs: 61_000 };
/** Large fields get several places while all together stay within the first; each field gets one up to the second. */
const [USUAL_PLACES, MAX_PLACES] = [20, 100];
const RETRIES = 2;
const MAX_WAIT_MS = 180_000;
/** SoilGrids changes once in years. */
const KEEP_MS = 90 * 86_400_000;

/** Points inside a boundary, about `stepM` apart. There is always one. */
function placesIn(boundary: Boundary, stepM: number): LatLon[] {
  const { west, south, east, north } = boundsOf([{ boundary }])!;
  const { eastM, northM } = metresPerDegree(south);
  const [columns, rows] = [(east - west) * eastM, (north - south) * northM].map((lengthM) =>
    Math.max(1, Math.round(lengthM / stepM)),
  );
  const lattice = Array.from({ length: columns * rows }, (_, at) => ({
    lat: south + ((north - south) * (Math.floor(at / columns) + 0.5)) / rows,
    lon: west + ((east - west) * ((at % columns) + 0.5)) / columns,
  }));
  const inside = lattice.filter((place) => contains(boundary, place));
  if (inside.length > 0) return inside;
  const [outline] = polygonsOf(boundary)[0];
  const lat = outline.reduce((total, corner) => total + corner[1], 0) / outline.length;
  const [{ start, end }] = new Outlines([{ boundary }]).along({ lat, lon: west }, { lat, lon: east });
  return [{ lat, lon: west + ((east - west) * (start + end)) / 2 }];
}

/** Where to ask: a place in every cell of a small farm, and fewer in a large one, which would take hours. */
export function soilPlaces(fields: readonly { boundary: Boundary }[]): LatLon[] {
  if (fields.length === 0) throw new InputError("Add a field first, so that there is a place to ask about.");
  if (fields.length > MAX_PLACES)
    throw new InputError(
      `SoilGrids answers for ${SOILGRIDS_RATE.calls} places a minute, too slowly for more than ${MAX_PLACES} fields. Download its GeoTIFFs from soilgrids.org and import those.`,
    );
  const totalM2 = fields.reduce((total, { boundary }) => total + areaM2(boundary), 0);
  for (let stepM = Math.max(SOILGRIDS_CELL_M, Math.sqrt(totalM2 / USUAL_PLACES)); ; stepM *= 1.2) {
    const places = fields.flatMap(({ boundary }) => placesIn(boundary, stepM));
    if (places.length <= Math.max(USUAL_PLACES, fields.length))
      return places.map(({ lat, lon }) => ({ lat: toDecimals(lat, 5), lon: toDecimals(lon, 5) }));
  }
}

function queryUrl(address: string, { lat, lon }: LatLon): string {
  const depths = SOILGRIDS_DEPTHS_CM.slice(1).map(
    (bottomCm, at) => `depth=${SOILGRIDS_DEPTHS_CM[at]}-${bottomCm}cm`,
  );
  const properties = SOILGRIDS_PROPERTIES.map(({ name }) => `property=${name}`);
  return `${address}?${[`lon=${lon}`, `lat=${lat}`, ...properties, ...depths, "value=mean"].join("&")}`;
}

/** Asks SoilGrids' REST service within its rate limit. Answers are cached, so a fetch that stopped resumes. */
export class SoilGridsClient {
  readonly #cache: TileCache;
  readonly #rate: typeof SOILGRIDS_RATE;
  /** When the latest calls were sent, oldest first. */
  readonly #sentAtMs: number[] = [];
  #pausedUntilMs = 0;

  constructor(cache: TileCache, rate = SOILGRIDS_RATE) {
    this.#cache = cache;
    this.#rate = rate;
  }

  /** The answer for a place, if it has been fetched. */
  held(address: string, place: LatLon): Buffer | undefined {
    const cached = this.#cache.get(queryUrl(address, place));
    return cached && cached.expiresAtMs > Date.now() ? cached.data : undefined;
  }

  async fetchAll(
    address: string,
    places: LatLon[],
    { signal, progress }: { signal: AbortSignal; progress: Progress },
  ): Promise<Buffer[]> {
    const answers = [];
    try {
      for (const [index, place] of places.entries()) {
        const tell = (text: string) =>
          progress(index / places.length, `Place ${index + 1} of ${places.length}${text}`);
        answers.push(
          this.held(address, place) ?? (await this.#fetch(queryUrl(address, place), signal, tell)),
        );
      }
    } catch (error) {
      throw signal.aborted ? new Cancelled() : error;
    }
    return answers;
  }

  async #takeTurn(signal: AbortSignal, tell: (text: string) => void): Promise<void> {
    const { calls, periodMs } = this.#rate;
    const waitMs = () =>
      Math.max(this.#pausedUntilMs, (this.#sentAtMs.at(-calls) ?? -Infinity) + periodMs) - Date.now();
    while (waitMs() > 0) {
      if (waitMs() > MAX_WAIT_MS)
        throw new InputError(`SoilGrids asks for a pause. Try again in ${Math.ceil(waitMs() / 60_000)} min.`);
      tell(`: waiting ${Math.ceil(waitMs() / 1000)} s for our turn`);
      await sleep(Math.min(1000, waitMs()), undefined, { signal });
    }
    tell("");
    this.#sentAtMs.push(Date.now());
    this.#sentAtMs.splice(0, this.#sentAtMs.length - calls);
  }

  async #fetch(url: string, signal: AbortSignal, tell: (text: string) => void): Promise<Buffer> {
    for (let tries = 0; ; tries++) {
      await this.#takeTurn(signal, tell);
      const { response, body } = await request({ name: "SoilGrids" }, url, undefined, signal);
      const { status, headers } = response;
      if (status === 200 && body.includes('"d_factor"')) {
        this.#cache.put(url, {
          data: body,
          etag: null,
          fetchedAtMs: Date.now(),
          expiresAtMs: Date.now() + KEEP_MS,
        });
        return body;
      }
      if (status === 200)
        throw new InputError(
          "SoilGrids sent something other than soils. Check whether this network wants you to sign in.",
        );
      if (headers.has("retry-after")) this.#pausedUntilMs = retryTimeMs(headers.get("retry-after"));
      else if (status === 429) this.#pausedUntilMs = Date.now() + this.#rate.periodMs;
      if (tries === RETRIES || (status !== 429 && status < 500))
        throw new InputError(
          `SoilGrids did not answer (HTTP ${status}). Try again later, or import its GeoTIFFs from soilgrids.org.`,
        );
    }
  }
}
