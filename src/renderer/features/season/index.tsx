import { CalendarRange } from "lucide-react";
import { lazy } from "react";
import { formatRange, spanOf } from "../../../sim/base/dates.ts";
import type { Feature } from "../../feature.ts";
import { usePlan } from "../../state/project.ts";
import { Section } from "../../ui/index.ts";
import { openSeason } from "./open-season.ts";
import "./season.css";

const NodeSeason = lazy(() => import("./NodeSeason.tsx"));

function NodeSection({ names }: { names: string[] }) {
  if (usePlan().season.length === 0 || names.length !== 1) return null;
  return (
    <Section title="Through the season" collapsed={false}>
      <NodeSeason name={names[0]} />
    </Section>
  );
}

export default {
  commands: [
    {
      id: "season",
      label: "Season",
      hint: "With a dated series of water content, see the days on which each node would be failing",
      icon: CalendarRange,
      stage: "design",
      order: 60,
      nextStep: ({ evaluation }) =>
        evaluation?.problems.some(({ code }) => code === "seasonWetterThanWet") &&
        "The season gets wetter than the design allows for. See what happens on those days.",
      run: openSeason,
    },
  ],
  facts: [
    {
      stage: "design",
      list: ({ plan: { season } }) =>
        season.length > 0 ? [{ text: `Water content for ${formatRange(spanOf(season))}` }] : [],
    },
  ],
  inspector: [{ id: "nodeSeason", kind: "nodes", order: 45, Component: NodeSection }],
} satisfies Feature;
