import { formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { DEPTH_TOLERANCE_M } from "../link/depth.ts";
import { fieldSoils } from "../link/field-soils.ts";
import { groundLossDb } from "../link/halfspace.ts";
import { SiteSoils, soilsOf } from "../link/site-soils.ts";
import { linkFrequencyMHz } from "../lorawan/regions.ts";
import type { Plan, PlanNode, Soil } from "../plan/plan.ts";
import { minDepthFinder } from "../plan/tillage.ts";
import { layerWater, type ColumnLayer } from "../soil/column.ts";
import { DEFAULT_SOIL } from "../soil/default-soil.ts";
import { DIELECTRIC_RANGES, porosityPct, rangeFaults, wavenumber } from "../soil/permittivity.ts";
import type { Fix, Problem } from "./problem.ts";

/** A step in the loss at a layer boundary that is worth a warning. */
const JUMP_DB = 3;
/** The step hardly depends on the angle, so it is judged at that of a 6 m mast 300 m away. */
const USUAL_SINE = 0.02;

const namesOf = (items: readonly { name: string }[]) => items.map((item) => item.name);
const quoted = (items: readonly { name: string }[]) =>
  listed(
    items.map((item) => `"${item.name}"`),
    3,
  );

export function soilProblems(plan: Plan): Problem[] {
  if (plan.settings.linkModel === "logdistance") return [];
  const soils = new SiteSoils(plan);
  const users = [
    ...plan.fields.flatMap((field) => fieldSoils(plan, soils, field)).map((name) => soils.named(name)),
    ...plan.zones.flatMap(({ soil }) => (soil === null ? [] : soils.named(soil))),
    ...plan.nodes.map((node) => soils.at(node)),
    ...plan.scatter.map(({ node }) => soils.named(node.soil)),
  ];
  const used = users.length > 0 ? [...new Set(users)] : [soils.first];
  return [
    paperModel(plan),
    fixedWater(plan),
    fixedFrequency(plan),
    noSoil(plan),
    fieldsWithoutSoil(plan, soils),
    outOfRange(soils, plan.soils.length > 0 ? used : []),
    waterCapped(plan, soils, used),
    outsideFields(plan, soils),
    nearLayerJump(plan, soils),
  ].filter((problem) => problem !== null);
}

function paperModel({ settings }: Plan): Problem | null {
  if (settings.linkModel !== "lws") return null;
  return {
    code: "optimisticModel",
    severity: "warning",
    message:
      "The paper's link model (lws) leaves out what a signal loses on leaving the ground at a low angle, so it can promise tens of kilometres where buried nodes reach hundreds of metres. Use it to compare with the paper, not to plan a site.",
    fixes: [
      {
        label: "Use the half-space model",
        changes: [{ kind: "settings", values: { linkModel: "halfspace" } }],
      },
    ],
  };
}

function fixedWater({ settings: { vwcPct } }: Plan): Problem | null {
  if (vwcPct === null) return null;
  return {
    code: "fixedWater",
    severity: "note",
    message: `Every soil is held at ${formatNumber(vwcPct, 1)}% water for a study, so dry, typical and wet make no difference.`,
    fixes: [
      { label: "Use each soil's own water", changes: [{ kind: "settings", values: { vwcPct: null } }] },
    ],
  };
}

function fixedFrequency({ settings }: Plan): Problem | null {
  const { frequencyMHz } = settings;
  const ownMHz = linkFrequencyMHz({ ...settings, frequencyMHz: null });
  if (frequencyMHz === null || Math.abs(frequencyMHz / ownMHz - 1) < 0.02) return null;
  return {
    code: "fixedFrequency",
    severity: "note",
    message: `Losses are computed at ${formatNumber(frequencyMHz, 1)} MHz for a study, though the nodes send near ${formatNumber(ownMHz)} MHz.`,
    fixes: [
      {
        label: "Use the region's frequency",
        changes: [{ kind: "settings", values: { frequencyMHz: null } }],
      },
    ],
  };
}

function noSoil(plan: Plan): Problem | null {
  if (plan.soils.length > 0 || plan.fields.length + plan.nodes.length + plan.scatter.length === 0)
    return null;
  return {
    code: "noSoil",
    severity: "note",
    message:
      "The plan has no soil, so loam is assumed. Give each field its soil: clay absorbs far more than sand.",
    fixes: [
      {
        label: "Add loam as a soil to edit",
        changes: [{ kind: "add", list: "soils", items: [DEFAULT_SOIL] }],
      },
    ],
  };
}

/** With one soil there is nothing to choose; with several, the first may be the most flattering. */
function fieldsWithoutSoil(plan: Plan, soils: SiteSoils): Problem | null {
  const bare = plan.fields.filter((field) => fieldSoils(plan, soils, field).includes(null));
  if (bare.length === 0 || plan.soils.length < 2) return null;
  const byField = Map.groupBy(plan.nodes, (node) => soils.fields.at(node));
  const agreed = bare.flatMap((field) => {
    const [soil, ...others] = new Set(byField.get(field)?.flatMap((node) => node.soil ?? []));
    return soil !== undefined && others.length === 0 ? [{ name: field.name, soil }] : [];
  });
  const fromNodes: Fix = {
    label: `Give ${counted(agreed.length, "field")} the soil of ${agreed.length === 1 ? "its" : "their"} nodes`,
    changes: [{ kind: "updateEach", list: "fields", items: agreed }],
  };
  return {
    code: "fieldsWithoutSoil",
    severity: "warning",
    message: `${counted(bare.length, "field")} (${listed(namesOf(bare), 3)}) ${bare.length === 1 ? "has" : "have"} ${plan.zones.length > 0 ? "land with " : ""}no soil, so "${soils.first.name}" is used for the coverage map and for nodes with no soil of their own. A heavier soil reaches less far.`,
    subjects: { list: "fields", names: namesOf(bare) },
    fixes: agreed.length > 0 ? [fromNodes] : [],
  };
}

function outOfRange({ conditions }: SiteSoils, used: Soil[]): Problem | null {
  const { dielectric, frequencyMHz } = conditions;
  const faultsOf = (soil: Soil, model = dielectric) =>
    soil.layers.flatMap((layer) => rangeFaults(layer, model));
  const beyond = used.filter((soil) => faultsOf(soil).length > 0);
  const band = rangeFaults({ frequencyMHz }, dielectric);
  const limits = [...new Set([...band, ...beyond.flatMap((soil) => faultsOf(soil))])];
  if (limits.length === 0) return null;
  const culprits = [
    ...band.map(() => `${formatNumber(frequencyMHz, 1)} MHz`),
    ...beyond.map(({ name }) => `"${name}"`),
  ];
  const mironovFits =
    rangeFaults({ frequencyMHz }, "mironov").length === 0 &&
    used.every((soil) => faultsOf(soil, "mironov").length === 0);
  return {
    code: "soilModelRange",
    severity: "warning",
    message: `${DIELECTRIC_RANGES[dielectric].name}'s soil model was fitted for ${listed(limits)}. The loss for ${listed(culprits, 4)} is an extrapolation.`,
    ...(beyond.length > 0 && { subjects: { list: "soils", names: namesOf(beyond) } }),
    fixes: mironovFits
      ? [{ label: "Use Mironov's model", changes: [{ kind: "settings", values: { dielectric: "mironov" } }] }]
      : [],
  };
}

function waterCapped(plan: Plan, { conditions }: SiteSoils, used: Soil[]): Problem | null {
  const isCapped = (layer: Soil["layers"][number]) => layerWater(layer, conditions).capped;
  const soaked = used.filter((soil) => soil.layers.some(isCapped));
  if (soaked.length === 0) return null;
  const porosity = formatNumber(porosityPct(soaked[0].layers.find(isCapped)!.bulkDensity), 1);
  const drained = soaked.map(({ name, layers }) => ({
    name,
    layers: layers.map((layer) => {
      const held = (pct: number) => Math.min(pct, Math.floor(10 * porosityPct(layer.bulkDensity)) / 10);
      const { dry, typical, wet } = layer.vwcPct;
      return { ...layer, vwcPct: { dry: held(dry), typical: held(typical), wet: held(wet) } };
    }),
  }));
  return {
    code: "waterAbovePorosity",
    severity: "warning",
    message: `${quoted(soaked)} ${soaked.length === 1 ? `is given more water than its pores hold (${porosity}%)` : "are given more water than their pores hold"}, so the water is capped at the porosity. Check the water content and the bulk density.`,
    ...(plan.soils.length > 0 && { subjects: { list: "soils", names: namesOf(soaked) } }),
    fixes:
      conditions.vwcPct === null
        ? [
            {
              label: "Lower the water to the porosity",
              changes: [{ kind: "updateEach", list: "soils", items: drained }],
            },
          ]
        : [],
  };
}

function outsideFields(plan: Plan, soils: SiteSoils): Problem | null {
  if (plan.fields.length === 0 && plan.soils.length === 0) return null;
  const strays = plan.nodes.filter((node) => soils.nameAt(node) === null && !soils.fields.at(node));
  if (strays.length === 0) return null;
  const one = strays.length === 1;
  return {
    code: "nodesOutsideFields",
    severity: "note",
    message: `${counted(strays.length, "node")} (${listed(namesOf(strays), 3)}) ${one ? "lies" : "lie"} outside every field, so ${one ? "its" : "their"} soil is taken as "${soils.first.name}".`,
    subjects: { list: "nodes", names: namesOf(strays) },
    fixes: [],
  };
}

/** The boundaries at which the loss steps, and by how much on the way down. */
function jumpsOf(column: ColumnLayer[], k: number, horizontal: boolean) {
  return column.slice(0, -1).flatMap(({ bottomM }) => {
    const lossAt = (depthM: number) => groundLossDb(column, k, depthM, USUAL_SINE, horizontal);
    const stepDb = lossAt(bottomM + 1e-6) - lossAt(bottomM);
    return Math.abs(stepDb) >= JUMP_DB ? [{ bottomM, stepDb }] : [];
  });
}

function nearLayerJump(plan: Plan, soils: SiteSoils): Problem | null {
  if (plan.settings.linkModel !== "halfspace" || plan.soils.every((soil) => soil.layers.length === 1))
    return null;
  const k = wavenumber(soils.conditions.frequencyMHz);
  const bySoil = new Map(
    soilsOf(plan).map((soil) => {
      const column = soils.column(soil);
      return [soil, { vertical: jumpsOf(column, k, false), horizontal: jumpsOf(column, k, true) }];
    }),
  );
  const jumpNear = (node: PlanNode, depthM: number) =>
    bySoil
      .get(soils.at(node))!
      [node.antenna].find((jump) => Math.abs(jump.bottomM - depthM) <= DEPTH_TOLERANCE_M + 1e-9);
  const near = plan.nodes.flatMap((node) => {
    const jump = node.antennaHeightM ? undefined : jumpNear(node, node.depthM);
    return jump ? [{ node, name: node.name, ...jump }] : [];
  });
  if (near.length === 0) return null;

  const minDepthAt = minDepthFinder(plan);
  const clearM = DEPTH_TOLERANCE_M + 0.01;
  const moves = near.flatMap(({ node, name, bottomM, stepDb }) => {
    const depthM = Number((bottomM - Math.sign(stepDb) * clearM).toFixed(3));
    const ploughed = depthM < node.depthM && depthM < minDepthAt(node);
    return ploughed || jumpNear(node, depthM) ? [] : [{ name, depthM }];
  });
  const worstDb = near.reduce((db, { stepDb }) => Math.max(db, Math.abs(stepDb)), 0);
  return {
    code: "nearLayerJump",
    severity: "warning",
    message: `${counted(near.length, "node")} (${listed(namesOf(near), 3)}) ${near.length === 1 ? "lies" : "lie"} within 5 cm (2 in) of a boundary between soil layers, where the loss jumps by up to ${formatNumber(worstDb)} dB. A small error in depth changes the result.`,
    subjects: { list: "nodes", names: namesOf(near) },
    fixes:
      moves.length > 0
        ? [
            {
              label: `Move ${counted(moves.length, "node")} clear, to the better side`,
              changes: [{ kind: "updateEach", list: "nodes", items: moves }],
            },
          ]
        : [],
  };
}
