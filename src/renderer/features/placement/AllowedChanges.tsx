import { counted } from "../../../sim/base/words.ts";
import {
  MOVE_RADIUS_RANGE_M,
  NODE_CHANGE_KINDS,
  POST_HEIGHT_RANGE_M,
  type NodeChangeKind,
} from "../../../sim/design/placement/options.ts";
import { usePlan } from "../../state/project.ts";
import { Checkbox, LengthField, Section } from "../../ui/index.ts";
import { choose, usePlacement } from "./state.ts";

/** What a design may do to the nodes. */
export function AllowedChanges() {
  const barred = usePlan().fields.filter(({ postsAllowed }) => !postsAllowed).length;
  const { allow, postHeightM, moveRadiusM, setbackM } = usePlacement((state) => state.choices);
  const toggle = (kind: NodeChangeKind) => ({
    checked: allow.includes(kind),
    onChange: (on: boolean) =>
      choose({ allow: NODE_CHANGE_KINDS.filter((each) => (each === kind ? on : allow.includes(each))) }),
  });
  return (
    <Section title="A node may be">
      <Checkbox label="Buried flat, aimed at a gateway" {...toggle("flat")} />
      <Checkbox
        label="Put on a post"
        {...toggle("post")}
        help={barred > 0 && `Posts are not allowed in ${counted(barred, "field")}.`}
      />
      {allow.includes("post") && (
        <LengthField
          label="Post height"
          kind="height"
          min={POST_HEIGHT_RANGE_M[0]}
          max={POST_HEIGHT_RANGE_M[1]}
          value={postHeightM}
          onCommit={(value) => choose({ postHeightM: value })}
        />
      )}
      <Checkbox label="Moved within its field and soil zone" {...toggle("move")} />
      {allow.includes("move") && (
        <>
          <LengthField
            label="By at most"
            kind="distance"
            min={MOVE_RADIUS_RANGE_M[0]}
            max={MOVE_RADIUS_RANGE_M[1]}
            value={moveRadiusM}
            onCommit={(value) => choose({ moveRadiusM: value })}
          />
          <LengthField
            label="Setback from edges"
            kind="distance"
            min={0}
            max={500}
            value={setbackM}
            onCommit={(value) => choose({ setbackM: value })}
          />
        </>
      )}
    </Section>
  );
}
