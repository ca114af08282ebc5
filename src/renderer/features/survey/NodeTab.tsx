import { ChevronLeft, ChevronRight } from "lucide-react";
import { useMemo } from "react";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { parseLatLon } from "../../../sim/geo/coordinates.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import { SURVEY_STATES } from "../../../sim/plan/schema/survey.ts";
import { noteOnNodes, readDevEui, surveyOf, type TruePlace } from "../../../sim/survey/record.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select, useSelectedNames } from "../../state/selection.ts";
import {
  IconButton,
  LengthField,
  Section,
  Segmented,
  Select,
  shared,
  TextField,
  useUnits,
} from "../../ui/index.ts";
import { Comparisons } from "./Comparisons.tsx";
import { useTruePlace } from "./TruePlace.tsx";
import { ReadingForm, Unrecorded } from "./ReadingForm.tsx";
import { inDegrees, Whereabouts } from "./Whereabouts.tsx";
import { STATE_OPTIONS } from "./state.ts";

/** Edits a node as it stands when earlier edits have finished, so that a quick second edit keeps the first. */
function editNodes(label: string, names: string[], change: (nodes: PlanNode[]) => PlanChange) {
  const wanted = new Set(names);
  return edit(label, (plan) => {
    const nodes = plan.nodes.filter(({ name }) => wanted.has(name));
    return nodes.length > 0 ? [change(nodes)] : [];
  });
}

export function NodeTab() {
  const { nodes, gateways } = usePlan();
  const names = useSelectedNames("nodes");
  const chosen = useMemo(() => {
    const wanted = new Set(names);
    return nodes.filter(({ name }) => wanted.has(name));
  }, [nodes, names]);
  const node = chosen.length === 1 ? chosen[0] : undefined;
  const truePlace = useTruePlace();
  const record = (values: TruePlace) => truePlace.record(node!, values);
  return (
    <>
      <div className="stack padded survey-node">
        {nodes.length === 0 ? (
          <p className="muted">The plan has no nodes yet.</p>
        ) : (
          <NodePicker nodes={nodes} chosen={chosen} />
        )}
        <Unrecorded except={node?.name} />
      </div>
      <div className="survey-body">
        <div className="stack padded">
          {nodes.length > 0 && chosen.length === 0 && (
            <p className="muted">
              In the field, pick a node to walk to it, record a test reading and mark it installed.
            </p>
          )}
          {chosen.length > 0 && (
            <Segmented
              label="State"
              value={shared(chosen, (each) => surveyOf(each).state)}
              options={STATE_OPTIONS}
              onChange={(state) =>
                editNodes(`Mark ${node?.name ?? counted(names.length, "node")} as ${state}`, names, (now) =>
                  noteOnNodes(now, { state }),
                )
              }
            />
          )}
          <p className="muted survey-counts">{countStates(nodes)}</p>
        </div>
        <Whereabouts target={node} onPut={record} />
        {node && (
          <div key={node.name}>
            <AsItLies node={node} onPlace={record} />
            <Section title="Test reading">
              {gateways.length > 0 ? (
                <ReadingForm node={node} />
              ) : (
                <p className="muted">Place a gateway first.</p>
              )}
            </Section>
            <Section title="Predicted and measured">
              <Comparisons node={node} editable />
            </Section>
            <Section title="Note">
              <TextField
                label="Note"
                layout="bare"
                multiline
                value={surveyOf(node).note}
                onCommit={(note) =>
                  editNodes(`Note on ${node.name}`, [node.name], (now) => noteOnNodes(now, { note }))
                }
              />
            </Section>
          </div>
        )}
      </div>
      {truePlace.dialog}
    </>
  );
}

const countStates = (nodes: PlanNode[]) =>
  SURVEY_STATES.map(
    (state) => `${nodes.filter((node) => surveyOf(node).state === state).length} ${state}`,
  ).join(" · ");

function NodePicker({ nodes, chosen }: { nodes: PlanNode[]; chosen: PlanNode[] }) {
  const at = chosen.length === 1 ? nodes.indexOf(chosen[0]) : -1;
  const options = useMemo(
    () =>
      nodes.map((node) => {
        const { state, pilot } = surveyOf(node);
        const marks = [pilot && "pilot", state !== "planned" && state].filter(Boolean).join(", ");
        return {
          value: node.name as string | null,
          label: marks ? `${node.name} (${marks})` : node.name,
        };
      }),
    [nodes],
  );
  // While a pilot is under way, the arrows keep to its nodes.
  const pilot = nodes.filter((node) => surveyOf(node).pilot);
  const isPiloting = pilot.includes(nodes[at]) && pilot.some((node) => surveyOf(node).state === "planned");
  const round = isPiloting ? pilot : nodes;
  const atInRound = round.indexOf(nodes[at]);
  const go = (index: number) => select("nodes", [round.at(index % round.length)!.name]);
  return (
    <div className="survey-picker">
      <IconButton
        icon={ChevronLeft}
        label="Previous node"
        variant="default"
        onClick={() => go(Math.max(atInRound, 0) - 1)}
      />
      <Select
        label="Node to survey"
        layout="bare"
        value={nodes[at]?.name ?? null}
        options={options}
        placeholder={chosen.length > 1 ? counted(chosen.length, "node") : "Pick a node here or on the map"}
        onChange={(name) => select("nodes", [name!])}
      />
      <IconButton icon={ChevronRight} label="Next node" variant="default" onClick={() => go(atInRound + 1)} />
    </div>
  );
}

/** A node that is mounted otherwise than planned has another link, so the installer has to see this. */
function PlannedMounting({ node }: { node: PlanNode }) {
  const units = useUnits();
  const result = useResults().byName.get(node.name);
  const gateway = usePlan().gateways.find(({ name }) => name === result?.gateway);
  const mounting = mountingOf(node);
  const bearingDeg = node.bearingDeg ?? (gateway && course(node, gateway).bearingDeg);
  return (
    <p>
      <b>{MOUNTING_LABELS[mounting]}</b>
      {mounting === "post" && `, with the antenna ${formatLength(node.antennaHeightM, "height", units)} high`}
      {mounting === "flat" &&
        bearingDeg !== undefined &&
        `, pointing ${formatNumber(bearingDeg)}° from true north`}
    </p>
  );
}

function AsItLies({ node, onPlace }: { node: PlanNode; onPlace(values: TruePlace): unknown }) {
  const units = useUnits();
  const { planned } = surveyOf(node);
  const asPlanned =
    planned &&
    `Planned ${formatLength(course(planned, node).distanceM, "distance", units)} from here, at ${formatLength(planned.depthM, "depth", units)} deep.`;
  return (
    <Section title="As it lies">
      <PlannedMounting node={node} />
      <TextField
        label="True position"
        layout="stacked"
        value={inDegrees(node)}
        onCommit={(text) => onPlace(parseLatLon(text))}
      />
      <LengthField
        label="True depth"
        kind="depth"
        min={0}
        max={20}
        value={node.depthM}
        help={asPlanned}
        onCommit={(depthM) => onPlace({ depthM })}
      />
      <TextField
        label="DevEUI"
        layout="stacked"
        placeholder="Type it, or scan the label"
        value={node.devEui ?? ""}
        onCommit={(text) =>
          edit(`Record the DevEUI of ${node.name}`, ({ nodes }) => {
            const devEui = text.trim() ? readDevEui(nodes, node.name, text) : null;
            return [{ kind: "update", list: "nodes", names: [node.name], values: { devEui } }];
          })
        }
      />
    </Section>
  );
}
