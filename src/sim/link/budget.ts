import { nearestLegalSf, radioPlan, rx1Modulation, type RadioPlan } from "../lorawan/radio-plan.ts";
import type { SubBand } from "../lorawan/regions.ts";
import { gatewaySensitivityDbm, nodeSensitivityDbm } from "../lorawan/sensitivity.ts";
import type { Gateway, NodeSetup, Settings } from "../plan/plan.ts";
import { neededMarginDb } from "./status.ts";

/** What the budget needs to know of each end. A plan's nodes and gateways fit these. */
export type NodeRadio = Pick<NodeSetup, "sf" | "txDbm" | "gainDbi" | "confirmed" | "payloadBytes">;
export type GatewayRadio = Pick<Gateway, "gainDbi" | "cableLossDb" | "txDbm">;

const USUAL_NODE_TX_DBM = 20;
const USUAL_GATEWAY_EIRP_DBM = 27;

/** A node's link to its best gateway. */
export interface Link {
  /** Index of the gateway that hears the node loudest. */
  gateway: number;
  sf: number;
  txDbm: number;
  /** The uplink's mean power at the gateway's receiver. */
  rxDbm: number;
  uplinkMarginDb: number;
  /** The margin at the slowest rate that the node may use. Unlike `marginDb`, it always rises as the loss falls. */
  headroomDb: number;
  /** In the first receive window. It counts towards `marginDb` only for a confirmed node. */
  downlinkMarginDb: number;
  marginDb: number;
}

/** Signed, so that a direction's terms add up to its margin. */
export interface BudgetTerm {
  key: "txPower" | "nodeGain" | "gatewayGain" | "cableLoss" | "pathLoss" | "sensitivity";
  label: string;
  db: number;
  unit: "dBm" | "dBi" | "dB";
}

/** The most that a node may feed to its antenna, by the region's limit on what the antenna radiates. */
export function radiatedLimitDbm(settings: Settings, gainDbi: number): number {
  return radioPlan(settings).nodeMaxEirpDbm - Math.max(0, gainDbi);
}

/** The most that a node can and may feed to its antenna. */
export function maxNodeTxDbm(settings: Settings, gainDbi: number): number {
  return Math.min(radiatedLimitDbm(settings, gainDbi), radioPlan(settings).nodeMaxConducted.dbm);
}

/** What a gateway's antenna and cable add to a signal, in either direction. */
export function gatewayGainDb(gateway: Partial<Pick<Gateway, "gainDbi" | "cableLossDb">>): number {
  return (gateway.gainDbi ?? 0) - (gateway.cableLossDb ?? 0);
}

/** What a gateway radiates in a sub-band. It never exceeds that sub-band's limit. */
export function gatewayEirpDbm(gateway: GatewayRadio, subBand: SubBand): number {
  const { txDbm } = gateway;
  return Math.min(
    subBand.maxEirpDbm,
    txDbm === null ? (subBand.usualEirpDbm ?? USUAL_GATEWAY_EIRP_DBM) : txDbm + gatewayGainDb(gateway),
  );
}

/** The link budget of one radio setup, at the nearest legal power and rate. Only `link` and `terms` allocate. Get one from `linkBudget`. */
export class LinkBudget {
  readonly txDbm: number;
  /** The spreading factors that the node may use, rising. Never empty, even for a forbidden setup. */
  readonly sfs: readonly number[];
  readonly highestSf: number;
  private readonly gainDbi: number;
  private readonly confirmed: boolean;
  private readonly neededMarginDb: number;
  private readonly weakestRx1Band: SubBand;
  /** Indexed by the uplink's SF. */
  private readonly gatewayHearsDbm = new Float64Array(13);
  private readonly nodeHearsDbm = new Float64Array(13);

  constructor(settings: Settings, node: NodeRadio) {
    const radio = radioPlan(settings);
    this.txDbm = Math.min(node.txDbm ?? USUAL_NODE_TX_DBM, maxNodeTxDbm(settings, node.gainDbi));
    this.sfs =
      node.sf === "auto"
        ? automaticSfs(radio, node.payloadBytes, settings.maxSf)
        : [nearestLegalSf(settings, node.sf, node.payloadBytes)];
    this.highestSf = this.sfs[this.sfs.length - 1];
    this.gainDbi = node.gainDbi;
    this.confirmed = node.confirmed;
    this.neededMarginDb = neededMarginDb(settings);
    this.weakestRx1Band = radio.channels
      .map(({ rx1 }) => radio.subBands[rx1.subBand])
      .reduce((a, b) => (b.maxEirpDbm < a.maxEirpDbm ? b : a));
    for (let sf = 7; sf <= 12; sf++) {
      this.gatewayHearsDbm[sf] = gatewaySensitivityDbm(settings, { sf, bandwidthKHz: settings.bandwidthKHz });
      this.nodeHearsDbm[sf] = nodeSensitivityDbm(settings, rx1Modulation(settings, sf));
    }
  }

  /** The path loss that leaves no margin at `sf`: by default, at the slowest rate that the node may use. */
  maxLossDb(gateway: GatewayRadio, sf = this.highestSf): number {
    const uplinkDb = this.maxUplinkLossDb(gateway, sf);
    return this.confirmed ? Math.min(uplinkDb, this.maxDownlinkLossDb(gateway, sf)) : uplinkDb;
  }

  /** The greatest path loss that still keeps the needed margin. */
  reliableLossDb(gateway: GatewayRadio): number {
    return this.maxLossDb(gateway) - this.neededMarginDb;
  }

