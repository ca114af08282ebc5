import { useId } from "react";
import { MOUNTING_LABELS, MOUNTINGS, type Mounting } from "../../../sim/plan/mounting.ts";
import { attempt, type Mixed } from "../../ui/index.ts";
import "./mounting.css";

/** In a 56 by 40 box with the ground at y = 22: the radio's box, its antenna, and the rest in thin lines. */
const DRAWINGS: Record<Mounting, { x: number; y: number; antenna: string; rest: string; tip: string }> = {
  upright: {
    x: 24,
    y: 32,
    antenna: "M28 32V25",
    rest: "M32 35h7",
    tip: "Clear of machinery. The weakest signal.",
  },
  flat: {
    x: 18,
    y: 30,
    antenna: "M26 33H40",
    rest: "M18 33h-7",
    tip: "Clear of machinery. Reaches farther where it is aimed.",
  },
  surface: {
    x: 24,
    y: 16,
    antenna: "M28 16V10",
    rest: "M28 22V35h9",
    tip: "The radio lies on the ground, with the probe below.",
  },
  post: {
    x: 24,
    y: 7,
    antenna: "M28 7V1.5",
    rest: "M28 13V35h9",
    tip: "The strongest signal. The post stands in the crop.",
  },
};

function Drawing({ mounting }: { mounting: Mounting }) {
  const { x, y, antenna, rest } = DRAWINGS[mounting];
  return (
    <svg viewBox="0 0 56 40" aria-hidden>
      <rect className="ground" y={22} width={56} height={18} />
      <path className="cable" d={rest} />
      <path className="antenna" d={antenna} />
      <rect className="radio" x={x} y={y} width={8} height={6} rx={1.5} />
    </svg>
  );
}

export function MountingPicker(props: { value: Mounting | Mixed; onChange(mounting: Mounting): unknown }) {
  const name = useId();
  return (
    <div className="mountings" role="radiogroup" aria-label="Mounting">
      {MOUNTINGS.map((mounting) => (
        <label key={mounting} data-tip={DRAWINGS[mounting].tip}>
          <input
            type="radio"
            name={name}
            checked={mounting === props.value}
            onChange={() => void attempt(() => props.onChange(mounting))}
          />
          <Drawing mounting={mounting} />
          {MOUNTING_LABELS[mounting]}
        </label>
      ))}
    </div>
  );
}
