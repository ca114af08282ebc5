import type { Bounds } from "../geo/boundary.ts";
import type { LatLon } from "../geo/geodesy.ts";

/** A device or a gateway, as a network server knows it. At least one of the two is there. */
export interface Identity {
  name: string | null;
  /** 16 capital hex digits. */
  eui: string | null;
}

export interface LoggedRadio extends Identity {
  /** The plan's node or gateway that it was taken for at the import. The position outlasts a rename. */
  takenFor?: (LatLon & { name: string }) | null;
}

/** One row for each reception of an uplink by a gateway. NaN is unknown. */
export interface UplinkColumns {
  /** Since 1970, in UTC. */
  timeMs: Float64Array;
  counter: Float64Array;
  /** Indexes into the log's `devices` and `gateways`. A gateway below 0 is not named. */
  device: Int32Array;
  gateway: Int32Array;
  rssiDbm: Float32Array;
  snrDb: Float32Array;
  vwcPct: Float32Array;
  batteryV: Float32Array;
  batteryPct: Float32Array;
  /** 0 is unknown. */
  sf: Uint8Array;
  /** 1 where a row is another reception of the uplink in the row before. */
  continues: Uint8Array;
}

/** One file's uplinks, as they stood in it, repeats included. Plain data, so it passes between threads. */
export interface UplinkLog {
  /** Changes whenever the content does, so caches may be keyed by it. */
  id: string;
  name: string;
  devices: LoggedRadio[];
  gateways: LoggedRadio[];
  columns: UplinkColumns;
  /** Made up by the program, and never stored. */
  simulated?: boolean;
}

/** A stored log. The measurements that were drawn from it have its `digest` as their `source`. */
export interface UplinksAsset extends Pick<UplinkLog, "id" | "name" | "devices" | "gateways"> {
  kind: "uplinks";
  /** Around the nodes that it was matched to. */
  bounds: Bounds;
  attribution: string;
  digest: string;
  uplinks: number;
  rows: number;
}
