/** A device or a gateway, as a network server knows it. At least one of the two is there. */
export interface Identity {
  name: string | null;
  /** 16 capital hex digits. */
  eui: string | null;
}

export interface Reception {
  gateway: Identity;
  rssiDbm: number;
  snrDb: number | null;
}

export interface Uplink {
  device: Identity;
  time: string | null;
  frameCount: number;
  sf: number | null;
  receptions: Reception[];
}

/** What a reader makes of a network server's log. */
export interface UplinkDataset {
  uplinks: Uplink[];
}
