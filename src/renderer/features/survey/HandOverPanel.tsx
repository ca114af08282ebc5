import { ClipboardCheck, KeyRound } from "lucide-react";
import { useRef, useState } from "react";
import type { routes } from "../../../main/api/routes/hand-over.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { client, receive, upload } from "../../state/api.ts";
import { usePlan } from "../../state/project.ts";
import { select } from "../../state/selection.ts";
import { Button, Notice, Select, TextField } from "../../ui/index.ts";
import { openSurvey } from "./open.ts";
import "./survey.css";

const api = client<typeof routes>();

const TARGETS = [
  { value: "ttsJson", label: "The Things Stack: JSON, with positions", server: "tts", extension: "json" },
  { value: "ttsCsv", label: "The Things Stack: CSV", server: "tts", extension: "csv" },
  { value: "chirpstack", label: "ChirpStack: API requests", server: "chirpstack", extension: "json" },
] as const;
const IDS = [
  ["tenantId", "Tenant ID"],
  ["applicationId", "Application ID"],
  ["profileId", "Device profile ID"],
] as const;

export default function HandOverPanel() {
  const { nodes, gateways } = usePlan();
  const [target, setTarget] = useState<(typeof TARGETS)[number]>(TARGETS[0]);
  const [keys, setKeys] = useState<File | null>(null);
  const [ids, setIds] = useState<Partial<Record<(typeof IDS)[number][0], string>>>({});
  const [outcome, setOutcome] = useState<{ summary: string; warnings: string[] } | null>(null);
  const picker = useRef<HTMLInputElement>(null);
  const { server, extension } = target;

  const [devices, receivers] = [
    nodes.filter(({ devEui }) => devEui).length,
    gateways.filter(({ eui }) => eui).length,
  ];
  const whyNot =
    devices + receivers === 0
      ? "No node or gateway has its EUI yet."
      : server === "tts" && devices > 0 && !keys && "Choose the supplier's sheet of keys first.";

  function enterMissingEui() {
    const node = nodes.find(({ devEui }) => !devEui);
    if (node) select("nodes", [node.name]);
    else select("gateways", [gateways.find(({ eui }) => !eui)!.name]);
    openSurvey(node ? "node" : "gateway");
  }

  async function write() {
    setOutcome(null);
    const keysId = keys ? await upload(keys, keys.name) : undefined;
    const { delivery, summary, warnings } = await api.handOver({
      server,
      extension,
      keysId,
      ...(server === "chirpstack" && ids),
    });
    if (delivery) setOutcome({ summary: `${summary} ${receive(delivery)}`, warnings });
  }

  return (
    <div className="survey">
      <div className="survey-body stack padded">
        <p>
          {formatNumber(devices)} of {counted(nodes.length, "node")} and {formatNumber(receivers)} of{" "}
          {counted(gateways.length, "gateway")} have their EUI, the 16-character ID on the label.
        </p>
        {devices + receivers < nodes.length + gateways.length && (
          <div className="row">
            <span className="grow">Type or scan the missing ones in Survey.</span>
            <Button icon={ClipboardCheck} onClick={enterMissingEui}>
              Open Survey
            </Button>
          </div>
        )}
        <Select
          label="Network server"
          layout="stacked"
          value={target.value}
          options={[...TARGETS]}
          onChange={(value) => setTarget(TARGETS.find((each) => each.value === value)!)}
        />
        {server === "chirpstack" &&
          IDS.map(([key, label]) => (
            <TextField
              key={key}
              label={label}
              layout="stacked"
              placeholder={
                key === "profileId"
                  ? "Empty makes new profiles"
                  : "From the server; empty leaves a placeholder"
              }
              value={ids[key] ?? ""}
              onCommit={(text) => setIds((now) => ({ ...now, [key]: text.trim() || undefined }))}
            />
          ))}
        <div className="row">
          <Button icon={KeyRound} onClick={() => picker.current!.click()}>
            Choose the keys
          </Button>
          <span className="grow truncate">{keys?.name}</span>
          <input
            ref={picker}
            type="file"
            aria-label="The supplier's sheet of keys"
            hidden
            onChange={({ target: input }) => {
              setKeys(input.files?.[0] ?? keys);
              input.value = "";
            }}
          />
        </div>
        <p className="field-help">
          The supplier's sheet, with the columns DevEUI, JoinEUI and AppKey. It is read for this file alone,
          and nothing of it is kept in the project.
        </p>
        {outcome && <p role="status">{outcome.summary}</p>}
        {outcome?.warnings.map((warning) => (
          <Notice key={warning} severity="warning">
            {warning}
          </Notice>
        ))}
      </div>
      <div className="survey-actions">
        <span className="grow" />
        <Button variant="primary" disabledReason={whyNot} onClick={write}>
          Write the files
        </Button>
      </div>
    </div>
  );
}
