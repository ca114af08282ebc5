import { wrappedDeg } from "../../geo/angles.ts";
import { metresPerDegree, type LatLon } from "../../geo/geodesy.ts";
import type { Place } from "../../geo/place.ts";
import type { Marcher } from "../march/marcher.ts";
import { coverAlong } from "./covers.ts";
import type { PathTracer } from "./path.ts";

/** The terrain's grids are taken as straight, at the rate that they have over this distance. */
const BASE_M = 100;
export const FULL_TURN_RAD = 2 * Math.PI;

/** One march outward. */
export interface Spoke {
  bearingRad: number;
  termsDb: Float32Array;
  /** How far out the ground is known. */
  knownM: number;
}

/** Marches from one place along any bearing, so that all the spots near a spoke can share it. */
export class Fan {
  readonly marcher: Marcher;
  private readonly tracer: PathTracer;
  private readonly from: Place;
  private readonly perDegree: { eastM: number; northM: number };
  private readonly east: Place;
  private readonly north: Place;

  constructor(tracer: PathTracer, from: Place, marcher: Marcher) {
    this.tracer = tracer;
    this.from = from;
    this.marcher = marcher;
    const { eastM, northM } = (this.perDegree = metresPerDegree(from.lat));
    this.east = tracer.terrain.place({ lat: from.lat, lon: from.lon + BASE_M / eastM });
    this.north = tracer.terrain.place({ lat: from.lat + BASE_M / northM, lon: from.lon });
  }

  /** Clockwise from north, from 0 to under a full turn. */
  bearingRad({ lat, lon }: LatLon): number {
    const { from, perDegree } = this;
    const rad = Math.atan2(wrappedDeg(lon - from.lon) * perDegree.eastM, (lat - from.lat) * perDegree.northM);
    return rad < 0 ? (rad + FULL_TURN_RAD) % FULL_TURN_RAD : rad;
  }

  march(bearingRad: number, reachM: number): Spoke {
    const { tracer, marcher, from, east, north } = this;
    const eastward = (Math.sin(bearingRad) * reachM) / BASE_M;
    const northward = (Math.cos(bearingRad) * reachM) / BASE_M;
    const end = {
      ...from,
      lat: from.lat + (north.lat - from.lat) * northward,
      lon: from.lon + (east.lon - from.lon) * eastward,
      cells: from.cells.map(
        (cell, i) => cell + (east.cells[i] - cell) * eastward + (north.cells[i] - cell) * northward,
      ),
    };
    const ray = tracer.layRay(marcher, from, end, reachM, coverAlong(tracer.buildings, from, end));
    return { bearingRad, termsDb: marcher.termsDb(ray), knownM: ray.knownSteps * marcher.setup.mesh.stepM };
  }

  /** The term at a spot between two spokes. `height` is an index into the marcher's heights. */
  between(left: Spoke, right: Spoke, bearingRad: number, distanceM: number, height = 0): number {
    const leftDb = this.marcher.read(left.termsDb, distanceM, height);
    const rightDb = this.marcher.read(right.termsDb, distanceM, height);
    return (
      leftDb + ((rightDb - leftDb) * (bearingRad - left.bearingRad)) / (right.bearingRad - left.bearingRad)
    );
  }
}