  /** Where adaptive data rate settles: the fastest SF with margin enough, or the slowest if none has. */
  sfFor(gateway: GatewayRadio, pathLossDb: number): number {
    for (let i = 0; i < this.sfs.length - 1; i++)
      if (this.maxLossDb(gateway, this.sfs[i]) - pathLossDb >= this.neededMarginDb) return this.sfs[i];
    return this.highestSf;
  }

  /** Gives the margin at `sfFor` as a function of the path loss, for loops over a map's cells. */
  marginFinder(gateway: GatewayRadio): (pathLossDb: number) => number {
    const maxLossesDb = Float64Array.from(this.sfs, (sf) => this.maxLossDb(gateway, sf));
    const { neededMarginDb: neededDb } = this;
    return (pathLossDb) => {
      let rate = 0;
      while (rate < maxLossesDb.length - 1 && maxLossesDb[rate] - pathLossDb < neededDb) rate++;
      return maxLossesDb[rate] - pathLossDb;
    };
  }

  /** A measurement gives the power that was really sent as `txDbm`, since the budget's own is held to the rules. */
  rxDbm(gateway: GatewayRadio, pathLossDb: number, txDbm = this.txDbm): number {
    return txDbm + this.pathGainDb(pathLossDb) + gatewayGainDb(gateway);
  }

  /** From the node's radio to the gateway's antenna, or back. */
  pathGainDb(pathLossDb: number): number {
    return this.gainDbi - pathLossDb;
  }

  /** `losses` has one entry for each gateway. Null when there are none. */
  link(gateways: readonly GatewayRadio[], losses: readonly { pathLossDb: number }[]): Link | null {
    if (gateways.length === 0) return null;
    let best = 0;
    for (let i = 1; i < gateways.length; i++)
      if (this.rxDbm(gateways[i], losses[i].pathLossDb) > this.rxDbm(gateways[best], losses[best].pathLossDb))
        best = i;
    const gateway = gateways[best];
    const { pathLossDb } = losses[best];
    const sf = this.sfFor(gateway, pathLossDb);
    return {
      gateway: best,
      sf,
      txDbm: this.txDbm,
      rxDbm: this.rxDbm(gateway, pathLossDb),
      uplinkMarginDb: this.maxUplinkLossDb(gateway, sf) - pathLossDb,
      headroomDb: this.maxLossDb(gateway) - pathLossDb,
      downlinkMarginDb: this.maxDownlinkLossDb(gateway, sf) - pathLossDb,
      marginDb: this.maxLossDb(gateway, sf) - pathLossDb,
    };
  }

  /** Each direction term by term, at the SF that the node would use. */
  terms(gateway: GatewayRadio, pathLossDb: number): { uplink: BudgetTerm[]; downlink: BudgetTerm[] } {
    const sf = this.sfFor(gateway, pathLossDb);
    const nodeGain: BudgetTerm = { key: "nodeGain", label: "Node antenna", db: this.gainDbi, unit: "dBi" };
    const path: BudgetTerm = { key: "pathLoss", label: "Path loss", db: -pathLossDb, unit: "dB" };
    const eirpDbm = gatewayEirpDbm(gateway, this.weakestRx1Band);
    return {
      uplink: [
        { key: "txPower", label: "Node power", db: this.txDbm, unit: "dBm" },
        nodeGain,
        path,
        { key: "gatewayGain", label: "Gateway antenna", db: gateway.gainDbi, unit: "dBi" },
        { key: "cableLoss", label: "Gateway cable", db: 0 - gateway.cableLossDb, unit: "dB" },
        { key: "sensitivity", label: "Gateway sensitivity", db: -this.gatewayHearsDbm[sf], unit: "dB" },
      ],
      downlink: [
        { key: "txPower", label: "Gateway power, with its antenna", db: eirpDbm, unit: "dBm" },
        path,
        nodeGain,
        { key: "sensitivity", label: "Node sensitivity", db: -this.nodeHearsDbm[sf], unit: "dB" },
      ],
    };
  }

  maxUplinkLossDb(gateway: GatewayRadio, sf: number): number {
    return this.rxDbm(gateway, 0) - this.gatewayHearsDbm[sf];
  }

  maxDownlinkLossDb(gateway: GatewayRadio, sf: number): number {
    return gatewayEirpDbm(gateway, this.weakestRx1Band) + this.gainDbi - this.nodeHearsDbm[sf];
  }
}

function automaticSfs(radio: RadioPlan, payloadBytes: number, maxSf: number | null): number[] {
  const fitting = radio.rates.filter((rate) => rate.maxPayload >= payloadBytes).map((rate) => rate.sf);
  const allowed = fitting.filter((sf) => sf <= (maxSf ?? 12));
  return allowed.length > 0 ? allowed : [fitting[0] ?? 7];
}

const budgets = new WeakMap<Settings, Map<string, LinkBudget>>();

/** Nodes with the same radio setup share one budget. Take it outside loops over cells or candidates. */
export function linkBudget(settings: Settings, node: NodeRadio): LinkBudget {
  let known = budgets.get(settings);
  if (!known) budgets.set(settings, (known = new Map()));
  const key = `${node.sf} ${node.txDbm} ${node.gainDbi} ${node.confirmed} ${node.payloadBytes}`;
  let budget = known.get(key);
  if (!budget) known.set(key, (budget = new LinkBudget(settings, node)));
  return budget;
}
