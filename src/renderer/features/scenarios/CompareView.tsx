import { ArrowLeftRight } from "lucide-react";
import { useState } from "react";
import type { routes } from "../../../main/api/routes/compare.ts";
import { cautionsOf } from "../../../sim/compare/words.ts";
import type { Scenario } from "../../../sim/plan/project.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { useProject } from "../../state/project.ts";
import { IconButton, Notice, Select, useUnits } from "../../ui/index.ts";
import { WorkStatus } from "../season/WorkStatus.tsx";
import { ChangedNodes, Differences, FigureTable } from "./CompareTables.tsx";
import { MapPane } from "./MapPane.tsx";

const api = client<typeof routes>();

export default function CompareView() {
  const project = useProject((state) => state.open?.project);
  const [chosen, choose] = useState<{ first?: string; second?: string }>({});
  if (!project) return null;
  const { scenarios, current } = project;
  if (scenarios.length < 2)
    return (
      <div className="padded">
        <Notice>There is only one scenario. Duplicate it from the menu beside the project's name.</Notice>
      </div>
    );

  const named = (name?: string) => scenarios.find((scenario) => scenario.name === name);
  // The first scenario is most often the one that the others were copied from.
  const first = named(chosen.first) ?? scenarios[0];
  const second = [named(chosen.second), named(current), ...scenarios].find((each) => each && each !== first)!;
  const options = scenarios.map(({ name }) => ({ value: name, label: name }));
  const swap = () => choose({ first: second.name, second: first.name });
  return (
    <div className="compare">
      <div className="compare-choice row">
        <Select
          label="A"
          value={first.name}
          options={options}
          onChange={(name) => (name === second.name ? swap() : choose({ first: name, second: second.name }))}
        />
        <IconButton icon={ArrowLeftRight} label="Swap A and B" onClick={swap} />
        <Select
          label="B"
          value={second.name}
          options={options}
          onChange={(name) => (name === first.name ? swap() : choose({ first: first.name, second: name }))}
        />
      </div>
      <Pair key={JSON.stringify([first.name, second.name])} first={first} second={second} />
    </div>
  );
}

function Pair({ first, second }: { first: Scenario; second: Scenario }) {
  const units = useUnits();
  const work = useComputed((options) => api.compare({ first: first.name, second: second.name }, options));
  const { value: comparison, stale } = work;
  return (
    <>
      <div className="compare-tables" tabIndex={0} role="group" aria-label="Results" aria-busy={work.running}>
        <WorkStatus work={work} label="Simulating both scenarios" />
        {comparison && (
          <div className={`compare-sections ${stale ? "stale" : ""}`}>
            {cautionsOf(comparison, units).map((caution) => (
              <Notice key={caution} severity="warning">
                {caution}
              </Notice>
            ))}
            <FigureTable comparison={comparison} />
            <Differences comparison={comparison} />
            <ChangedNodes comparison={comparison} />
          </div>
        )}
      </div>
      <MapPane first={first} second={second} changedNodes={stale ? [] : (comparison?.changedNodes ?? [])} />
    </>
  );
}
