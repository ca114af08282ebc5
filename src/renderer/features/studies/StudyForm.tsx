import { ArrowUpDown } from "lucide-react";
import { counted } from "../../../sim/base/words.ts";
import { keyLabel, STUDY_KEYS } from "../../../sim/studies/keys.ts";
import { MEASURE_NAMES, MEASURES, axisWords } from "../../../sim/studies/sweep-chart.ts";
import { usePlan } from "../../state/project.ts";
import { Button, NumberField, Section, Select, TextField, useUnits, type Option } from "../../ui/index.ts";
import { typeValues, useStudy, valuesText, variationOf } from "./state.ts";

const OTHER = "";

/** What a setting does to the plan, where its name does not say it. */
const EXPLANATIONS = new Map([
  ["nodes.depthM", "Every node is put at this depth."],
  ["nodes.intervalS", "Every node takes a reading this often."],
  ["nodes.sf", "A higher spreading factor reaches farther, and keeps the radio on for longer."],
  [
    "network.nodeCount",
    "Fewer nodes are a random sample of yours. More are copies in the same places, so only the traffic grows.",
  ],
  [
    "network.confirmedPct",
    "This share of your nodes, picked at random, asks the gateway to acknowledge each reading (an ACK).",
  ],
  [
    "network.radiusM",
    "Each node keeps its soil and settings, and moves to a random spot within this distance of its nearest gateway.",
  ],
  ["settings.vwcPct", "By volume, in every layer of every soil, up to what its pores hold."],
  [
    "settings.frequencyMHz",
    "Only the losses follow it. The channels and the rules stay those of your region.",
  ],
  ["settings.dutyCyclePct", "The share of the time that a radio may transmit."],
  ["settings.fadingDb", "How much a signal's strength varies from one message to the next."],
]);

const KEY_OPTIONS: Option<string | null>[] = [
  ...STUDY_KEYS.map(({ key, label, group }) => ({ value: key, label, group })),
  { value: OTHER, label: "Another key…", group: "Other" },
];
const MEASURE_OPTIONS = MEASURE_NAMES.map((value) => ({ value, label: MEASURES[value].label }));

function ValuesField({ studied, label }: { studied: string; label: string }) {
  const units = useUnits();
  const typed = useStudy((state) => state.typed);
  const variation = variationOf(typed, studied, units);
  let read = "";
  if (variation) {
    const { withUnit } = axisWords(variation, units);
    const count = variation.values.length;
    read = `${counted(count, "value")}: ${withUnit(0)}${count > 1 ? ` to ${withUnit(count - 1)}` : ""}. `;
  }
  return (
    <TextField
      label={label}
      layout="stacked"
      value={valuesText(typed, studied, units)}
      unit={keyLabel(studied, units).unit}
      help={`${read}Type a list with commas, or from:to:step.`}
      onCommit={(text) => typeValues(studied, units, text)}
    />
  );
}

function KeyFields({ slot }: { slot: "axisKey" | "linesKey" }) {
  const study = useStudy();
  const [key, otherSlot] = [study[slot], slot === "axisKey" ? "linesKey" : "axisKey"] as const;
  const custom = key !== null && !STUDY_KEYS.some((known) => known.key === key);
  const second = slot === "linesKey";
  // Taking the other slot's key swaps the two.
  const choose = (chosen: string | null) =>
    useStudy.setState({
      [slot]: chosen,
      ...(chosen && chosen === study[otherSlot] && key !== null && { [otherSlot]: key }),
    });
  const options = second
    ? [
        { value: null, label: "Nothing" },
        ...KEY_OPTIONS.filter(({ value }) => !value || value !== study.axisKey),
      ]
    : KEY_OPTIONS;
  return (
    <>
      <Select
        label={second ? "A line for each" : "Along the axis"}
        value={custom ? OTHER : key}
        options={options}
        help={key && EXPLANATIONS.get(key)}
        onChange={choose}
      />
      {custom && (
        <TextField
          label={second ? "Key of the lines" : "Key along the axis"}
          layout="stacked"
          value={key}
          help="Any key of the plan file, such as gateways.cableLossDb, or nodes.A1.depthM for one node."
          onCommit={(text) => choose(text.trim())}
        />
      )}
      {key && <ValuesField studied={key} label={second ? "Values of the lines" : "Values along the axis"} />}
    </>
  );
}

export function StudyForm() {
  const { axisKey, linesKey, runs, measure } = useStudy();
  const { settings } = usePlan();
  const swap = (
    <Button
      size="small"
      variant="quiet"
      icon={ArrowUpDown}
      tip="Swap the axis and the lines"
      disabledReason={linesKey === null && "Choose a second setting first."}
      onClick={() => useStudy.setState({ axisKey: linesKey!, linesKey: axisKey })}
    >
      Swap
    </Button>
  );
  return (
    <div className="study-form">
      <Section title="Vary">
        <KeyFields slot="axisKey" />
      </Section>
      <Section title="And vary" actions={swap}>
        <KeyFields slot="linesKey" />
      </Section>
      <Section title="Chart">
        <Select
          label="Show"
          term={measure === "der" ? "der" : undefined}
          value={measure}
          options={MEASURE_OPTIONS}
          onChange={(chosen) => useStudy.setState({ measure: chosen })}
        />
        <NumberField
          label="Runs"
          value={runs}
          placeholder={String(settings.runs)}
          min={1}
          max={100_000}
          decimals={0}
          help="Two or more give a 95% interval. A study never changes your plan."
          onCommit={(count) => useStudy.setState({ runs: Math.round(count) })}
          onClear={() => useStudy.setState({ runs: null })}
        />
      </Section>
    </div>
  );
}
