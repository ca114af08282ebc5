import { formatLength, formatNumber, lengthUnit } from "../../../sim/base/units.ts";
import { capitalised } from "../../../sim/base/words.ts";
import { linkConditions } from "../../../sim/link/site-soils.ts";
import type { Layer, Soil } from "../../../sim/plan/plan.ts";
import { LAYER_VALUES } from "../../../sim/plan/schema/ground.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { textureClass } from "../../../sim/plan/textures.ts";
import { layerAbsorptionDbPerM } from "../../../sim/soil/column.ts";
import { usePlan } from "../../state/project.ts";
import { Help, useUnits } from "../../ui/index.ts";
import { topOfM } from "./soil-edits.ts";
import "./soil.css";

const PX_PER_M = 110;
const MIN_LAYER_PX = 40;
const MAX_LAYER_PX = 66;

/** Pale for sand, grey-brown for silt, and dark red-brown for clay. */
function soilColour({ sandPct, clayPct }: Layer): string {
  return `hsl(${34 + 0.1 * sandPct - 0.3 * Math.min(clayPct, 60)} ${26 + 0.25 * sandPct}% ${52 + 0.22 * sandPct - 0.25 * clayPct}%)`;
}

const ORIGINS = { sample: "From samples", survey: "From a soil survey" };

function describeOrigin({ origin, source, layers }: Soil): string {
  const estimated = layers.every((layer) => LAYER_VALUES.every((key) => layer.estimated.includes(key)));
  const kind = origin ? ORIGINS[origin] : estimated ? "Estimated from a texture" : "Entered in this plan";
  return source ? `${kind}: ${source}` : `${kind}.`;
}

interface ProfileDrawingProps {
  soil: Soil;
  chosen?: number;
  /** Makes each layer a button. */
  onChoose?(index: number): void;
}

/** The layers from the surface down, each with what a metre or a foot of it absorbs when dry, typical and wet. */
export function ProfileDrawing({ soil, chosen, onChoose }: ProfileDrawingProps) {
  const { layers } = soil;
  const { settings } = usePlan();
  const units = useUnits();
  const unitM = lengthUnit("height", units).metres;
  const losses = layers.map((layer) =>
    MOISTURES.map(
      (moisture) => unitM * layerAbsorptionDbPerM(layer, { ...linkConditions(settings), moisture }),
    ),
  );
  const maxLossDb = Math.max(1, ...losses.flat());
  const Band = onChoose ? "button" : "div";
  return (
    <figure className="profile">
      <figcaption>
        <span>Depth</span>
        <span className="field-label">
          Loss, dB per {units === "us" ? "foot" : "metre"}
          <Help term="soilLoss" />
        </span>
      </figcaption>
      {layers.map((layer, i) => {
        const topM = topOfM(layers, i);
        const thicknessPx = i === layers.length - 1 ? MAX_LAYER_PX : PX_PER_M * (layer.bottomM - topM);
        return (
          <Band
            key={i}
            className="profile-layer"
            style={{ minHeight: Math.min(MAX_LAYER_PX, Math.max(MIN_LAYER_PX, thicknessPx)) }}
            aria-pressed={onChoose && i === chosen}
            onClick={onChoose && (() => onChoose(i))}
          >
            <span className="profile-depth">{formatLength(topM, "depth", units)}</span>
            <span className="profile-soil" style={{ backgroundColor: soilColour(layer) }} />
            <span className="profile-texture">{capitalised(textureClass(layer.sandPct, layer.clayPct))}</span>
            <span className="profile-bars">
              {MOISTURES.map((moisture, m) => (
                <span key={moisture} className={moisture === settings.moisture ? "current" : undefined}>
                  <span>{moisture}</span>
                  <span className="profile-bar" style={{ width: `${(100 * losses[i][m]) / maxLossDb}%` }} />
                  <span>{formatNumber(losses[i][m])}</span>
                </span>
              ))}
            </span>
          </Band>
        );
      })}
      <p className="profile-source muted">{describeOrigin(soil)}</p>
    </figure>
  );
}
