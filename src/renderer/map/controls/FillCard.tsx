import { Shuffle } from "lucide-react";
import { useCallback, useMemo, useState, type ReactNode } from "react";
import { messageOf } from "../../../sim/base/errors.ts";
import { lengthUnit } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { gridFill, MAX_FILL_NODES, randomFill } from "../../../sim/design/fill.ts";
import { areaM2, boundsOf } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Field } from "../../../sim/plan/plan.ts";
import { usePlan } from "../../state/project.ts";
import { select, useSelectedNames } from "../../state/selection.ts";
import {
  Button,
  IconButton,
  LengthField,
  Notice,
  NumberField,
  Segmented,
  Select,
  useUnits,
} from "../../ui/index.ts";
import { stampNodes } from "../canvas/stamps.ts";
import { useCanvas, type Surface } from "../canvas/use-canvas.ts";
import { isInView, toPixel } from "../canvas/view.ts";
import { addItems } from "../editing.ts";
import { fitBounds } from "../map-state.ts";
import { PANES } from "../panes.ts";
import { freeSpots } from "../tools/free-spots.ts";
import { chooseTool } from "../tools/tool.ts";
import { fillTool } from "../tools/tools.ts";

/** About how many nodes a field is offered at first. */
const USUAL_COUNT = 20;
/** A handheld receiver cannot tell nearer places apart. */
const SAME_SPOT_M = 3;
const PATTERNS = [
  { value: "grid", label: "Grid" },
  { value: "random", label: "Random" },
] as const;

/** Fills a field with nodes, which are previewed on the map until they are added. */
export function FillCard({ children }: { children: ReactNode }) {
  const { fields } = usePlan();
  const [name] = useSelectedNames("fields");
  const field = fields.length === 1 ? fields[0] : fields.find((other) => other.name === name);
  const choose = (chosen: Field) => {
    select("fields", [chosen.name]);
    fitBounds(boundsOf([chosen]));
  };
  return (
    <div className="map-card map-fill stack" role="group" aria-label="Fill a field with nodes">
      {!field && <p>{fillTool.prompt(0)}</p>}
      <Select
        label="Field"
        value={field}
        options={fields.map((value) => ({ value, label: value.name }))}
        onChange={(chosen) => chosen && choose(chosen)}
      />
      {field && <FillSettings field={field}>{children}</FillSettings>}
    </div>
  );
}

function FillSettings({ field: { boundary }, children }: { field: Field; children: ReactNode }) {
  const { settings, nodes } = usePlan();
  const unitM = lengthUnit("distance", useUnits()).metres;
  const [pattern, setPattern] = useState<"grid" | "random">("grid");
  const [typedSpacingM, setSpacingM] = useState<number | null>(null);
  const [bearingDeg, setBearingDeg] = useState(0);
  const [count, setCount] = useState(USUAL_COUNT);
  const [seed, setSeed] = useState(settings.seed + nodes.length);
  const spacingM =
    typedSpacingM ?? unitM * Number((Math.sqrt(areaM2(boundary) / USUAL_COUNT) / unitM).toPrecision(1));

  const { spots, fault } = useMemo((): { spots: LatLon[]; fault?: string } => {
    try {
      return {
        spots:
          pattern === "grid" ? gridFill(boundary, spacingM, bearingDeg) : randomFill(boundary, count, seed),
      };
    } catch (error) {
      return { spots: [], fault: messageOf(error) };
    }
  }, [boundary, pattern, spacingM, bearingDeg, count, seed]);
  const apartM = Math.min(SAME_SPOT_M, pattern === "grid" ? spacingM / 2 : Infinity);
  const points = useMemo(() => freeSpots(spots, nodes, apartM), [spots, nodes, apartM]);
  const taken = spots.length - points.length;
  useCanvas(
    PANES.previews,
    useCallback((surface: Surface) => paintPreview(surface, points), [points]),
  );

  function add() {
    chooseTool(null);
    void addItems("nodes", "N", points);
  }

  return (
    <>
      <div className="row">
        <Segmented label="Pattern" value={pattern} options={PATTERNS} onChange={setPattern} />
        {pattern === "random" && (
          <IconButton label="Shuffle" icon={Shuffle} onClick={() => setSeed(seed + 1)} />
        )}
      </div>
      {pattern === "grid" ? (
        <>
          <LengthField label="Spacing" kind="distance" value={spacingM} min={0.1} onCommit={setSpacingM} />
          <NumberField
            label="Rotation"
            unit="°"
            value={bearingDeg}
            min={-360}
            max={360}
            onCommit={setBearingDeg}
          />
        </>
      ) : (
        <NumberField label="Nodes" value={count} min={1} max={MAX_FILL_NODES} onCommit={setCount} />
      )}
      {children}
      {taken > 0 && (
        <small className="muted">{counted(taken, "spot has", "spots have")} a node already.</small>
      )}
      {fault && <Notice severity="error">{fault}</Notice>}
      <div className="row">
        <Button
          variant="primary"
          className="grow"
          disabledReason={fault ?? (points.length === 0 && "No more nodes fit. Narrow the spacing.")}
          onClick={add}
        >
          Add {counted(points.length, "node")}
        </Button>
        <Button onClick={() => chooseTool(null)}>Cancel</Button>
      </div>
    </>
  );
}

function paintPreview(surface: Surface, points: LatLon[]): void {
  const pixels = points
    .map((point) => toPixel(surface.view, point))
    .filter((pixel) => isInView(surface.view, pixel));
  stampNodes(
    surface,
    { shape: "ring", colour: "var(--map-selected)" },
    pixels.length > 500 ? 2.5 : 5,
    pixels,
  );
}
