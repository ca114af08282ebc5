import type { LatLon } from "../../geo/geodesy.ts";
import type { Gateway, Plan, PlanNode } from "../../plan/plan.ts";
import type { Identity, LoggedRadio } from "../../plan/uplink-log.ts";

/** Network servers allow only lower case and hyphens in a name. */
const normaliseName = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "-");

/** The EUI that a text spells, as in "eui-a84041ffff24a438", "A8:40:41:…" or PostgreSQL's "\xa84041…". */
export function euiIn(text: string | null): string | null {
  const digits = text?.replace(/^eui-|^[0\\]x|[\s:-]/gi, "").toUpperCase() ?? "";
  return /^[\dA-F]{16}$/.test(digits) ? digits : null;
}

export const identityOf = (text: string): Identity => ({ name: text, eui: euiIn(text) });

/** How a message names it: `"probe-1" (70B3D57ED0000001)`. */
export function labelOf({ name, eui }: Identity): string {
  return name === null ? eui! : eui === null || euiIn(name) === eui ? `"${name}"` : `"${name}" (${eui})`;
}

const placeKey = ({ lat, lon }: LatLon) => `${lat} ${lon}`;

/** Finds a plan's nodes or gateways by EUI or name. */
export class Matcher<Item extends LatLon & { name: string }> {
  readonly items: readonly Item[];
  readonly euiOf: (item: Item) => string | null;
  readonly #byEui: Map<string | null, Item[]>;
  readonly #byName: Map<string, Item[]>;
  readonly #byPlace: Map<string, Item[]>;

  constructor(items: readonly Item[], euiOf: (item: Item) => string | null) {
    this.items = items;
    this.euiOf = euiOf;
    this.#byEui = Map.groupBy(items, (item) => euiOf(item) ?? euiIn(item.name));
    this.#byName = Map.groupBy(items, ({ name }) => normaliseName(name));
    this.#byPlace = Map.groupBy(items, placeKey);
  }

  find({ name, eui, takenFor }: LoggedRadio): Item | undefined {
    const owners = eui === null ? [] : (this.#byEui.get(eui) ?? []);
    if (owners.length === 1) return owners[0];
    const inPlace = takenFor ? (this.#byPlace.get(placeKey(takenFor)) ?? []) : [];
    const item =
      inPlace.length === 1 ? inPlace[0] : (this.#findByName(takenFor?.name) ?? this.#findByName(name));
    // The same name with another EUI is another radio, perhaps a neighbour's.
    const own = item && this.euiOf(item);
    return own && eui && own !== eui ? undefined : item;
  }

  /** The one item whose name ends in a number, for a column such as "RSSI_01". */
  findByNumber(digits: string): Item | undefined {
    const fitting = this.items.filter(({ name }) => Number(/\d+$/.exec(name)?.[0]) === Number(digits));
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  #findByName(name: string | null | undefined): Item | undefined {
    const named = name ? (this.#byName.get(normaliseName(name)) ?? []) : [];
    return named.find((item) => item.name === name) ?? (named.length === 1 ? named[0] : undefined);
  }
}

export const nodeMatcher = (plan: Plan) => new Matcher<PlanNode>(plan.nodes, ({ devEui }) => devEui);
export const gatewayMatcher = (plan: Plan) => new Matcher<Gateway>(plan.gateways, ({ eui }) => eui);
