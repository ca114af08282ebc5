import type { LatLon } from "../../geo/geodesy.ts";
import type { Place } from "../../geo/place.ts";
import { soilColumn } from "../../soil/column.ts";
import { marcherFor, type Marcher } from "../march/marcher.ts";
import { groundRatio, meshFor } from "../march/mesh.ts";
import type { SiteSoils } from "../site-soils.ts";
import type { Terrain } from "./terrain.ts";

/** The ground that a march from here runs over: the top layer at typical water, whatever the plan's moisture. */
export function surfaceAt(soils: SiteSoils, { lat, lon }: LatLon) {
  const { layers } = soils.at({ lat, lon });
  const [{ real, imag }] = soilColumn(layers.slice(0, 1), {
    ...soils.conditions,
    moisture: "typical",
    vwcPct: null,
  });
  return { real, imag };
}

/** Marches from an antenna `sourceM` above a position, or from a buried one, and reads at `heightsM`. */
export function marcherAt(soils: SiteSoils, position: LatLon, sourceM: number, heightsM: number[]): Marcher {
  const mesh = meshFor(soils.conditions.frequencyMHz);
  return marcherFor({ mesh, ground: groundRatio(mesh, surfaceAt(soils, position)), sourceM, heightsM });
}

/** A gateway's antenna, located once for all the paths that start from it. */
export class Mast {
  readonly place: Place;
  readonly heightM: number;
  /** The elevation of its foot. NaN off the terrain. */
  readonly groundM: number;
  private readonly soils: SiteSoils;
  private readonly marchers = new Map<number, Marcher>();

  constructor(terrain: Terrain, soils: SiteSoils, gateway: LatLon & { mastM: number }) {
    this.place = terrain.place(gateway);
    this.heightM = gateway.mastM;
    this.groundM = terrain.elevationM(this.place);
    this.soils = soils;
  }

  /** For nodes whose antenna is `raisedM` high, or 0 if buried. */
  marcher(raisedM: number): Marcher {
    let marcher = this.marchers.get(raisedM);
    if (!marcher)
      this.marchers.set(raisedM, (marcher = marcherAt(this.soils, this.place, this.heightM, [raisedM])));
    return marcher;
  }
}
