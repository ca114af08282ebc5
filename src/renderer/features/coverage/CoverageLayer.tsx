import { useEffect, useMemo, useState } from "react";
import { useStore } from "zustand";
import { formatChance, formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import type { Coverage } from "../../../sim/coverage/coverage.ts";
import { cellAt } from "../../../sim/coverage/grid.ts";
import type { LayerName } from "../../../sim/coverage/layer-names.ts";
import { layerClasses, LAYERS } from "../../../sim/display/coverage-layers.ts";
import { coveragePicture } from "../../../sim/display/coverage-picture.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { GridImage, MapLegend, MapReadout, PANES, useCursor } from "../../map/map-feature.ts";
import { useOverdue } from "../../state/overdue.ts";
import { usePlan } from "../../state/project.ts";
import { Button, Help, Progress, useUnits } from "../../ui/index.ts";
import { useLayer } from "./choices.ts";
import { ClassList } from "./ClassList.tsx";
import { createFollower } from "./follower.ts";
import { ProbeControl } from "./ProbeControl.tsx";
import { useQuestion } from "./question.ts";

const PIXELS = { coarse: 80_000, fine: 1_000_000 };

export function CoverageLayer() {
  const layer = useLayer();
  const plan = usePlan();
  return layer && plan.gateways.length > 0 ? <FollowedLayer layer={layer} /> : null;
}

function FollowedLayer({ layer }: { layer: LayerName }) {
  const units = useUnits();
  const question = useQuestion(layer);
  const [follower] = useState(createFollower);
  const { shown, progress, stopped } = useStore(follower.store);
  useEffect(() => follower.ask(question), [follower, question]);
  useEffect(() => () => follower.ask(null), [follower]);

  const drawn = useMemo(() => {
    if (!shown) return null;
    const classes = layerClasses(shown.coverage.layer, shown.question.plan, units);
    return {
      classes,
      picture: coveragePicture(shown.coverage, classes, PIXELS[shown.fine ? "fine" : "coarse"]),
    };
  }, [shown, units]);
  const stale = shown?.question !== question;
  const faded = useOverdue(stale, shown);
  const { label, unit, help } = LAYERS[shown?.coverage.layer ?? layer];

  return (
    <>
      {drawn && (
        <GridImage
          grid={drawn.picture}
          pane={PANES.coverage}
          opacity={faded ? 0.25 : 0.62}
          className="coverage-image"
        />
      )}
      {shown && !faded && <CursorValue coverage={shown.coverage} plan={shown.question.plan} />}
      <MapLegend
        title={
          <span className="coverage-title">
            {unit === "dB" ? `${label} (dB)` : label}
            <Help title={label} text={help} />
          </span>
        }
      >
        <div className="coverage-legend" data-stale={stale || !shown?.fine}>
          {shown && drawn && (
            <ClassList
              coverage={shown.coverage}
              classes={drawn.classes}
              whole={!shown.question.input.within}
              faded={faded}
            />
          )}
          {progress !== null && <Progress label="Mapping" fraction={progress} onCancel={follower.cancel} />}
          {stopped && (
            <p role="status">
              {stopped}{" "}
              <Button size="small" onClick={follower.retry}>
                Try again
              </Button>
            </p>
          )}
          {shown?.coverage.caution && <p className="coverage-note">{shown.coverage.caution}</p>}
          <ProbeControl layer={layer} />
        </div>
      </MapLegend>
    </>
  );
}

function CursorValue({ coverage, plan }: { coverage: Coverage; plan: Plan }) {
  const cursor = useCursor();
  const units = useUnits();
  const { grid, layer, values, unsure } = coverage;
  const cell = cursor ? cellAt(grid, cursor) : -1;
  if (cell < 0 || Number.isNaN(values[cell])) return null;
  const value = values[cell];
  const words: Record<LayerName, () => string> = {
    margin: () => `${formatMargin(value)} dB`,
    der: () => formatDer(value),
    sf: () => (value ? `SF${value}` : "none"),
    gateway: () => plan.gateways[value - 1]?.name ?? "none",
    chance: () => formatChance(value),
    heard: () => String(value),
    depth: () => (value ? formatLength(value, "depth", units) : "none"),
  };
  return (
    <MapReadout label={`${LAYERS[layer].label} for a new node`}>
      {words[layer]()}
      {unsure[cell] === 1 && " (not sure)"}
    </MapReadout>
  );
}
