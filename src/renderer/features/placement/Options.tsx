import { Ban, MapPin } from "lucide-react";
import { counted } from "../../../sim/base/words.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { startMapTool } from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { Advanced, Button, Checkbox, LengthField, NumberField, Section, Select } from "../../ui/index.ts";
import { AllowedChanges } from "./AllowedChanges.tsx";
import { Hardware } from "./Hardware.tsx";
import { Prices } from "./Prices.tsx";
import { choose, useIsDesign, usePlacement } from "./state.ts";

const GOALS = [
  { value: "target", label: "Fewest gateways" },
  { value: "cheapest", label: "Cheapest plan" },
  { value: "count", label: "Best for a number" },
] as const;

const SITES = [
  { value: "edges", label: "Field edges and marked sites" },
  { value: "marked", label: "Marked sites only" },
  { value: "anywhere", label: "Anywhere in the fields too" },
] as const;

const MOISTURES = [
  { value: "wet", label: "Wet (safest)" },
  { value: "typical", label: "Typical" },
  { value: "dry", label: "Dry" },
] as const;

export function Options() {
  const plan = usePlan();
  const choices = usePlacement((state) => state.choices);
  const isDesign = useIsDesign();
  const hasNodes = nodeCount(plan) > 0;
  return (
    <>
      <Section title="Goal">
        {!isDesign && (
          <Select
            label="Find"
            value={choices.minimize === "cost" ? "cheapest" : choices.goal}
            options={GOALS}
            onChange={(goal) =>
              choose({
                goal: goal === "count" ? "count" : "target",
                minimize: goal === "cheapest" ? "cost" : "count",
              })
            }
          />
        )}
        {isDesign || choices.goal === "target" ? (
          <NumberField
            label={hasNodes ? "Reliable nodes" : "Area covered"}
            unit="%"
            min={1}
            max={100}
            value={choices.targetPct}
            onCommit={(targetPct) => choose({ targetPct })}
            help={!hasNodes && "The plan has no nodes yet, so the gateways will cover its fields."}
          />
        ) : (
          <NumberField
            label="New gateways"
            min={1}
            max={500}
            value={choices.count}
            onCommit={(count) => choose({ count: Math.round(count) })}
          />
        )}
        <Select
          label="Soil moisture"
          term="moisture"
          value={choices.moisture}
          options={MOISTURES}
          onChange={(moisture) => choose({ moisture })}
        />
        {plan.gateways.length > 0 && (
          <Checkbox
            label={`Keep the ${plan.gateways.length > 1 ? counted(plan.gateways.length, "existing gateway") : "existing gateway"}`}
            checked={choices.keepExisting}
            onChange={(keepExisting) => choose({ keepExisting })}
            help={!choices.keepExisting && "Any that are installed stay all the same."}
          />
        )}
        <Checkbox
          label="Two gateways for each node, in case one fails"
          checked={choices.gatewaysPerNode === 2}
          onChange={(two) => choose({ gatewaysPerNode: two ? 2 : 1 })}
        />
      </Section>
      {isDesign && <AllowedChanges />}
      <Section title="Where">
        <Select
          label="Gateways may stand on"
          layout="stacked"
          value={choices.sites}
          options={SITES}
          onChange={(sites) => choose({ sites })}
          help={`The plan has ${counted(plan.sites.length, "marked site")} (barns, poles, pivots) and ${counted(plan.noGoAreas.length, "no-go area")}.`}
        />
        <div className="row wrap">
          <Button size="small" icon={MapPin} onClick={() => startMapTool("site")}>
            Mark a site
          </Button>
          <Button size="small" icon={Ban} onClick={() => startMapTool("noGo")}>
            Draw a no-go area
          </Button>
        </div>
        <LengthField
          label="Mast height"
          term="mast"
          kind="height"
          min={0.1}
          max={500}
          placeholder="best for the site"
          value={choices.mastM}
          onCommit={(mastM) => choose({ mastM })}
          onClear={() => choose({ mastM: null })}
        />
      </Section>
      <Hardware />
      <Prices />
      <Advanced>
        <NumberField
          label="Choices to try"
          min={10}
          max={50_000}
          step={1000}
          value={choices.maxCandidates}
          onCommit={(most) => choose({ maxCandidates: Math.round(most) })}
          help="Each mast height at each site is one choice."
        />
        <NumberField
          label="Solver's time limit"
          unit="s"
          min={0}
          max={86_400}
          placeholder="automatic"
          value={choices.timeLimitS}
          onCommit={(timeLimitS) => choose({ timeLimitS })}
          onClear={() => choose({ timeLimitS: null })}
          help="A longer search may find a better plan, or prove that there is none."
        />
        <NumberField
          label="Total time limit"
          unit="s"
          min={1}
          max={86_400}
          placeholder="none"
          value={choices.totalTimeLimitS}
          onCommit={(totalTimeLimitS) => choose({ totalTimeLimitS })}
          onClear={() => choose({ totalTimeLimitS: null })}
          help="The search then ends with the best plan so far."
        />
      </Advanced>
    </>
  );
}
