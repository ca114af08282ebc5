import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import type { LinkDetail } from "../../../sim/link/link-detail.ts";
import { limitingTerms } from "./limit.ts";

interface Row {
  label: string;
  text: string;
  /** The signal's level before and after. */
  fromDbm: number;
  toDbm: number;
  kind: "level" | "arrives" | "gain" | "loss" | "limit" | "margin" | "shortfall";
}

const signed = (db: number) => `${db > 0 ? "+" : ""}${formatNumber(db, 1, true)}`;
const level = (label: string, dbm: number): Row => ({
  label,
  text: `${formatNumber(dbm, 1, true)} dBm`,
  fromDbm: dbm,
  toDbm: dbm,
  kind: "level",
});

function rowsOf(link: LinkDetail): Row[] {
  const [power, ...steps] = link.terms.slice(0, -1);
  const sensitivity = link.terms.at(-1)!;
  const limits = limitingTerms(link);
  const rows = [level(link.direction === "uplink" ? power.label : "Gateway power", power.db)];
  let dbm = power.db;
  for (const term of steps) {
    const kind = limits.includes(term) ? "limit" : term.db > 0 ? "gain" : "loss";
    if (Math.abs(term.db) >= 0.05)
      rows.push({
        label: term.label,
        text: `${signed(term.db)} dB`,
        fromDbm: dbm,
        toDbm: dbm + term.db,
        kind,
      });
    dbm += term.db;
  }
  const kind = link.marginDb < 0 ? "shortfall" : "margin";
  return [
    ...rows,
    { ...level("Signal that arrives", dbm), kind: "arrives" },
    level(`Weakest heard, SF${link.sf}`, -sensitivity.db),
    {
      label: "Margin",
      text: `${formatMargin(link.marginDb)} dB`,
      fromDbm: -sensitivity.db,
      toDbm: dbm,
      kind,
    },
    {
      label: `Headroom, at SF${link.slowestSf}`,
      text: `${formatMargin(link.headroomDb)} dB`,
      fromDbm: dbm - link.headroomDb,
      toDbm: dbm,
      kind,
    },
  ];
}

/** The link budget, with each term's bar starting where the one above it ended. */
export function Waterfall({ link }: { link: LinkDetail }) {
  const rows = rowsOf(link);
  const levels = rows.flatMap(({ fromDbm, toDbm }) => [fromDbm, toDbm]);
  const [lowDbm, highDbm] = [Math.min(...levels), Math.max(...levels)];
  const percent = (db: number) => `${(100 * db) / (highDbm - lowDbm || 1)}%`;
  return (
    <table className="link-waterfall">
      <caption className={link.direction === "uplink" ? "visually-hidden" : "muted"}>
        {link.direction === "uplink"
          ? "From the node to the gateway"
          : "The gateway's acknowledgement is the weaker direction:"}
      </caption>
      <tbody>
        {rows.map(({ label, text, fromDbm, toDbm, kind }) => (
          <tr key={label} className={kind}>
            <th scope="row">
              <span className="truncate" title={label}>
                {label}
              </span>
            </th>
            <td className="link-track" aria-hidden>
              <i
                style={{
                  marginLeft: percent(Math.min(fromDbm, toDbm) - lowDbm),
                  width: percent(Math.abs(toDbm - fromDbm)),
                }}
              />
            </td>
            <td>{text}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
