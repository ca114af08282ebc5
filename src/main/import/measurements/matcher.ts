import { counted, listed } from "../../../sim/base/words.ts";
import { euiIn } from "../../formats/uplinks/messages.ts";
import type { Identity } from "../../formats/uplinks/uplink.ts";

const MAX_LISTED = 200;

/** Network servers allow only lower case and hyphens in a name. */
const normaliseName = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "-");

export const identityOf = (text: string): Identity => ({ name: text, eui: euiIn(text) });

/** Finds a plan's nodes or gateways by EUI or name, and keeps count of what it could not find. */
export class Matcher<Item extends { name: string }> {
  readonly #items: readonly Item[];
  readonly #euiOf: (item: Item) => string | null;
  readonly #byEui: Map<string | null, Item[]>;
  readonly #byName: Map<string, Item[]>;
  readonly #found = new Map<string, Item | undefined>();
  readonly #missed = new Map<string, number>();

  constructor(items: readonly Item[], euiOf: (item: Item) => string | null) {
    this.#items = items;
    this.#euiOf = euiOf;
    this.#byEui = Map.groupBy(items, (item) => euiOf(item) ?? euiIn(item.name));
    this.#byName = Map.groupBy(items, ({ name }) => normaliseName(name));
  }

  find(identity: Identity): Item | undefined {
    const { name, eui } = identity;
    const label =
      name === null ? eui! : eui === null || euiIn(name) === eui ? `"${name}"` : `"${name}" (${eui})`;
    if (!this.#found.has(label)) this.#found.set(label, this.#search(identity));
    const item = this.#found.get(label);
    if (!item) this.#missed.set(label, (this.#missed.get(label) ?? 0) + 1);
    return item;
  }

  /** The one item whose name ends in a number, for a column such as "RSSI_01". */
  findByNumber(digits: string): Item | undefined {
    const fitting = this.#items.filter(({ name }) => Number(/\d+$/.exec(name)?.[0]) === Number(digits));
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /** The identities that matched nothing, with their packet counts, or "" if there are none. */
  listMissed(): string {
    const labels = [...this.#missed].map(([label, count]) => `${label} with ${counted(count, "packet")}`);
    return listed(labels, MAX_LISTED);
  }

  #search({ name, eui }: Identity): Item | undefined {
    const named = name === null ? [] : (this.#byName.get(normaliseName(name)) ?? []);
    const exact = named.find((item) => item.name === name);
    const owners = eui === null ? [] : (this.#byEui.get(eui) ?? []);
    if (owners.length === 1) return owners[0];
    const item = exact ?? (named.length === 1 ? named[0] : undefined);
    // The same name with another EUI is another radio, perhaps a neighbour's.
    const own = item && this.#euiOf(item);
    return own && eui && own !== eui ? undefined : item;
  }
}
