import { formatChance, formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import type { ProblemCode } from "../../../sim/checks/problem.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import type { NodeResult } from "../../../sim/network/result.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Fact, Facts, Help, Notice, StatusMark, useUnits, type Term } from "../../ui/index.ts";
import { StatusCounts } from "../StatusCounts.tsx";

/** What the plan's problems mean for one node that they name. */
const CAUTIONS: Partial<Record<ProblemCode, string>> = {
  reliableByTerrainGain:
    "It counts on a gain from the lie of the land, which is less sure. Test it before burying.",
  aboveTillage: "It lies in the way of the tillage.",
  postsNotAllowed: "Its field allows no posts.",
  batteryUnderTarget: "Its battery will not last as long as the target.",
};

function verdict(node: NodeResult, requiredMarginDb: number): string {
  const { status, der, marginDb, terrainGap, readings } = node;
  if (readings === 0) return "It took no reading in the simulated time, so it is judged by its link alone.";
  if (status === "reliable") return "Its readings get through, with signal to spare.";
  if (der < DER_THRESHOLD)
    return der > 0
      ? `Only ${Math.floor(100 * der)}% of its readings get through.`
      : "None of its readings get through.";
  if (terrainGap && (marginDb ?? 0) >= requiredMarginDb)
    return "Its path crosses a gap in the terrain, so the result is not sure.";
  return `It gets through, but with under ${requiredMarginDb} dB to spare.`;
}

function Figure({ label, term, value }: { label: string; term: Term; value: string }) {
  return (
    <div>
      <dt>
        {label}
        <Help term={term} />
      </dt>
      <dd>{value}</dd>
    </div>
  );
}

function OneNode({ node }: { node: NodeResult }) {
  const units = useUnits();
  const { requiredMarginDb } = usePlan().settings;
  const problems = useResults(({ evaluation }) => evaluation?.problems) ?? [];
  const cautions = problems.flatMap(({ code, subjects }) =>
    CAUTIONS[code] && subjects?.names.includes(node.name) ? CAUTIONS[code] : [],
  );
  return (
    <>
      <div className="outcome-status">
        <StatusMark status={node.status} labelled />
        <Help term="status" />
      </div>
      <p className="muted">{verdict(node, requiredMarginDb)}</p>
      {node.tested === "notHeard" && (
        <Notice severity="warning">
          It was tested where it stands, and was not heard. Its chance follows that test.
        </Notice>
      )}
      {node.congested && (
        <Notice severity="warning">Other traffic drowns it. Its chance is that of the link alone.</Notice>
      )}
      {cautions.map((caution) => (
        <Notice key={caution} severity="warning">
          {caution}
        </Notice>
      ))}
      <dl className="figures">
        <Figure label="Headroom" term="headroom" value={`${formatMargin(node.headroomDb)} dB`} />
        <Figure label="Chance" term="chance" value={formatChance(node.chance)} />
        <Figure label="DER" term="der" value={formatDer(node.der)} />
      </dl>
      {node.gateway !== null && (
        <Facts>
          <Fact label="Best gateway">
            {node.gateway}, {formatLength(node.distanceM, "distance", units)}
          </Fact>
          <Fact label="Sends at" term="sf">
            SF{node.sf}, with a margin of {formatMargin(node.marginDb)} dB
          </Fact>
          <Fact label="Soil here">{node.soil}</Fact>
        </Facts>
      )}
    </>
  );
}

/** How a group of nodes fares. */
export function GroupOutcome({ nodes }: { nodes: NodeResult[] }) {
  const weakest = nodes.reduce((a, b) => ((b.headroomDb ?? Infinity) < (a.headroomDb ?? Infinity) ? b : a));
  return (
    <>
      <StatusCounts nodes={nodes} />
      <Facts>
        <Fact label="Lowest headroom" term="headroom">
          {formatMargin(weakest.headroomDb)} dB, at {weakest.name}
        </Fact>
        <Fact label="Lowest DER" term="der">
          {formatDer(nodes.reduce((lowest, node) => Math.min(lowest, node.der), 1))}
        </Fact>
      </Facts>
    </>
  );
}

export function NodeOutcome({ names }: { names: string[] }) {
  const { byName, stale, evaluation } = useResults();
  const nodes = names.flatMap((name) => byName.get(name) ?? []);
  const blocker = evaluation?.problems.find((problem) => problem.severity === "error");
  return (
    <section className="section" aria-label="Result">
      <div className={`outcome ${stale ? "stale" : ""}`}>
        {nodes.length === 0 && <p className="muted">{blocker?.message ?? "No result yet."}</p>}
        {nodes.length > 0 &&
          (names.length === 1 ? <OneNode node={nodes[0]} /> : <GroupOutcome nodes={nodes} />)}
      </div>
    </section>
  );
}
