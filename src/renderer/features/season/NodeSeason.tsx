import { useMemo, useState } from "react";
import { formatRange } from "../../../sim/base/dates.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { nodeSeason, spellsOf, type Season } from "../../../sim/season/result.ts";
import { seasonUplinks } from "../../../sim/season/water.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Button } from "../../ui/index.ts";
import { openSeason } from "./open-season.ts";
import { Strip, StripAxis, StripLegend } from "./Strip.tsx";
import { useSeason } from "./use-season.ts";
import { WorkStatus } from "./WorkStatus.tsx";

/** A larger season would keep every core busy after each edit, so it waits to be asked for. */
const UPLINKS_UNASKED = 5e6;
const MAX_RANGES = 6;

export default function NodeSeason({ name }: { name: string }) {
  const plan = usePlan();
  const simulable = useResults(({ evaluation }) => evaluation?.result !== null);
  const isQuick = useMemo(() => seasonUplinks(plan) <= UPLINKS_UNASKED, [plan]);
  const [askedFor, ask] = useState<Plan | null>(null);
  if (!simulable) return <p className="muted">This shows once the plan can be simulated.</p>;
  if (isQuick || askedFor === plan) return <Computed name={name} />;
  return <Button onClick={() => ask(plan)}>Simulate the season</Button>;
}

function Computed({ name }: { name: string }) {
  const work = useSeason();
  const node = work.value?.nodes.findIndex((each) => each.name === name) ?? -1;
  return (
    <>
      {node >= 0 && (
        <div className={`season-node stack ${work.stale ? "stale" : ""}`}>
          <Days season={work.value!} node={node} />
        </div>
      )}
      <WorkStatus work={work} label="Simulating the season" />
    </>
  );
}

function Days({ season, node }: { season: Season; node: number }) {
  const own = nodeSeason(season, node);
  const { silent, unknown } = own.days;
  const known = season.days.length - unknown;
  return (
    <>
      <p>
        {known === 0 ? (
          `Unknown: the season has no water content for "${own.soil}".`
        ) : silent === 0 ? (
          `Not failing on any of the ${counted(known, "day")} with data.`
        ) : (
          <>
            <strong>
              Failing on {silent} of {counted(known, "day")}
            </strong>{" "}
            with data: {listed(spellsOf(own, "silent").map(formatRange), MAX_RANGES)}.
          </>
        )}
      </p>
      <div>
        <Strip node={own} />
        <StripAxis season={season} maxTicks={6} />
      </div>
      <StripLegend days={own.days} />
      <Button size="small" onClick={openSeason}>
        See the season
      </Button>
    </>
  );
}
