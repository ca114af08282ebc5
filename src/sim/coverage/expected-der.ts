import { gatewayEirpDbm, linkBudget, type LinkBudget } from "../link/budget.ts";
import { createLinkEngine } from "../link/engine.ts";
import { frameShare } from "../link/status.ts";
import { ACK_BYTES, timeOnAirS, type Modulation } from "../lorawan/airtime.ts";
import { MAX_ATTEMPTS, RETRY_DELAY_S, RX2_DELAY_S } from "../lorawan/class-a.ts";
import { radioPlan, rx1Modulation } from "../lorawan/radio-plan.ts";
import { nodeSensitivityDbm } from "../lorawan/sensitivity.ts";
import { uplinkAirtimeS } from "../network/fleet.ts";
import type { Plan } from "../plan/plan.ts";
import { nodeCount, scatterNodes } from "../plan/scatter.ts";
import type { Site } from "../plan/site.ts";
import { blockedShare, Contention } from "./contention.ts";
import type { Probe } from "./probe.ts";

/** A larger plan's traffic is taken from a sample of this many nodes. */
const MAX_SENDERS = 1000;
/** Retries and acknowledgements depend on the losses that they add to, so the traffic is settled in rounds. */
const ROUNDS = 8;
/** The estimate is rough once a gateway transmits for more of its time, or answers fewer uplinks, than this. */
const SURE_ACKS = { maxLoad: 0.04, minAnswered: 0.9 };
const RETRY_GAP_S = RX2_DELAY_S + (RETRY_DELAY_S.min + RETRY_DELAY_S.max) / 2;

/** A radio setup, with what follows from it by SF − 7. */
interface Sender {
  setup: Probe;
  budget: LinkBudget;
  airtimeS: number[];
  /** The most uplinks that the duty cycle leaves room for in one interval. */
  room: number[];
}

/** What one gateway's acknowledgements do. */
interface Acks {
  perS: number;
  /** The share of the time that it transmits. */
  load: number;
  /** The shares of the confirmed uplinks that it answers in each receive window. */
  inFirst: number;
  inSecond: number;
}

const NO_ACKS: Acks = { perS: 0, load: 0, inFirst: 1, inSecond: 0 };

/**
 * The DER that one more node would get among the plan's present traffic, in closed form.
 *
 * An uplink must be heard through the fading, find the gateway listening, and meet no frame that would
 * destroy it. Fading is independent between gateways, but a collision is taken to strike them all together,
 * which errs low. Frames that are harmless alone are not summed, which errs high under very heavy traffic.
 */
export class DerEstimate {
  private readonly plan: Plan;
  private readonly dutyCycle: number;
  /** By gateway: the loss that its second receive window can bear. */
  private readonly secondReachDb: number[];
  private contention: Contention[];
  private acks: Acks[];

  constructor(site: Site) {
    const plan = (this.plan = site.plan);
    const { settings, gateways } = plan;
    const { channels, subBands, rx2, region } = radioPlan(settings);
    this.secondReachDb = gateways.map(
      (gateway) => gatewayEirpDbm(gateway, subBands[rx2.subBand]) - nodeSensitivityDbm(settings, region.rx2),
    );
    const used = [...new Set(channels.map(({ subBand }) => subBand))];
    this.dutyCycle = Math.min(
      1,
      used.reduce((sum, subBand) => sum + subBands[subBand].dutyCycle, 0),
    );
    this.contention = gateways.map(() => new Contention(settings));
    this.acks = gateways.map(() => NO_ACKS);

    const engine = createLinkEngine(site);
    const senders = sampleNodes(plan).map(({ node, weight }) => {
      const losses = engine.losses(node, gateways);
      const sender = this.senderOf(node);
      const { gateway: best, sf } = sender.budget.link(gateways, losses)!;
      return { ...sender, weight, best, sf, lossDb: losses.map((link) => link.pathLossDb) };
    });
    const rounds = senders.some(({ setup }) => setup.confirmed) ? ROUNDS : 1;
    for (let round = 0; round < rounds; round++) {
      const contention = gateways.map(() => new Contention(settings));
      const asked = gateways.map(() => ({ perS: 0, load: 0 }));
      for (const sender of senders) {
        const { setup, budget, sf, best, lossDb } = sender;
        const received = this.received(sender, sf, lossDb, best);
        const success = setup.confirmed ? received * this.acknowledged(sender, sf, lossDb, best) : 1;
        const tries = this.attempts(sender, sf);
        const uplinks = success > 1e-9 ? (1 - (1 - success) ** tries) / success : tries;
        const perS = (sender.weight * Math.min(uplinks, sender.room[sf - 7])) / setup.intervalS;
        for (const [i, gateway] of gateways.entries())
          contention[i].add(sf, budget.rxDbm(gateway, lossDb[i]), perS, sender.airtimeS[sf - 7]);
        if (!setup.confirmed) continue;
        asked[best].perS += perS * received;
        asked[best].load += perS * received * ackAirtimeS(rx1Modulation(settings, sf));
      }
      this.contention = contention;
      this.acks = asked.map(({ perS, load }) => this.answer(perS, load));
    }
  }

