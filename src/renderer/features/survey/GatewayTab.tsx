import { parseLatLon } from "../../../sim/geo/coordinates.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Gateway } from "../../../sim/plan/plan.ts";
import { noteOnGateway, readGatewayEui, surveyOf, type TrueMast } from "../../../sim/survey/record.ts";
import { edit, usePlan } from "../../state/project.ts";
import { select, useSelectedNames } from "../../state/selection.ts";
import { LengthField, Section, Segmented, Select, TextField } from "../../ui/index.ts";
import { useTruePlace } from "./TruePlace.tsx";
import { STATE_OPTIONS } from "./state.ts";
import { inDegrees, Whereabouts } from "./Whereabouts.tsx";

export function GatewayTab() {
  const { gateways } = usePlan();
  const [selected] = useSelectedNames("gateways");
  const truePlace = useTruePlace();
  const gateway = gateways.find(({ name }) => name === selected) ?? gateways.at(0);
  if (!gateway) return <p className="padded muted">The plan has no gateways yet.</p>;

  const { name } = gateway;
  const change = (label: string, build: (now: Gateway, all: Gateway[]) => PlanChange) =>
    edit(label, (plan) =>
      plan.gateways.filter((each) => each.name === name).map((now) => build(now, plan.gateways)),
    );
  const record = (place: TrueMast) => truePlace.record(gateway, place);
  return (
    <>
      <div className="padded survey-node">
        <Select
          label="Gateway to survey"
          layout="bare"
          value={name}
          options={gateways.map((each) => ({ value: each.name, label: each.name }))}
          onChange={(picked) => select("gateways", [picked])}
        />
      </div>
      <div className="survey-body" key={name}>
        <div className="padded">
          <Segmented
            label="State"
            value={surveyOf(gateway).state}
            options={STATE_OPTIONS}
            onChange={(state) => change(`Mark ${name} as ${state}`, (now) => noteOnGateway(now, { state }))}
          />
        </div>
        <Whereabouts target={gateway} onPut={record} />
        <Section title="As it stands">
          <TextField
            label="True position"
            layout="stacked"
            value={inDegrees(gateway)}
            onCommit={(text) => record(parseLatLon(text))}
          />
          <LengthField
            label="True mast"
            kind="height"
            min={0.1}
            max={500}
            value={gateway.mastM}
            onCommit={(mastM) => record({ mastM })}
          />
          <TextField
            label="Gateway EUI"
            layout="stacked"
            value={gateway.eui ?? ""}
            onCommit={(text) =>
              change(`Record the EUI of ${name}`, (_, all) => ({
                kind: "updateEach",
                list: "gateways",
                items: [{ name, eui: text.trim() ? readGatewayEui(all, name, text) : null }],
              }))
            }
          />
          <TextField
            label="Note"
            layout="stacked"
            multiline
            value={surveyOf(gateway).note}
            onCommit={(note) => change(`Note on ${name}`, (now) => noteOnGateway(now, { note }))}
          />
        </Section>
      </div>
      {truePlace.dialog}
    </>
  );
}
