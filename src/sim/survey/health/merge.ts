/** An uplink that a log holds. NaN is unknown. */
export interface Uplink {
  timeMs: number;
  /** Its own time, or else that of a neighbour in its log. NaN in a log with no times. */
  orderMs: number;
  counter: number;
  /** 0 is unknown. */
  sf: number;
  vwcPct: number;
  batteryV: number;
  batteryPct: number;
  /** The index of the first log that holds it. */
  log: number;
  /** One for each gateway. */
  heard: Heard[];
}

export interface Heard {
  /** An index into `SortedLogs.receivers`. */
  receiver: number;
  rssiDbm: number;
  snrDb: number;
  log: number;
}

/** The parts of a server stamp one uplink with times this far apart. */
export const SAME_TIME_MS = 2000;
/** A frame carries only the low 16 bits of its counter, and some events show no more. */
const COUNTER_SPAN = 65_536;
const ORDER_STEP_MS = 1 / 1024;
/** A device cannot send more uplinks than this within `SAME_TIME_MS`. */
const MAX_NEIGHBOURS = 16;

const isKnown = (value: number) => !Number.isNaN(value);

/**
 * One device's uplinks in the order of their sending, each once, from the lists that several logs give in
 * their own order. An uplink is known by its counter, and by its time where it has one.
 */
export function mergeUplinks(lists: Uplink[][]): Uplink[] {
  const ordered = lists.map(putInOrder);
  const timed = ordered.filter((list) => isKnown(list[0].orderMs)).flat();
  timed.sort((a, b) => a.orderMs - b.orderMs || a.counter - b.counter || 0);
  const untimed = ordered.filter((list) => !isKnown(list[0].orderMs));
  untimed.sort((a, b) => a[0].counter - b[0].counter || 0);

  const latest = new Map<number, Uplink>();
  const distinct = timed.concat(untimed.flat()).filter((uplink) => {
    if (!isKnown(uplink.counter)) return true;
    const earlier = latest.get(uplink.counter % COUNTER_SPAN);
    const isRepeat = earlier !== undefined && isSameFrame(earlier, uplink);
    if (isRepeat) absorb(earlier, uplink);
    else latest.set(uplink.counter % COUNTER_SPAN, uplink);
    return !isRepeat;
  });
  return distinct.every(({ counter }) => isKnown(counter)) ? distinct : dropEchoes(distinct);
}

/** Consoles list the newest first, and some servers give only some uplinks a time. */
function putInOrder(list: Uplink[]): Uplink[] {
  const timed = list.filter(({ timeMs }) => isKnown(timeMs));
  if (timed.length === list.length) return list;
  const keys = timed.length > 1 ? timed.map(({ timeMs }) => timeMs) : list.map(({ counter }) => counter);
  const rises = keys.filter((key, i) => key > keys[i - 1]).length;
  const falls = keys.filter((key, i) => key < keys[i - 1]).length;
  if (falls > rises) list.reverse();
  if (timed.length === 0) {
    // Resets are rare, so a counter that often falls belongs to a list in no order at all.
    const isShuffled = Math.min(rises, falls) > Math.max(1, list.length / 4);
    return isShuffled ? list.sort((a, b) => a.counter - b.counter || 0) : list;
  }
  const first = list.findIndex(({ timeMs }) => isKnown(timeMs));
  let orderMs = list[first].timeMs - (first + 1) * ORDER_STEP_MS;
  for (const uplink of list)
    uplink.orderMs = orderMs = isKnown(uplink.timeMs) ? uplink.timeMs : orderMs + ORDER_STEP_MS;
  return list;
}

function isSameFrame(a: Uplink, b: Uplink): boolean {
  const apartMs = Math.abs(a.timeMs - b.timeMs);
  return isKnown(apartMs) ? apartMs <= SAME_TIME_MS : a.counter === b.counter && !disagree(a, b);
}

/** Whether a gateway heard the two at different levels. */
const disagree = (a: Uplink, b: Uplink) =>
  a.heard.some((one) =>
    b.heard.some(
      (other) =>
        other.receiver === one.receiver &&
        (Math.abs(other.rssiDbm - one.rssiDbm) > 0 || Math.abs(other.snrDb - one.snrDb) > 0),
    ),
  );

/** Drops the events without a counter that only repeat another's receptions. */
function dropEchoes(uplinks: Uplink[]): Uplink[] {
  const keyOf = ({ receiver, rssiDbm, snrDb }: Heard) => `${receiver} ${rssiDbm} ${snrDb}`;
  const counted = uplinks.filter(({ counter }) => isKnown(counter));
  const needsLevels = uplinks.some(({ timeMs }) => !isKnown(timeMs));
  const levels = new Set(needsLevels ? counted.flatMap(({ heard }) => heard.map(keyOf)) : []);
  const untimedLevels = new Set(
    counted.flatMap(({ timeMs, heard }) => (isKnown(timeMs) ? [] : heard.map(keyOf))),
  );
  const dropped = new Set<Uplink>();
  for (const [i, uplink] of uplinks.entries()) {
    if (isKnown(uplink.counter)) continue;
    const known = isKnown(uplink.timeMs) ? untimedLevels : levels;
    let isEcho = known.size > 0 && uplink.heard.every((each) => known.has(keyOf(each)));
    for (const step of [-1, 1])
      for (let at = i + step; !isEcho && Math.abs(at - i) <= MAX_NEIGHBOURS; at += step) {
        const other = uplinks[at];
        if (!other || !(Math.abs(other.timeMs - uplink.timeMs) <= SAME_TIME_MS)) break;
        isEcho = (step < 0 || isKnown(other.counter)) && !dropped.has(other) && !disagree(other, uplink);
        if (isEcho) absorb(other, uplink);
      }
    if (isEcho) dropped.add(uplink);
  }
  return uplinks.filter((uplink) => !dropped.has(uplink));
}

/** Adds to an uplink whatever only its repeat knows. */
function absorb(uplink: Uplink, repeat: Uplink): void {
  for (const key of ["timeMs", "vwcPct", "batteryV", "batteryPct"] as const)
    if (!isKnown(uplink[key])) uplink[key] = repeat[key];
  if (repeat.counter > uplink.counter) uplink.counter = repeat.counter;
  uplink.sf ||= repeat.sf;
  uplink.log = Math.min(uplink.log, repeat.log);
  for (const each of repeat.heard) addHeard(uplink, each);
}

/** A gateway with two antennas, or two ways to the server, reports one packet twice. The stronger counts. */
export function addHeard({ heard }: Uplink, more: Heard): void {
  const same = heard.find(({ receiver }) => receiver === more.receiver);
  if (!same) return void heard.push(more);
  if (isKnown(more.rssiDbm)) same.log = isKnown(same.rssiDbm) ? Math.min(same.log, more.log) : more.log;
  if (more.rssiDbm > same.rssiDbm || !isKnown(same.rssiDbm))
    [same.rssiDbm, same.snrDb] = [more.rssiDbm, more.snrDb];
}
