import { useMemo } from "react";
import type { Coverage } from "../../../sim/coverage/coverage.ts";
import type { LayerClass } from "../../../sim/display/coverage-layers.ts";
import { classShares } from "../../../sim/display/coverage-picture.ts";

interface Props {
  coverage: Coverage;
  classes: LayerClass[];
  /** The map is of the whole area, so that its shares mean something. */
  whole: boolean;
  faded: boolean;
}

function percent(share: number): string {
  if (share > 0 && share < 0.01) return "<1%";
  return share > 0.99 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

/** The legend's rows, the best class first, each with its share of the area. */
export function ClassList({ coverage, classes, whole, faded }: Props) {
  const { shares, unsureShare } = useMemo(() => classShares(coverage, classes), [coverage, classes]);
  const rows = classes.map((entry, i) => ({ ...entry, share: shares[i] }));
  const [none, ...rest] = rows;
  const counting = coverage.layer === "gateway" || coverage.layer === "sf";
  const ordered = counting ? [...rest.filter(({ share }) => share > 0), none] : rows.toReversed();
  return (
    <ul className={`coverage-classes ${faded ? "stale" : ""}`}>
      {ordered.map(({ from, label, colour, share }) => (
        <li key={from}>
          <i style={{ background: colour }} />
          <span className="truncate">{label}</span>
          {whole && <small>{percent(share)}</small>}
        </li>
      ))}
      {unsureShare > 0 && (
        <li data-tip="The path from here crosses ground that the terrain does not cover">
          <i className="hatched" />
          <span className="truncate">Not sure: no terrain</span>
          {whole && <small>{percent(unsureShare)}</small>}
        </li>
      )}
    </ul>
  );
}
