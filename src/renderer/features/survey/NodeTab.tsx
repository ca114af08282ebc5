import { ChevronLeft, ChevronRight } from "lucide-react";
import { useMemo } from "react";
import { formatLength } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { parseLatLon } from "../../../sim/geo/coordinates.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import { noteOnNodes, placeNode, surveyOf } from "../../../sim/survey/record.ts";
import { edit, usePlan } from "../../state/project.ts";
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
import { ReadingForm } from "./ReadingForm.tsx";
import { inDegrees, Whereabouts } from "./Whereabouts.tsx";

const STATES = (["planned", "tested", "installed"] as const).map((value) => ({
  value,
  label: capitalised(value),
}));

/** Edits a node as it stands when earlier edits have finished, so that a quick second edit keeps the first. */
function editNodes(label: string, names: string[], change: (nodes: PlanNode[]) => PlanChange) {
  const wanted = new Set(names);
  return edit(label, (plan) => {
    const nodes = plan.nodes.filter(({ name }) => wanted.has(name));
    return nodes.length > 0 ? [change(nodes)] : [];
  });
}

const place = (node: PlanNode, what: string, values: Parameters<typeof placeNode>[1]) =>
  editNodes(`Record the ${what} of ${node.name}`, [node.name], ([now]) => ({
    kind: "updateEach",
    list: "nodes",
    items: [placeNode(now, values)],
  }));

export function NodeTab() {
  const { nodes, gateways } = usePlan();
  const names = useSelectedNames("nodes");
  const chosen = useMemo(() => {
    const wanted = new Set(names);
    return nodes.filter(({ name }) => wanted.has(name));
  }, [nodes, names]);
  const node = chosen.length === 1 ? chosen[0] : undefined;
  return (
    <div className="survey-body">
      <div className="stack padded survey-node">
        {nodes.length === 0 ? (
          <p className="muted">The plan has no nodes yet.</p>
        ) : (
          <NodePicker nodes={nodes} chosen={chosen} />
        )}
        {nodes.length > 0 && chosen.length === 0 && (
          <p className="muted">
            In the field, pick a node to walk to it, record a test reading and mark it installed.
          </p>
        )}
        {chosen.length > 0 && (
          <Segmented
            label="State"
            value={shared(chosen, (each) => surveyOf(each).state)}
            options={STATES}
            onChange={(state) =>
              editNodes(`Mark ${node?.name ?? counted(names.length, "node")} as ${state}`, names, (now) =>
                noteOnNodes(now, { state }),
              )
            }
          />
        )}
      </div>
      <Whereabouts node={node} onPut={(at) => place(node!, "position", at)} />
      {node && (
        <div key={node.name}>
          <Section title="Predicted and measured">
            <Comparisons node={node} editable />
          </Section>
          <Section title="Test reading">
            {gateways.length > 0 ? (
              <ReadingForm node={node} />
            ) : (
              <p className="muted">Place a gateway first.</p>
            )}
          </Section>
          <TruePlace node={node} />
        </div>
      )}
    </div>
  );
}

function NodePicker({ nodes, chosen }: { nodes: PlanNode[]; chosen: PlanNode[] }) {
  const at = chosen.length === 1 ? nodes.indexOf(chosen[0]) : -1;
  const options = useMemo(
    () =>
      nodes.map((node) => {
        const { state } = surveyOf(node);
        return {
          value: node.name as string | null,
          label: state === "planned" ? node.name : `${node.name} (${state})`,
        };
      }),
    [nodes],
  );
  const go = (index: number) => select("nodes", [nodes.at(index % nodes.length)!.name]);
  const counts = STATES.map(
    ({ value }) => `${nodes.filter((node) => surveyOf(node).state === value).length} ${value}`,
  );
  return (
    <>
      <div className="survey-picker">
        <IconButton
          icon={ChevronLeft}
          label="Previous node"
          variant="default"
          onClick={() => go(Math.max(at, 0) - 1)}
        />
        <Select
          label="Node to survey"
          layout="bare"
          value={nodes[at]?.name ?? null}
          options={options}
          placeholder={chosen.length > 1 ? counted(chosen.length, "node") : "Pick a node here or on the map"}
          onChange={(name) => select("nodes", [name!])}
        />
        <IconButton icon={ChevronRight} label="Next node" variant="default" onClick={() => go(at + 1)} />
      </div>
      <p className="muted survey-counts">{counts.join(" · ")}</p>
    </>
  );
}

function TruePlace({ node }: { node: PlanNode }) {
  const units = useUnits();
  const { note, planned } = surveyOf(node);
  const asPlanned =
    planned &&
    `Planned ${formatLength(course(planned, node).distanceM, "distance", units)} from here, at ${formatLength(planned.depthM, "depth", units)} deep.`;
  return (
    <Section title="As it lies">
      <TextField
        label="True position"
        layout="stacked"
        value={inDegrees(node)}
        onCommit={(text) => place(node, "position", parseLatLon(text))}
      />
      <LengthField
        label="True depth"
        kind="depth"
        min={0}
        max={20}
        value={node.depthM}
        help={asPlanned}
        onCommit={(depthM) => place(node, "depth", { depthM })}
      />
      <TextField
        label="Note"
        layout="stacked"
        multiline
        value={note}
        onCommit={(text) =>
          editNodes(`Note on ${node.name}`, [node.name], (now) => noteOnNodes(now, { note: text }))
        }
      />
    </Section>
  );
}
