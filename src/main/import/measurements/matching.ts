import { distance } from "fastest-levenshtein";
import { InputError } from "../../../sim/base/errors.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Gateway, PlanNode } from "../../../sim/plan/plan.ts";
import type { Identity, LoggedRadio } from "../../../sim/plan/uplink-log.ts";
import { gatewayMatcher, labelOf, nodeMatcher, type Matcher } from "../../../sim/survey/health/matcher.ts";
import { ask } from "../../formats/choices.ts";
import type { ImportContext } from "../importer.ts";

const MAX_LISTED = 200;
/** The preview asks about this many unmatched radios, the most often heard first. */
const MAX_ASKED = 60;
const MAX_OPTIONS = 500;
const NONE = "none";

const KINDS = {
  nodes: { noun: "node", logged: "devices", choice: "device", euiKey: "devEui" },
  gateways: { noun: "gateway", logged: "gateways", choice: "gateway", euiKey: "eui" },
} as const;

interface Entry<Item> {
  identity: Identity;
  item: Item | undefined;
  chosen: boolean;
  packets: number;
}

/** Matches a file's devices or gateways to the plan's, and lets the user say who the others are. */
class Matching<Item extends LatLon & { name: string }> {
  readonly matcher: Matcher<Item>;
  readonly #list: keyof typeof KINDS;
  readonly #context: ImportContext;
  readonly #entries = new Map<string, Entry<Item>>();
  /** What earlier logs' radios were taken for. */
  readonly #earlier: Map<string, LoggedRadio>;

