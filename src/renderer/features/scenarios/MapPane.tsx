import { useMemo, useState } from "react";
import type { routes } from "../../../main/api/routes/compare.ts";
import type { NodeChange } from "../../../sim/compare/compare.ts";
import type { DifferenceMap } from "../../../sim/compare/map.ts";
import { describeProbe, usualProbe } from "../../../sim/coverage/probe.ts";
import { classShares } from "../../../sim/display/coverage-picture.ts";
import type { Scenario } from "../../../sim/plan/project.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { Checkbox, Notice, useUnits } from "../../ui/index.ts";
import { ClassList } from "../coverage/ClassList.tsx";
import { WorkStatus } from "../season/WorkStatus.tsx";
import { DifferencePicture } from "./DifferencePicture.tsx";
import { useDifferenceClasses } from "./difference-classes.ts";
import { Mark, MARKS, marksOf } from "./marks.tsx";

const api = client<typeof routes>();

interface Props {
  first: Scenario;
  second: Scenario;
  changedNodes: NodeChange[];
}

/** Rounded down, so that 100% means all of it. */
const percent = (share: number) => `${Math.floor(100 * share + 1e-9)}%`;

export function MapPane({ first, second, changedNodes }: Props) {
  const units = useUnits();
  const [wantsOwn, setWantsOwn] = useState(false);
  const probes = useMemo(() => [first, second].map(({ plan }) => usualProbe(plan)), [first, second]);
  const probesDiffer = JSON.stringify(probes[0]) !== JSON.stringify(probes[1]);
  const ownProbes = wantsOwn && probesDiffer;
  const bare = [first, second].find(({ plan }) => plan.gateways.length === 0);
  const work = useComputed(
    bare
      ? null
      : (options) => api.differenceMap({ first: first.name, second: second.name, ownProbes }, options),
    [ownProbes],
  );
  const { value: map, stale } = work;
  const marks = marksOf(first.plan, second.plan, changedNodes);
  const [inFirst, inSecond] = probes.map((probe) => describeProbe(probe, "margin", units));
  return (
    <section className="compare-map" aria-label="Map of the difference" aria-busy={work.running}>
      <div>
        <h3>Headroom in B against A</h3>
        <p className="muted">
          {ownProbes
            ? `For each scenario's new node (A: ${inFirst}; B: ${inSecond}).`
            : `For the same node in both, ${inFirst}.`}
          {probesDiffer && !ownProbes && " B's new node differs."}
        </p>
      </div>
      {probesDiffer && <Checkbox label="Give B its own new node" checked={wantsOwn} onChange={setWantsOwn} />}
      {bare ? (
        <Notice>"{bare.name}" has no gateway, so there is no coverage to compare.</Notice>
      ) : (
        <WorkStatus work={work} label="Mapping both scenarios" />
      )}
      {map && (
        <div className={`compare-map-body ${stale ? "stale" : ""}`}>
          <DifferencePicture map={map} fields={[...first.plan.fields, ...second.plan.fields]} marks={marks} />
          <div className="compare-legend">
            <Shares map={map} />
            <ul className="compare-marks">
              {Object.entries(MARKS).map(
                ([kind, { label }]) =>
                  marks.some((mark) => mark.kind === kind) && (
                    <li key={kind}>
                      <svg viewBox="-9 -9 18 18" aria-hidden>
                        <Mark kind={kind as keyof typeof MARKS} />
                      </svg>
                      {label}
                    </li>
                  ),
              )}
            </ul>
          </div>
        </div>
      )}
    </section>
  );
}

function Shares({ map }: { map: DifferenceMap }) {
  const classes = useDifferenceClasses();
  if (classShares(map, classes).cells === 0) return <p>The two scenarios' fields do not overlap.</p>;
  const [first, second] = map.reliableShares.map(percent);
  return (
    <>
      <ClassList coverage={map} classes={classes} whole faded={false} />
      <p className="muted">
        The required margin is kept on {first} of this area in A, and on {second} in B.
      </p>
    </>
  );
}