  /** Retries and acknowledgements then feed on each other, in bursts that a steady state does not show. */
  get isRough(): boolean {
    return this.acks.some(
      ({ load, inFirst, inSecond }) => load > SURE_ACKS.maxLoad || inFirst + inSecond < SURE_ACKS.minAnswered,
    );
  }

  /** A function from the path losses to all gateways, and the index of the best, to the node's DER. */
  forNode(setup: Probe): (lossDb: ArrayLike<number>, best: number) => number {
    const sender = this.senderOf(setup);
    return (lossDb, best) => {
      const sf = sender.budget.sfFor(this.plan.gateways[best], lossDb[best]);
      const sent = Math.min(1, sender.room[sf - 7]);
      const received = this.received(sender, sf, lossDb, best);
      if (!setup.confirmed) return sent * received;
      const success = received * this.acknowledged(sender, sf, lossDb, best);
      return sent * (1 - (1 - success) ** this.attempts(sender, sf));
    };
  }

  private senderOf(setup: Probe): Sender {
    const { settings } = this.plan;
    const airtimeS = [7, 8, 9, 10, 11, 12].map((sf) => uplinkAirtimeS(settings, setup, sf));
    const room = airtimeS.map((seconds) => (setup.intervalS * this.dutyCycle) / seconds);
    return { setup, budget: linkBudget(settings, setup), airtimeS, room };
  }

  private attempts({ setup, airtimeS, room }: Sender, sf: number): number {
    const inTime = setup.intervalS / (airtimeS[sf - 7] + RETRY_GAP_S);
    return Math.max(1, Math.min(MAX_ATTEMPTS, inTime, room[sf - 7]));
  }

  /** The chance that some gateway receives one uplink. The others help when the best does not hear it. */
  private received(
    { budget, airtimeS }: Sender,
    sf: number,
    lossDb: ArrayLike<number>,
    best: number,
  ): number {
    const { gateways } = this.plan;
    const seconds = airtimeS[sf - 7];
    let unheard = 1;
    let received = 0;
    for (let turn = 0; turn < gateways.length && unheard > 1e-4; turn++) {
      const i = (best + turn) % gateways.length;
      const rxDbm = budget.rxDbm(gateways[i], lossDb[i]);
      const { perS, load } = this.acks[i];
      const listening = perS === 0 ? 1 : (1 - load) * Math.exp((-perS * seconds) / (1 - load));
      const heard = this.contention[i].heard(sf, rxDbm) * listening;
      if (heard < 1e-4) continue;
      received += unheard * heard * this.contention[i].survival(sf, seconds, rxDbm);
      unheard *= 1 - heard;
    }
    return received;
  }

  private acknowledged({ budget }: Sender, sf: number, lossDb: ArrayLike<number>, best: number): number {
    const { settings, gateways } = this.plan;
    const { inFirst, inSecond } = this.acks[best];
    const firstDb = budget.maxDownlinkLossDb(gateways[best], sf) - lossDb[best];
    const secondDb = this.secondReachDb[best] + budget.pathGainDb(lossDb[best]);
    return (
      inFirst * frameShare(firstDb, settings.fadingDb) + inSecond * frameShare(secondDb, settings.fadingDb)
    );
  }

  /** Each receive window's sub-band is one server, closed for the off time. What the first refuses tries the second. */
  private answer(perS: number, load: number): Acks {
    if (perS === 0) return NO_ACKS;
    const { channels, subBands, rx2, region } = radioPlan(this.plan.settings);
    const firstBands = [...new Set(channels.map(({ rx1 }) => rx1.subBand))];
    const firstDuty = subBands[firstBands[0]].dutyCycle;
    const first = 1 - blockedShare(load / firstBands.length / firstDuty, 1);
    const secondLoad = perS * (1 - first) * ackAirtimeS(region.rx2);
    const shut = firstBands.includes(rx2.subBand) && firstDuty < 1;
    const second = shut
      ? 0
      : (1 - load * first) * (1 - blockedShare(secondLoad / subBands[rx2.subBand].dutyCycle, 1));
    const inSecond = (1 - first) * second;
    return {
      perS: perS * (first + inSecond),
      load: Math.min(0.999, load * first + secondLoad * second),
      inFirst: first,
      inSecond,
    };
  }
}

const ackAirtimeS = (modulation: Modulation) => timeOnAirS(modulation, ACK_BYTES, "4/5", false);

/** The plan's nodes, or an even sample of them in which each stands for `weight`. */
function sampleNodes(plan: Plan) {
  const share = Math.min(1, MAX_SENDERS / nodeCount(plan));
  const kept = (count: number) => Math.ceil(count * share);
  const placed = Array.from({ length: kept(plan.nodes.length) }, (_, i) => ({
    node: plan.nodes[Math.floor(i / share)],
    weight: plan.nodes.length / kept(plan.nodes.length),
  }));
  const scatter = plan.scatter.map((disc) => ({ ...disc, count: kept(disc.count) }));
  const weights = plan.scatter.flatMap(({ count }) =>
    Array.from({ length: kept(count) }, () => count / kept(count)),
  );
  return [...placed, ...scatterNodes({ ...plan, scatter }).map((node, i) => ({ node, weight: weights[i] }))];
}