  constructor(list: keyof typeof KINDS, matcher: Matcher<Item>, context: ImportContext) {
    [this.#list, this.matcher, this.#context] = [list, matcher, context];
    const radios = context.logs.flatMap((log) => log[KINDS[list].logged]).filter(({ takenFor }) => takenFor);
    this.#earlier = new Map(radios.map((radio) => [labelOf(radio), radio]));
  }

  find(identity: Identity, packets = 1): Item | undefined {
    const label = labelOf(identity);
    let entry = this.#entries.get(label);
    if (!entry) {
      const item = this.matcher.find(this.#earlier.get(label) ?? identity);
      this.#entries.set(label, (entry = { identity, item, chosen: false, packets: 0 }));
      if (!item && this.#context.questions.answers[this.#keyOf(identity)]) this.#ask(entry, new Set());
    }
    entry.packets += packets;
    return entry.item;
  }

  /** A sentence on what matched nothing, or "". It also puts each of those before the user. */
  askAboutUnmatched(): string {
    const entries = [...this.#entries.values()].sort((a, b) => b.packets - a.packets);
    const taken = new Set(entries.flatMap(({ item, chosen }) => (item && !chosen ? [item] : [])));
    const open = entries.filter(({ item, chosen, packets }) => chosen || (!item && packets > 0));
    if (this.matcher.items.length > 0) for (const entry of open.slice(0, MAX_ASKED)) this.#ask(entry, taken);
    const missed = open.filter(({ item }) => !item);
    if (missed.length === 0) return "";
    const labels = missed.map(
      ({ identity, packets }) => `${labelOf(identity)} with ${counted(packets, "packet")}`,
    );
    return `No ${KINDS[this.#list].noun} matches ${listed(labels, MAX_LISTED)}.`;
  }

  /** How to answer for the first unmatched radio on the command line, or undefined if there is none. */
  exampleFlag(): string | undefined {
    const missed = [...this.#entries.values()].find(({ item, packets }) => !item && packets > 0);
    return missed && `--choose ${this.#keyOf(missed.identity)}=NAME`;
  }

  /** Gives the chosen nodes or gateways their EUIs, so that the next log matches by itself. */
  recordEuis(): PlanChange[] {
    const withEui = [...this.#entries.values()].filter(({ item, identity }) => item && identity.eui);
    const items = [...Map.groupBy(withEui, ({ item }) => item!)].flatMap(([{ name }, own]) => {
      if (!own.some(({ chosen }) => chosen)) return [];
      const euis = [...new Set(own.map(({ identity }) => identity.eui!))];
      if (euis.length > 1)
        throw new InputError(`${listed(euis)} cannot all be "${name}". Choose one of them.`);
      return [{ name, [KINDS[this.#list].euiKey]: euis[0] }];
    });
    return items.length > 0 ? [{ kind: "updateEach", list: this.#list, items }] : [];
  }

  #keyOf({ name, eui }: Identity): string {
    return `${KINDS[this.#list].choice}:${eui ?? name}`;
  }

  /** The likeliest come first: those that nothing else in the file matches, with no EUI, and a like name. */
  #ask(entry: Entry<Item>, taken: Set<Item>): void {
    const { identity } = entry;
    const key = this.#keyOf(identity);
    const answer = this.#context.questions.answers[key]?.toLowerCase();
    const ranked = this.matcher.items
      .map((item) => {
        const eui = this.matcher.euiOf(item);
        const isSlip = eui !== null && identity.eui !== null && isMistyped(eui, identity.eui);
        const penalty = (taken.has(item) ? 8 : 0) + (isSlip ? -4 : eui ? 4 : 0);
        return { item, rank: penalty + nameDistance(identity.name ?? "", item.name) };
      })
      .sort((a, b) => a.rank - b.rank)
      .filter(({ item }, i) => i < MAX_OPTIONS || item.name.toLowerCase() === answer);
    const { noun } = KINDS[this.#list];
    const options = ranked.map(({ item: { name } }) => ({ value: name, label: `${noun} ${name}` }));
    const name = ask(this.#context, {
      key,
      label: `${labelOf(identity)} is`,
      options: [...options, { value: NONE, label: `no ${noun} of the plan` }],
      assumed: NONE,
    });
    entry.item = name === NONE ? undefined : ranked.find(({ item }) => item.name === name)?.item;
    entry.chosen = entry.item !== undefined;
  }
}

/** A wrong digit or two, or the bytes in reverse. */
const isMistyped = (a: string, b: string) =>
  distance(a, b) <= 2 || a === b.match(/../g)!.toReversed().join("");

/** From 0 for the same name to 3. A number in common counts most, then one name within the other. */
function nameDistance(...names: [string, string]): number {
  const [a, b] = names.map((name) => name.toLowerCase().replace(/[^\p{L}\d]|(?<!\d)0+(?=\d)/gu, ""));
  const [numberA, numberB] = names.map((name) => Number(/(\d+)\D*$/.exec(name)?.[1]));
  const isWithin = a !== "" && b !== "" && (a.includes(b) || b.includes(a));
  return Number(numberA !== numberB) + Number(!isWithin) + distance(a, b) / Math.max(1, a.length, b.length);
}

export interface PlanMatching {
  nodes: Matching<PlanNode>;
  gateways: Matching<Gateway>;
}

export const matchPlan = (context: ImportContext): PlanMatching => ({
  nodes: new Matching("nodes", nodeMatcher(context.plan), context),
  gateways: new Matching("gateways", gatewayMatcher(context.plan), context),
});

/** Notes what matched nothing, with `fate` saying what became of it. Refuses a file of which nothing is of use. */
export function reportUnmatched(
  { nodes, gateways }: PlanMatching,
  fate: string | null,
  context: ImportContext,
) {
  const sentences = [nodes.askAboutUnmatched(), gateways.askAboutUnmatched()].filter(Boolean);
  const cure = `Say which is which (${nodes.exampleFlag() ?? gateways.exampleFlag()}), or give the plan these names or EUIs.`;
  if (fate === null)
    throw new InputError(
      sentences.length > 0
        ? `None of its measurements fits the plan. ${sentences.join(" ")} ${cure}`
        : "None of its rows has a signal strength.",
    );
  for (const sentence of sentences) context.note("", sentence);
  if (sentences.length > 0) context.note("", `${fate} ${cure}`);
}
