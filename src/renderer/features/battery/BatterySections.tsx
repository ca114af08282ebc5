import { formatLife } from "../../../sim/base/durations.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { totalUa, type CurrentDraw } from "../../../sim/lorawan/energy.ts";
import type { NodeResult } from "../../../sim/network/result.ts";
import type { NodeSetup } from "../../../sim/plan/plan.ts";
import { settingsSchema } from "../../../sim/plan/schema/settings.ts";
import { chooseNodeColouring, useColourings } from "../../map/colouring.ts";
import { Form, useItems } from "../../panels/inspector/form.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Checkbox, Fact, Facts, Notice, NumberField, Section } from "../../ui/index.ts";
import { useNodeRows, useScatterRows } from "../traffic/rows.ts";
import { LIFE_COLOURING_ID } from "./life-colouring.ts";
import { BatteryPicker, DeviceEditor } from "./PresetPicker.tsx";

const DRAINS: [keyof CurrentDraw, string][] = [
  ["sending", "Sending"],
  ["listening", "Listening"],
  ["sensor", "Measuring"],
  ["sleep", "Sleeping"],
  ["selfDischarge", "Self-discharge"],
];

function Drains({ draw }: { draw: CurrentDraw }) {
  return DRAINS.map(([key, label]) => (
    <Fact key={key} label={label}>
      <span className="drain">
        <span className="drain-bar">
          <span style={{ width: `${(100 * draw[key]) / totalUa(draw)}%` }} />
        </span>
        {formatNumber(draw[key], 1, true)} µA
      </span>
    </Fact>
  ));
}

function Life({ rows }: { rows: NodeResult[] }) {
  const { stale } = useResults();
  const { targetLifeYears } = usePlan().settings;
  if (rows.length === 0) return null;
  const first = rows.reduce((a, b) => (b.batteryYears < a.batteryYears ? b : a));
  const short = rows.filter((row) => row.batteryYears < targetLifeYears).length;
  const one = rows.length === 1;
  return (
    <div className={`stack ${stale ? "stale" : ""}`}>
      <Facts>
        <Fact label={one ? "Lasts" : "Shortest"}>
          <strong>{formatLife(first.batteryYears)}</strong>
          {!one && `, at ${first.name}`}
        </Fact>
        {one && <Drains draw={first.currentUa} />}
      </Facts>
      {short > 0 && (
        <Notice severity="warning">
          {one ? "That is" : `${counted(short, "node is", "nodes are")}`} under the target of{" "}
          {counted(targetLifeYears, "year")}.
        </Notice>
      )}
    </div>
  );
}

function BatterySection({ rows, setups }: { rows: NodeResult[]; setups: readonly NodeSetup[] }) {
  return (
    <Section title="Battery life" term="batteryLife" collapsed={false}>
      <Life rows={rows} />
      <BatteryPicker setups={setups} />
      <DeviceEditor setups={setups} />
    </Section>
  );
}

export function NodeBattery({ names }: { names: string[] }) {
  return <BatterySection rows={useNodeRows(names)} setups={useItems("nodes", names)} />;
}

export function ScatterBattery({ names }: { names: string[] }) {
  const setups = usePlan().scatter.flatMap(({ node }, index) =>
    names.includes(String(index)) ? [node] : [],
  );
  return <BatterySection rows={useScatterRows(names)} setups={setups} />;
}

export function PlanBattery() {
  const { settings, nodes, scatter } = usePlan();
  const { result } = useResults();
  const coloured = useColourings(({ chosenId }) => chosenId === LIFE_COLOURING_ID);
  if (nodes.length + scatter.length === 0) return null;
  const form = new Form([settings], settingsSchema.shape, "", (values) => ({ kind: "settings", values }));
  return (
    <Section title="Battery life" term="batteryLife" collapsed={false}>
      <Life rows={result?.nodes ?? []} />
      <NumberField {...form.number("targetLifeYears", "Target life")} unit="years" decimals={1} />
      <Checkbox
        label="Show on the map"
        checked={coloured}
        onChange={(checked) => chooseNodeColouring(checked ? LIFE_COLOURING_ID : "status")}
      />
    </Section>
  );
}
