import { counted, listed } from "../../sim/base/words.ts";
import { contains, type Boundary } from "../../sim/geo/boundary.ts";
import { apartM, type LatLon } from "../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Field, Plan, Soil } from "../../sim/plan/plan.ts";
import type { ImportContext } from "./importer.ts";
import { indexByPlace } from "./match.ts";
import { looseName } from "./quantities.ts";
import { coverSurveyZones } from "./soil-zones.ts";

/** A node this near a sample lies in the soil that was sampled. */
const SAMPLED_WITHIN_M = 10;
/** The depth over which soils are compared; most nodes lie above it. */
const TOPSOIL_M = 0.5;

/** The farm's samples, as one step of an import leaves them. */
export class Samples {
  readonly #near;
  readonly #byField;
  readonly #fresh: ReadonlySet<Soil>;

  constructor(samples: Soil[], fresh: Soil[]) {
    this.#fresh = new Set(fresh);
    this.#near = indexByPlace(
      samples.filter(({ location }) => location),
      ({ location }) => location!,
    );
    // An id such as "3" may equal a field's name by chance, so a position outranks all but a field column.
    this.#byField = Map.groupBy(samples, (soil) =>
      looseName(soil.sampledField ?? (soil.location ? "" : soil.name)),
    );
  }

  /** Whether any of them came with this step. */
  areFresh(soils: Soil[]): boolean {
    return soils.some((soil) => this.#fresh.has(soil));
  }

  naming(field: Field): Soil[] {
    return this.#byField.get(looseName(field.name)) ?? [];
  }

  inside(boundary: Boundary): Soil[] {
    return this.#near(boundary).filter(({ location }) => contains(boundary, location!));
  }

  at(spot: LatLon): Soil | undefined {
    const distanceM = ({ location }: Soil) => apartM(spot, location!);
    return this.#near(spot, SAMPLED_WITHIN_M)
      .filter((soil) => distanceM(soil) <= SAMPLED_WITHIN_M)
      .sort(
        (a, b) => distanceM(a) - distanceM(b) || Number(this.#fresh.has(b)) - Number(this.#fresh.has(a)),
      )[0];
  }

  /** The one whose topsoil holds the most water when wet, since water weakens the signal. */
  wettest(soils: Soil[]): Soil {
    const waterOf = ({ layers }: Soil) => {
      let [topM, sum] = [0, 0];
      for (const layer of layers) {
        const bottomM = layer === layers.at(-1) ? TOPSOIL_M : Math.min(layer.bottomM, TOPSOIL_M);
        sum += (bottomM - topM) * layer.vwcPct.wet;
        topM = bottomM;
      }
      return sum;
    };
    return soils.reduce((most, soil) => (waterOf(soil) > waterOf(most) ? soil : most));
  }
}

/**
 * Joins samples to the fields, zones and nodes that they name or lie on, whichever came first. It runs after each
 * step of an import, from `context.plan` to `plan`. `alreadyJoined` is for samples that come inside a plan.
 */
export async function attachSoils(
  plan: Plan,
  alreadyJoined: boolean,
  context: ImportContext,
): Promise<PlanChange[]> {
  const before = context.plan;
  const stored = new Set(before.soils);
  const all = plan.soils.filter((soil) => soil.origin === "sample" && (!alreadyJoined || stored.has(soil)));
  const lists = ["soils", "fields", "zones", "nodes"] as const;
  if (all.length === 0 || lists.every((list) => plan[list] === before[list])) return [];
  const samples = new Samples(
    all,
    all.filter((soil) => !stored.has(soil)),
  );

  const oldFields = new Set(before.fields.map(({ name }) => name));
  const fields = plan.fields.flatMap((field) => {
    const found = samples.naming(field).length > 0 ? samples.naming(field) : samples.inside(field.boundary);
    const isOpen = !oldFields.has(field.name) && field.soil === null;
    if (found.length === 0 || !(isOpen || samples.areFresh(found))) return [];
    if (found.length > 1)
      context.note(
        `field "${field.name}"`,
        "Has several profiles; took the wettest, since water weakens the signal.",
      );
    const soil = samples.wettest(found).name;
    return soil === field.soil ? [] : [{ name: field.name, soil }];
  });

  const oldNodes = new Map(before.nodes.map((node) => [node.name, node]));
  const nodes = plan.nodes.flatMap((node) => {
    const [old, sample] = [oldNodes.get(node.name), samples.at(node)];
    // A node that moves away from the sample it stood on leaves that soil behind.
    const hasMoved = old && (old.lat !== node.lat || old.lon !== node.lon);
    const isOpen = hasMoved ? node.soil === (samples.at(old)?.name ?? null) : !old && node.soil === null;
    const soil = sample?.name ?? null;
    return (isOpen || (sample && samples.areFresh([sample]))) && soil !== node.soil
      ? [{ name: node.name, soil }]
      : [];
  });

  const given = fields.map(({ name, soil }) => (name === soil ? name : `${name} (${soil})`));
  if (fields.length > 0)
    context.note("", `Set the soil of ${counted(fields.length, "field")}: ${listed(given)}.`);
  const sampled = nodes.filter(({ soil }) => soil !== null).length;
  if (sampled > 0)
    context.note("", `Gave ${counted(sampled, "node")} the soil found at the node's own position.`);
  const links: PlanChange[] = [
    { kind: "updateEach", list: "fields", items: fields },
    { kind: "updateEach", list: "nodes", items: nodes },
  ];
  return [
    ...links.filter((change) => "items" in change && change.items.length > 0),
    ...(await coverSurveyZones(plan, samples, context)),
  ];
}
