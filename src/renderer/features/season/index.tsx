import { lazy } from "react";
import { formatRange } from "../../../sim/base/dates.ts";
import type { Feature } from "../../feature.ts";
import { usePlan } from "../../state/project.ts";
import { Button, Section } from "../../ui/index.ts";
import { openSeason } from "./open-season.ts";
import "./season.css";

const NodeSeason = lazy(() => import("./NodeSeason.tsx"));

function PlanSection() {
  const dates = usePlan()
    .season.map(({ date }) => date)
    .sort();
  const isEmpty = dates.length === 0;
  return (
    <Section title="Season" collapsed={isEmpty || undefined}>
      <p className="muted">
        {isEmpty
          ? "With a dated series of water content, see the days on which each node would be silent."
          : `Water content for ${formatRange({ from: dates[0], to: dates.at(-1)! })}.`}
      </p>
      <Button onClick={openSeason}>{isEmpty ? "Add a season" : "See the season"}</Button>
    </Section>
  );
}

function NodeSection({ names }: { names: string[] }) {
  if (usePlan().season.length === 0 || names.length !== 1) return null;
  return (
    <Section title="Through the season" collapsed={false}>
      <NodeSeason name={names[0]} />
    </Section>
  );
}

export default {
  inspector: [
    { id: "season", kind: "plan", order: 80, Component: PlanSection },
    { id: "nodeSeason", kind: "nodes", order: 45, Component: NodeSection },
  ],
} satisfies Feature;
