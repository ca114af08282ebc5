import { SHAPE_PATHS } from "../../sim/display/shapes.ts";
import { NOT_HEARD, STATUS_COLOURS, STATUS_LABELS } from "../../sim/display/status.ts";
import type { NodeStatus } from "../../sim/link/status.ts";

const SHAPES = {
  reliable: "M6 1a5 5 0 1 0 0 10A5 5 0 0 0 6 1Z",
  marginal: "M6 1l5.5 9.75H.5Z",
  failing: "M3 .8l3 3 3-3L11.2 3l-3 3 3 3L9 11.2l-3-3-3 3L.8 9l3-3-3-3Z",
};

/** A disc, a triangle or a cross; an empty ring while there is no result. `labelled` adds the word. */
export function StatusMark({ status, labelled }: { status?: NodeStatus | null; labelled?: boolean }) {
  const label = status ? STATUS_LABELS[status] : "No result";
  return (
    <span className="status-mark">
      <svg viewBox="0 0 12 12" role="img" aria-label={label} aria-hidden={labelled}>
        <path d={SHAPES[status ?? "reliable"]} fill={status ? STATUS_COLOURS[status] : "none"} />
      </svg>
      {labelled && label}
    </span>
  );
}

/** Marks a node that a test did not hear where it stands, whatever its predicted status. */
export function NotHeardMark({ labelled }: { labelled?: boolean }) {
  return (
    <span className="status-mark">
      <svg viewBox="-1 -1 2 2" role="img" aria-label={NOT_HEARD.label} aria-hidden={labelled}>
        <path d={SHAPE_PATHS[NOT_HEARD.shape]} fill={NOT_HEARD.colour} stroke="none" />
      </svg>
      {labelled && "Not heard"}
    </span>
  );
}
