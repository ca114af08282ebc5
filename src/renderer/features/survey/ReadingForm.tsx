import { useRef, useState } from "react";
import { InputError } from "../../../sim/base/errors.ts";
import { localTime } from "../../../sim/base/local-time.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import type { Moisture } from "../../../sim/plan/schema/values.ts";
import { isPossibleRssi } from "../../../sim/survey/packets.ts";
import { recordReading } from "../../../sim/survey/record.ts";
import { createProjectStore } from "../../state/project-store.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select } from "../../state/selection.ts";
import { Button, Notice, NumberField, Segmented, Select } from "../../ui/index.ts";
import { MOISTURE_OPTIONS } from "./state.ts";
import { NO_SIGNAL, setTypedSignal, useTypedSignal, useUnrecordedNode } from "./typed-signals.ts";

const SFS = [
  { value: null, label: "Unknown" },
  ...[7, 8, 9, 10, 11, 12].map((sf) => ({ value: sf, label: `SF${sf}` })),
];

/** What stays the same from one node to the next. The soil is asked about anew each day. */
const useConditions = createProjectStore(() => ({
  soil: null as { day: string; moisture: Moisture } | null,
  sf: null as number | null,
  txDbm: null as number | null,
}));

export function Unrecorded({ except }: { except?: string }) {
  const left = useUnrecordedNode(except);
  return (
    left && (
      <Notice severity="warning">
        <p>The RSSI that you typed for {left} is not recorded yet.</p>
        <Button onClick={() => select("nodes", [left])}>Back to {left}</Button>
      </Notice>
    )
  );
}

const today = () => localTime(new Date()).slice(0, 10);

export function ReadingForm({ node }: { node: PlanNode }) {
  const { gateways } = usePlan();
  const result = useResults().byName.get(node.name);
  const { soil, sf, txDbm } = useConditions();
  const moisture = soil?.day === today() ? soil.moisture : null;
  const [picked, pick] = useState<string | null>(null);
  const gateway = gateways.find(({ name }) => name === (picked ?? result?.gateway)) ?? gateways[0];
  const { rssiDbm, snrDb } = useTypedSignal(node.name);
  const form = useRef<HTMLDivElement>(null);

  async function record(heard: boolean) {
    if (form.current?.querySelector("[aria-invalid]"))
      throw new InputError("Correct the marked field first.");
    if (heard && rssiDbm === null) throw new InputError("Enter the RSSI that the gateway reports.");
    const signal = heard ? { rssiDbm, snrDb } : NO_SIGNAL;
    const reading = { ...signal, sf, txDbm, moisture: moisture!, time: localTime(new Date()) };
    await edit(`Test reading of ${node.name}`, ({ nodes }) =>
      recordReading(nodes.find(({ name }) => name === node.name) ?? node, gateway, reading),
    );
    setTypedSignal(node.name, NO_SIGNAL);
  }

  function takeRssi(value: number) {
    if (!isPossibleRssi(value)) throw new InputError("RSSI is well below zero, such as −105.");
    setTypedSignal(node.name, { rssiDbm: value });
  }

  const askSoil = moisture === null && "Say how wet the soil is today first.";
  return (
    <div ref={form} className="survey-reading">
      <div className="survey-wide survey-labelled">
        <span aria-hidden>Soil today</span>
        <Segmented
          label="Soil today"
          value={moisture}
          options={MOISTURE_OPTIONS}
          onChange={(value) => useConditions.setState({ soil: { day: today(), moisture: value! } })}
        />
      </div>
      {gateways.length > 1 && (
        <div className="survey-wide">
          <Select
            label="Gateway"
            value={gateway.name}
            options={gateways.map(({ name }) => ({ value: name, label: name }))}
            onChange={pick}
          />
        </div>
      )}
      <NumberField
        label="RSSI"
        term="rssi"
        layout="stacked"
        unit="dBm"
        min={-170}
        value={rssiDbm}
        onCommit={takeRssi}
        onClear={() => setTypedSignal(node.name, { rssiDbm: null })}
      />
      <NumberField
        label="SNR"
        term="snr"
        layout="stacked"
        unit="dB"
        min={-40}
        max={40}
        value={snrDb}
        onCommit={(value) => setTypedSignal(node.name, { snrDb: value })}
        onClear={() => setTypedSignal(node.name, { snrDb: null })}
      />
      <Select
        label="Spreading factor"
        term="sf"
        layout="stacked"
        value={sf}
        options={SFS}
        onChange={(value) => useConditions.setState({ sf: value })}
      />
      <NumberField
        label="Transmit power"
        term="txPower"
        layout="stacked"
        unit="dBm"
        min={-30}
        max={40}
        placeholder={result && String(result.txDbm)}
        value={txDbm}
        onCommit={(value) => useConditions.setState({ txDbm: value })}
        onClear={() => useConditions.setState({ txDbm: null })}
      />
      <Button disabledReason={askSoil} onClick={() => record(false)}>
        Not heard
      </Button>
      <Button variant="primary" disabledReason={askSoil} onClick={() => record(true)}>
        Record reading
      </Button>
      <p className="survey-wide field-help">
        {askSoil || "Take the gateway's figures, with the hole filled in."}
      </p>
    </div>
  );
}
