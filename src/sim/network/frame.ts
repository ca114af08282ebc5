/** SF7 to SF12. */
export const SFS = 6;

/** One gateway's receiver. */
export class Listener {
  /** How many frames hold a demodulator. */
  demodulating = 0;
  /** The start and end of the gateway's latest transmission. */
  deafFromS = -Infinity;
  deafUntilS = -Infinity;
}

/** A frame as one gateway meets it. */
export class Copy {
  powerMw = NaN;
  fate = 0;
  /** Interference in mW·s, by the interferer's SF − 7. */
  readonly energy = new Float64Array(SFS);
  declare readonly listener: Listener;

  constructor(listener: Listener) {
    this.listener = listener;
  }
}

/** An uplink, from its start until the node is done with it. It is then used again for another. */
export class Frame {
  startS = NaN;
  endS = NaN;
  sf = 0;
  channel = 0;
  /** At how many gateways no collision has yet destroyed it. */
  intact = 0;
  /** Whether another frame overlapped it. Most frames have no interference to clear. */
  overlapped = false;
  /** Links the frames on one channel, and the free ones, by slot. */
  next = -1;
  declare readonly slot: number;
  /** The frame as each gateway receives it. */
  declare readonly copies: Copy[];

  constructor(slot: number, listeners: readonly Listener[]) {
    this.slot = slot;
    this.copies = listeners.map((listener) => new Copy(listener));
  }
}
