import { useMemo, useState } from "react";
import { formatChance } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import {
  explainPilot,
  MAX_PILOT_NODES,
  PILOT_LABEL,
  pilotChanges,
  proposePilot,
  USUAL_PILOT_NODES,
} from "../../../sim/design/pilot.ts";
import type { NodeResult, SimulationResult } from "../../../sim/network/result.ts";
import { useChosenColouring, type NodeColouring } from "../../map/map-feature.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select } from "../../state/selection.ts";
import { Button, NumberField, useUnits } from "../../ui/index.ts";
import { openSurvey } from "./open.ts";
import "./survey.css";
import { WhatChanged } from "./WhatChanged.tsx";

export default function PilotPanel() {
  const { nodes } = usePlan();
  const result = useResults().evaluation?.result;
  if (!result) return <p className="padded muted">A pilot needs the plan's results.</p>;
  const names = new Set(nodes.filter(({ survey }) => survey?.pilot).map(({ name }) => name));
  return (
    <div className="survey">
      {names.size === 0 ? (
        <Proposal result={result} />
      ) : (
        <UnderWay nodes={result.nodes.filter(({ name }) => names.has(name))} />
      )}
    </div>
  );
}

function Proposal({ result }: { result: SimulationResult }) {
  const plan = usePlan();
  const { stale, byName } = useResults();
  const [count, setCount] = useState(USUAL_PILOT_NODES);
  const pilot = useMemo(() => proposePilot(plan, result, count), [plan, result, count]);
  const names = pilot.nodes.map(({ name }) => name);
  return (
    <>
      <div className="survey-body stack padded">
        <p>
          Bury these first, and take a test reading of each. They are spread over soils and distances, and
          likely to be heard.
        </p>
        <NumberField
          label="Nodes in the pilot"
          min={1}
          max={MAX_PILOT_NODES}
          decimals={0}
          value={count}
          onCommit={(value) => setCount(Math.round(value))}
        />
        <PilotTable nodes={names.flatMap((name) => byName.get(name) ?? [])} />
        <p className={stale ? "stale" : ""}>{explainPilot(pilot)}</p>
      </div>
      <div className="survey-actions">
        <span className="grow" />
        <Button
          variant="primary"
          disabledReason={
            names.length === 0 ? "There is no node to propose." : stale && "Wait for the results to catch up."
          }
          onClick={() => edit(PILOT_LABEL, (now) => pilotChanges(now, names))}
        >
          Use this pilot
        </Button>
      </div>
    </>
  );
}

function UnderWay({ nodes }: { nodes: NodeResult[] }) {
  const { calibration } = usePlan();
  const waiting = nodes.filter(({ tested }) => !tested);
  const testNext = () => {
    select("nodes", [waiting[0].name]);
    openSurvey("node");
  };
  return (
    <>
      <div className="survey-body stack padded">
        <p>
          {nodes.length - waiting.length} of {nodes.length} tested.{" "}
          {waiting.length > 0
            ? "Take each reading with the hole filled in, and record the ones that are not heard too."
            : !calibration && "Calibrate, so that the other nodes learn from them."}
        </p>
        <PilotTable nodes={nodes} />
        {waiting.length < nodes.length && <WhatChanged />}
      </div>
      <div className="survey-actions">
        <Button onClick={() => edit("End the pilot", (now) => pilotChanges(now, []))}>Choose another</Button>
        <span className="grow" />
        {waiting.length > 0 ? (
          <Button variant="primary" onClick={testNext}>
            Test the next
          </Button>
        ) : (
          <Button variant="primary" onClick={() => openSurvey("calibrate")}>
            Calibrate
          </Button>
        )}
      </div>
    </>
  );
}

const FOUND = { heard: "Heard", notHeard: "Not heard" };

const PILOT_CLASSES: NodeColouring["classes"] = [
  { label: "In the pilot", colour: "var(--map-selected)", shape: "diamond" },
  { label: "Later", colour: "var(--map-muted)", shape: "ring" },
];

function useMarkedOnMap(nodes: NodeResult[]): void {
  const key = JSON.stringify(nodes.map(({ name }) => name));
  const colouring = useMemo((): NodeColouring => {
    const names = new Set<string | undefined>(JSON.parse(key));
    return {
      id: "pilot",
      label: "Pilot",
      classes: PILOT_CLASSES,
      classify: (node) => (names.has(node?.name) ? 0 : 1),
    };
  }, [key]);
  useChosenColouring(colouring);
}

function PilotTable({ nodes }: { nodes: NodeResult[] }) {
  const units = useUnits();
  const stale = useResults((state) => state.stale);
  useMarkedOnMap(nodes);
  if (nodes.length === 0) return null;
  return (
    <table className={`survey-links survey-pilot ${stale ? "stale" : ""}`} aria-label="Pilot nodes">
      <thead>
        <tr>
          <th>Node</th>
          <th>Soil</th>
          <th>To its gateway</th>
          <th>Chance</th>
        </tr>
      </thead>
      <tbody>
        {nodes.map(({ name, soil, distanceM, chance, tested }) => (
          <tr key={name}>
            <th scope="row">
              {name} {tested && <small>{FOUND[tested]}</small>}
            </th>
            <td>{soil}</td>
            <td>{distanceM !== null && formatLength(distanceM, "distance", units)}</td>
            <td>{formatChance(chance)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
