import { fromDb } from "../base/numbers.ts";
import { gatewayEirpDbm } from "../link/budget.ts";
import { ACK_BYTES, SPREADING_FACTORS, timeOnAirS, type Modulation } from "../lorawan/airtime.ts";
import { radioPlan, rx1Modulation, type Carrier, type RadioPlan } from "../lorawan/radio-plan.ts";
import { nodeSensitivityDbm } from "../lorawan/sensitivity.ts";
import type { Plan } from "../plan/plan.ts";
import type { Fleet } from "./fleet.ts";
import type { Frame } from "./frame.ts";
import { CAPTURE_RATIO, COLLIDED, OUT_OF_RANGE, RECEIVED, thresholdMw, type Receivers } from "./receivers.ts";

/** A receive window, and the acknowledgement that would be sent in it. */
export interface AckWindow extends Carrier, Modulation {
  number: 1 | 2;
  airtimeS: number;
  offS: number;
  sensitivityMw: number;
}

/** A gateway's transmitter. `node` is -1 while it is silent. */
export interface Downlink {
  node: number;
  window: AckWindow;
  startS: number;
  endS: number;
  eirpMw: number;
  /** At the node. */
  powerMw: number;
  interferenceMwS: number;
}

/** The network server: it picks the gateway for each acknowledgement, within the gateways' duty cycles. */
export class Server {
  readonly rx2: AckWindow;
  readonly downlinks: Downlink[];
  /** The first receive window for each uplink, indexed by channel × 6 + SF − 7. */
  private readonly rx1Windows: AckWindow[];
  private readonly subBands: number;
  /** When each gateway may next use each sub-band, indexed by gateway × sub-bands + sub-band. */
  private readonly opensS: Float64Array;
  private readonly eirpMw: Float64Array;
  private readonly fleet: Fleet;
  private readonly receivers: Receivers;

  constructor({ settings, gateways }: Plan, fleet: Fleet, receivers: Receivers) {
    const radio: RadioPlan = radioPlan(settings);
    const windowOf = (number: 1 | 2, carrier: Carrier, { sf, bandwidthKHz }: Modulation): AckWindow => {
      const airtimeS = timeOnAirS({ sf, bandwidthKHz }, ACK_BYTES, "4/5", false);
      return {
        number,
        frequencyMHz: carrier.frequencyMHz,
        subBand: carrier.subBand,
        sf,
        bandwidthKHz,
        airtimeS,
        offS: airtimeS * (1 / radio.subBands[carrier.subBand].dutyCycle - 1),
        sensitivityMw: thresholdMw(nodeSensitivityDbm(settings, { sf, bandwidthKHz })),
      };
    };
    this.rx1Windows = radio.channels.flatMap(({ rx1 }) =>
      SPREADING_FACTORS.map((sf) => windowOf(1, rx1, rx1Modulation(settings, sf))),
    );
    this.rx2 = windowOf(2, radio.rx2, radio.region.rx2);
    this.downlinks = gateways.map(() => ({
      node: -1,
      window: this.rx2,
      startS: NaN,
      endS: NaN,
      eirpMw: NaN,
      powerMw: NaN,
      interferenceMwS: NaN,
    }));
    this.subBands = radio.subBands.length;
    this.eirpMw = Float64Array.from(
      gateways.flatMap((gateway) => radio.subBands.map((subBand) => gatewayEirpDbm(gateway, subBand))),
      fromDb,
    );
    this.opensS = new Float64Array(this.eirpMw.length);
    this.fleet = fleet;
    this.receivers = receivers;
  }

  rx1(channel: number, sf: number): AckWindow {
    return this.rx1Windows[channel * 6 + sf - 7];
  }

  /** Picks the gateway that heard the uplink loudest, among those that may transmit now. */
  freeGateway({ copies }: Frame, window: AckWindow, nowS: number): number {
    let best = -1;
    for (let gateway = 0; gateway < copies.length; gateway++) {
      if (copies[gateway].fate !== RECEIVED || this.downlinks[gateway].node >= 0) continue;
      if (this.opensS[gateway * this.subBands + window.subBand] > nowS) continue;
      if (best < 0 || copies[gateway].powerMw > copies[best].powerMw) best = gateway;
    }
    return best;
  }

  /** `fading` is the power ratio by which this frame differs from the link's mean. */
  transmit(gateway: number, node: number, window: AckWindow, nowS: number, fading: number): Downlink {
    const { downlinks } = this;
    const { pathGain } = this.fleet;
    const band = gateway * this.subBands + window.subBand;
    const ack = downlinks[gateway];
    ack.node = node;
    ack.window = window;
    ack.startS = nowS;
    ack.endS = nowS + window.airtimeS;
    ack.eirpMw = this.eirpMw[band];
    ack.powerMw = ack.eirpMw * pathGain[node * downlinks.length + gateway] * fading;
    ack.interferenceMwS = 0;
    this.opensS[band] = ack.endS + window.offS;
    this.receivers.deafen(gateway, nowS, ack.endS);

    for (let rival = 0; rival < downlinks.length; rival++) {
      const other = downlinks[rival];
      if (rival === gateway || other.node < 0) continue;
      if (other.window.frequencyMHz !== window.frequencyMHz || other.window.sf !== window.sf) continue;
      const overlapS = Math.min(other.endS, ack.endS) - nowS;
      ack.interferenceMwS += other.eirpMw * pathGain[node * downlinks.length + rival] * overlapS;
      other.interferenceMwS += ack.eirpMw * pathGain[other.node * downlinks.length + gateway] * overlapS;
    }
    return ack;
  }

  /** Ends a gateway's transmission, and returns its fate at the node. */
  finish(gateway: number): number {
    const ack = this.downlinks[gateway];
    ack.node = -1;
    if (!(ack.powerMw >= ack.window.sensitivityMw)) return OUT_OF_RANGE;
    return ack.powerMw * ack.window.airtimeS < ack.interferenceMwS * CAPTURE_RATIO ? COLLIDED : RECEIVED;
  }
}
