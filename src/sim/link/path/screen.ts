import type { Place } from "../../geo/place.ts";
import type { SiteSoils } from "../site-soils.ts";
import { Fan, FULL_TURN_RAD, type Spoke } from "./fan.ts";
import { marcherAt, type Mast } from "./mast.ts";
import type { PathTracer } from "./path.ts";
import { shareByDistance } from "./seams.ts";

/** The source's pulse is about this tall. An antenna lower than that is marched as a buried one is. */
const MIN_PULSE_HEIGHT_M = 0.5;

/**
 * Estimates one node's marches to many masts. A link is the same both ways, so a march out from the node gives
 * the term for every site and mast height along its bearing.
 */
export class Screen {
  private readonly tracer: PathTracer;
  private readonly soils: SiteSoils;
  /** The spokes of the last call, and their lengths. Another depth or antenna at that spot uses them again. */
  private last = { key: "", spokes: [] as Spoke[], reachesM: [] as number[] };

  constructor(tracer: PathTracer, soils: SiteSoils) {
    this.tracer = tracer;
    this.soils = soils;
  }

  /** For each mast, the term between the two nearest of `count` spokes. A distance of NaN leaves a mast out. */
  marchedDb(node: Place, raisedM: number, masts: readonly Mast[], distancesM: Float64Array, count: number) {
    const termsDb = new Float64Array(masts.length).fill(NaN);
    if (count === 0 || !this.tracer.marches || masts.length === 0) return termsDb;
    const heightsM = [...new Set(masts.map(({ heightM }) => heightM))].sort((a, b) => a - b);
    const sourceM = raisedM < MIN_PULSE_HEIGHT_M ? 0 : raisedM;
    const fan = new Fan(this.tracer, node, marcherAt(this.soils, node, sourceM, heightsM));
    const stepRad = FULL_TURN_RAD / count;

    const bearingsRad = new Float64Array(masts.length).fill(NaN);
    const wantedM = new Float64Array(count);
    for (let i = 0; i < masts.length; i++) {
      if (!(shareByDistance(distancesM[i]) > 0)) continue;
      bearingsRad[i] = fan.bearingRad(masts[i].place);
      const left = Math.floor(bearingsRad[i] / stepRad);
      wantedM[left % count] = Math.max(wantedM[left % count], distancesM[i]);
      wantedM[(left + 1) % count] = Math.max(wantedM[(left + 1) % count], distancesM[i]);
    }

    const key = [node.lat, node.lon, sourceM, count, ...heightsM].join();
    if (this.last.key !== key) this.last = { key, spokes: [], reachesM: [] };
    const { spokes, reachesM } = this.last;
    for (const [i, reachM] of wantedM.entries()) {
      if (reachM <= (reachesM[i] ?? 0)) continue;
      spokes[i] = fan.march(i * stepRad, reachM);
      reachesM[i] = reachM;
    }
    spokes[count] = { ...spokes[0], bearingRad: FULL_TURN_RAD };

    for (let i = 0; i < masts.length; i++) {
      if (Number.isNaN(bearingsRad[i])) continue;
      const left = Math.min(count - 1, Math.floor(bearingsRad[i] / stepRad));
      const height = heightsM.indexOf(masts[i].heightM);
      termsDb[i] = fan.between(spokes[left], spokes[left + 1], bearingsRad[i], distancesM[i], height);
    }
    return termsDb;
  }
}
