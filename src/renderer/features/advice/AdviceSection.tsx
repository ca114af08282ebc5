import { useState } from "react";
import type { routes } from "../../../main/api/routes/planning.ts";
import { formatLength } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Advice, NodeAdvice } from "../../../sim/design/advice/types.ts";
import {
  deepestInWords,
  effectInWords,
  gainInWords,
  limitInWords,
} from "../../../sim/design/advice/words.ts";
import { DEPTH_TOLERANCE_M } from "../../../sim/link/depth.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Button, Notice, Progress, Section, useUnits } from "../../ui/index.ts";
import "./advice.css";

const api = client<typeof routes>();
const SHOWN_AT_FIRST = 1;

/** The status of a node that is selected alone. */
const useLoneStatus = (names: string[]) =>
  useResults(({ byName }) => (names.length === 1 ? byName.get(names[0])?.status : undefined));

export function CuresSection({ names }: { names: string[] }) {
  const status = useLoneStatus(names);
  return status && status !== "reliable" && <Cures key={names[0]} name={names[0]} />;
}

export function DepthSection({ names }: { names: string[] }) {
  return useLoneStatus(names) === "reliable" && <HowDeep key={names[0]} name={names[0]} />;
}

function NotWet() {
  const { moisture } = usePlan().settings;
  return (
    moisture !== "wet" && <p className="muted">This is for {moisture} soil. Check it in wet soil too.</p>
  );
}

function HowDeep({ name }: { name: string }) {
  const units = useUnits();
  const { value, stale } = useComputed((options) => api.depthLimit({ node: name }, options), [name]);
  const node = usePlan().nodes.find((each) => each.name === name);
  if (!node || !value?.deepest) return null;
  const isTight = !node.antennaHeightM && !value.deepest.orMore && node.depthM > value.deepest.depthM + 1e-6;
  return (
    <Section title="How deep it can go" stale={stale}>
      <p>
        {deepestInWords(value, units)} That holds even if the hole is{" "}
        {formatLength(DEPTH_TOLERANCE_M, "depth", units)} too deep or too shallow.
      </p>
      {isTight && (
        <Notice severity="warning">
          At the planned {formatLength(node.depthM, "depth", units)}, a hole that is a little too deep costs
          it its margin.
        </Notice>
      )}
      {node.sf === "auto" && (
        <p className="muted">Deeper down it may need a higher SF, which uses more battery.</p>
      )}
      <NotWet />
    </Section>
  );
}

function Cures({ name }: { name: string }) {
  const units = useUnits();
  const work = useComputed((options) => api.advise({ node: name, units }, options), [name, units]);
  const { value: node, stale, running, error } = work;
  return (
    <Section title="What would fix it">
      <div className="stack advice-room">
        {error && <Notice severity="error">{error}</Notice>}
        {running && !node && (
          <Progress label="Trying remedies" fraction={work.progress} onCancel={work.cancel} />
        )}
        {!running && (!node || stale) && (
          <div className="row">
            <Button size="small" onClick={work.retry}>
              Look for remedies
            </Button>
          </div>
        )}
        {node && (
          <div className={`stack ${stale ? "stale" : ""}`}>
            <p>{limitInWords(node)}</p>
            <Remedies node={node} stale={stale} />
            <NotWet />
          </div>
        )}
      </div>
    </Section>
  );
}

function Remedies({ node, stale }: { node: NodeAdvice; stale: boolean }) {
  const [all, setAll] = useState(false);
  const hidden = all ? 0 : Math.max(0, node.advice.length - SHOWN_AT_FIRST);
  if (node.advice.length === 0) return null;
  return (
    <>
      <ol className="advice">
        {node.advice.slice(0, node.advice.length - hidden).map((advice) => (
          <Remedy key={advice.label} node={node} advice={advice} stale={stale} />
        ))}
      </ol>
      {hidden > 0 && (
        <div className="row">
          <Button size="small" variant="quiet" onClick={() => setAll(true)}>
            Show {counted(hidden, "more remedy", "more remedies")}
          </Button>
        </div>
      )}
    </>
  );
}

function Remedy({ node, advice, stale }: { node: NodeAdvice; advice: Advice; stale: boolean }) {
  const reliableNow = useResults(
    ({ result }) => result?.nodes.filter(({ status }) => status === "reliable").length,
  );
  const { label, detail, changes, enough, simulated } = advice;
  const own = Number(simulated?.status === "reliable");
  const others =
    stale || !simulated || reliableNow === undefined ? 0 : simulated.reliableNodes - own - reliableNow;
  return (
    <li>
      <b>{label}</b>
      <Button
        size="small"
        aria-label={`Apply: ${label}`}
        disabledReason={stale && "The plan has changed since this was worked out."}
        onClick={() => edit(`${node.name}: ${label}`, changes)}
      >
        Apply
      </Button>
      <p className={enough ? "cure" : undefined}>
        {effectInWords(advice)}
        {others !== 0 && ` · ${others > 0 ? "gains" : "loses"} ${counted(Math.abs(others), "other node")}`}
      </p>
      <p>{gainInWords(advice, node)}</p>
      <p className="muted">{detail}</p>
    </li>
  );
}
