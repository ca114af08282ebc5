import { formatNumber } from "../../../sim/base/units.ts";
import type { Losses } from "../../../sim/network/result.ts";
import { Help } from "../../ui/index.ts";

const CAUSES: Record<keyof Losses, { title: string; text: string }> = {
  range: {
    title: "Signal too weak",
    text: "No gateway could hear the message. A shallower node, a higher mast or a nearer gateway helps.",
  },
  collision: {
    title: "Collided",
    text: "Another node sent on the same channel at the same moment. Fewer readings or another gateway helps.",
  },
  gatewayBusy: {
    title: "Gateway busy",
    text: "The gateway was sending an acknowledgement, or already receiving eight messages. Fewer acknowledgements help.",
  },
  noAck: {
    title: "No acknowledgement",
    text: "The reading arrived, but the node never heard so: the reply was too weak, or no gateway was free to send it.",
  },
  notSent: {
    title: "Never sent",
    text: "The node was not yet allowed to send again when its next reading came. A longer interval helps.",
  },
};

export const CAUSE_KEYS = Object.keys(CAUSES) as (keyof Losses)[];

/** A share that is small but not zero never reads as zero. */
export function formatPercent(percent: number): string {
  return percent > 0 && percent < 0.05 ? "<0.1%" : `${formatNumber(percent, 1, true)}%`;
}

/** The causes that lost any readings, the largest first, each with a bar for its part of the losses. */
export function LossCauses({ losses, readings }: { losses: Losses; readings: number }) {
  const causes = CAUSE_KEYS.filter((key) => losses[key] > 0).toSorted((a, b) => losses[b] - losses[a]);
  if (causes.length === 0) return null;
  const lost = causes.reduce((sum, key) => sum + losses[key], 0);
  return (
    <table className="data-table loss-causes">
      <thead>
        <tr>
          <th scope="col">Cause</th>
          <th scope="col" className="numeric">
            Lost
          </th>
          <th scope="col" className="numeric">
            Of all
          </th>
        </tr>
      </thead>
      <tbody>
        {causes.map((key) => (
          <tr key={key}>
            <th scope="row">
              <span>
                {CAUSES[key].title}
                <Help {...CAUSES[key]} />
              </span>
              <div className="loss-bar" style={{ width: `${(100 * losses[key]) / lost}%` }} />
            </th>
            <td className="numeric">{formatNumber(losses[key])}</td>
            <td className="numeric">{formatPercent((100 * losses[key]) / readings)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
