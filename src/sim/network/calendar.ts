const EVENTS_PER_BUCKET = 4;

/** Is told of an event a little before it is due. */
interface Owner {
  comingUp(id: number): void;
}

/**
 * A queue of at most one event for each id, whose cost does not grow with their number (Brown's calendar
 * queue, 1988). Time is cut into buckets on a ring. Events wait unsorted in their bucket, and move to a
 * short sorted list when it comes up. No event may be pushed for a time before the last one popped.
 */
export class Calendar {
  /** The sorted list, latest first, from place 1. Place 0 holds Infinity, where every insertion stops. */
  declare private readonly soonS: Float64Array;
  declare private readonly soonIds: Int32Array;
  private soon = 0;
  declare private readonly owner: Owner | undefined;
  declare private readonly bucketsPerS: number;
  declare private readonly firstInBucket: Int32Array;
  /** The next event in the same bucket, indexed by event id. */
  declare private readonly next: Int32Array;
  declare private readonly timeS: Float64Array;
  /** Counted from time zero, not round the ring. Its events, and all earlier ones, are in the list. */
  private openBucket = 0;
  private openPlace = 0;
  private waiting = 0;

  /** `eventsPerS` is a rough figure: it affects the speed, never the order. */
  constructor(ids: number, eventsPerS: number, owner?: Owner) {
    this.owner = owner;
    this.soonS = new Float64Array(ids + 1).fill(Infinity);
    this.soonIds = new Int32Array(ids + 1);
    this.bucketsPerS = eventsPerS / EVENTS_PER_BUCKET;
    this.firstInBucket = new Int32Array(2 ** Math.ceil(Math.log2(1 + ids / 2))).fill(-1);
    this.next = new Int32Array(ids);
    this.timeS = new Float64Array(ids);
  }

  /** Infinity when there is no event. */
  get nextS(): number {
    if (this.soon === 0 && this.waiting > 0) this.openBuckets();
    return this.soonS[this.soon];
  }

  push(timeS: number, id: number): void {
    const ahead = Math.floor(timeS * this.bucketsPerS) - this.openBucket;
    if (ahead <= 0) return this.insert(timeS, id);
    const place = (this.openPlace + ahead) & (this.firstInBucket.length - 1);
    this.timeS[id] = timeS;
    this.next[id] = this.firstInBucket[place];
    this.firstInBucket[place] = id;
    this.waiting++;
  }

  /** Removes the event whose time `nextS` has just given, and returns its id. */
  pop(): number {
    return this.soonIds[this.soon--];
  }

  private insert(timeS: number, id: number): void {
    const { soonS, soonIds } = this;
    let hole = ++this.soon;
    for (; soonS[hole - 1] < timeS; hole--) {
      soonS[hole] = soonS[hole - 1];
      soonIds[hole] = soonIds[hole - 1];
    }
    soonS[hole] = timeS;
    soonIds[hole] = id;
  }

  private openBuckets(): void {
    const { firstInBucket, next, timeS } = this;
    let earliest = Infinity;
    for (let opened = 0; this.soon === 0; opened++) {
      // After a whole turn of the ring with nothing due, go straight to the earliest event seen on the way.
      this.openBucket = opened === firstInBucket.length ? earliest : this.openBucket + 1;
      const place = (this.openPlace = this.openBucket & (firstInBucket.length - 1));
      let id = firstInBucket[place];
      firstInBucket[place] = -1;
      while (id >= 0) {
        const following = next[id];
        const bucket = Math.floor(timeS[id] * this.bucketsPerS);
        if (bucket <= this.openBucket) {
          this.insert(timeS[id], id);
          this.waiting--;
          this.owner?.comingUp(id);
        } else {
          earliest = Math.min(earliest, bucket);
          next[id] = firstInBucket[place];
          firstInBucket[place] = id;
        }
        id = following;
      }
    }
  }
}
