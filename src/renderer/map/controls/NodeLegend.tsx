import { formatNumber } from "../../../sim/base/units.ts";
import { Select } from "../../ui/index.ts";
import { SHAPE_PATHS } from "../canvas/symbols.ts";
import { chooseNodeColouring, type NodeClass, type NodeColouring } from "../colouring.ts";
import { MapLegend } from "../MapSlots.tsx";

interface Props {
  colouring: NodeColouring;
  choices: NodeColouring[];
  rows: { look: NodeClass; count: number }[];
  outdated: boolean;
}

export function NodeLegend({ colouring, choices, rows, outdated }: Props) {
  const options = choices.map(({ id, label }) => ({ value: id, label }));
  const title = (
    <span className="map-node-title">
      Nodes
      {choices.length > 1 && (
        <Select
          label="Colour nodes by"
          layout="bare"
          value={colouring.id}
          options={options}
          onChange={chooseNodeColouring}
        />
      )}
    </span>
  );
  return (
    <MapLegend title={title}>
      <ul
        className={`map-node-classes ${outdated ? "stale" : ""}`}
        aria-label="Nodes on the map"
        aria-busy={outdated}
      >
        {rows.map(({ look, count }) => (
          <li key={look.label}>
            <svg viewBox={look.shape === "post" ? "-.7 -.15 1.4 1.4" : "-1.4 -1.4 2.8 2.8"} aria-hidden>
              <path
                d={SHAPE_PATHS[look.shape]}
                style={{ fill: look.shape === "post" ? "currentColor" : look.colour }}
              />
            </svg>
            <span className="grow">{look.label}</span>{" "}
            <span className="muted tabular">{formatNumber(count)}</span>
          </li>
        ))}
      </ul>
    </MapLegend>
  );
}
