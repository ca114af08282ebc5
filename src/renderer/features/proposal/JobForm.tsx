import { Plus, X } from "lucide-react";
import { possibleOptions, shownOptions } from "../../../sim/design/price/options.ts";
import type { OwnLine, Proposal } from "../../../sim/plan/plan.ts";
import { MAX_OPTIONS, MAX_OWN_LINES } from "../../../sim/plan/schema/proposal.ts";
import { edit, usePlan, useProject } from "../../state/project.ts";
import { Button, Checkbox, IconButton, NumberField, Section, TextField } from "../../ui/index.ts";
import { useMoneyProps } from "./price-fields.tsx";

const change = (values: (proposal: Proposal) => Partial<Proposal>) =>
  edit("Change the proposal", ({ proposal }) => [
    { kind: "set", part: "proposal", value: { ...proposal, ...values(proposal) } },
  ]);

const useOpenProject = () => useProject((state) => state.open!.project);

/** Each scenario has its own client and prices, so one that was kept earlier lacks those entered since. */
function CopyFromScenario() {
  const { scenarios, current } = useOpenProject();
  const source = scenarios.find(({ name, plan }) => name !== current && plan.proposal.client.name !== "");
  if (usePlan().proposal.client.name !== "" || !source) return null;
  const { proposal, prices } = source.plan;
  const copy = () =>
    edit(`Copy the client and prices from "${source.name}"`, [
      { kind: "set", part: "proposal", value: { ...proposal, options: null } },
      { kind: "set", part: "prices", value: prices },
    ]);
  return (
    <Button tip={`From the scenario "${source.name}"`} onClick={copy}>
      Copy the client, terms and prices
    </Button>
  );
}

function OwnLines() {
  const { lines } = usePlan().proposal;
  const money = useMoneyProps();
  const set = (i: number, values: Partial<OwnLine>) =>
    change((now) => ({ lines: now.lines.with(i, { ...now.lines[i], ...values }) }));
  const add = () =>
    change((now) => ({
      lines: [...now.lines, { item: "New line", quantity: 1, unitCost: 0, yearly: false }],
    }));
  return (
    <Section title="Lines of your own">
      {lines.map(({ item, quantity, unitCost, yearly }, i) => (
        <div className="own-line" key={i} role="group" aria-label={`Line ${i + 1}`}>
          <TextField label="Item" layout="bare" value={item} onCommit={(text) => set(i, { item: text })} />
          <IconButton
            size="small"
            icon={X}
            label="Remove the line"
            onClick={() => change((now) => ({ lines: now.lines.toSpliced(i, 1) }))}
          />
          <NumberField
            label="Quantity"
            layout="bare"
            unit="×"
            min={0}
            max={1e6}
            value={quantity}
            onCommit={(value) => set(i, { quantity: value })}
          />
          <NumberField
            {...money}
            label="Each"
            layout="bare"
            min={-1e9}
            max={1e9}
            value={unitCost}
            onCommit={(value) => set(i, { unitCost: value })}
          />
          <Checkbox label="Yearly" checked={yearly} onChange={(value) => set(i, { yearly: value })} />
        </div>
      ))}
      <div className="row">
        <Button
          size="small"
          icon={Plus}
          disabledReason={lines.length >= MAX_OWN_LINES && "The list is full."}
          onClick={add}
        >
          Add a line
        </Button>
      </div>
    </Section>
  );
}

function Options() {
  const [project, plan] = [useOpenProject(), usePlan()];
  const possible = possibleOptions(project, plan);
  const shown = shownOptions(project, plan).map(({ name }) => name);
  return (
    <Section title="Other options to show">
      {possible.length === 0 && (
        <p className="muted">Keep other designs as scenarios, under Design, to offer them here.</p>
      )}
      {possible.map(({ name }) => (
        <Checkbox
          key={name}
          label={name}
          checked={shown.includes(name)}
          disabledReason={
            shown.length >= MAX_OPTIONS && !shown.includes(name) && `There is room for ${MAX_OPTIONS}.`
          }
          onChange={(on) =>
            change(() => ({ options: on ? [...shown, name] : shown.filter((other) => other !== name) }))
          }
        />
      ))}
    </Section>
  );
}

export function JobForm() {
  const { client, reference, validUntil, discountPct, years, note } = usePlan().proposal;
  const setClient = (values: Partial<Proposal["client"]>) =>
    change((now) => ({ client: { ...now.client, ...values } }));
  return (
    <>
      <Section title="Client">
        <CopyFromScenario />
        <TextField label="Client's name" value={client.name} onCommit={(name) => setClient({ name })} />
        <TextField
          label="Client's address"
          multiline
          value={client.details}
          onCommit={(details) => setClient({ details })}
        />
        <TextField
          label="Reference"
          value={reference}
          onCommit={(text) => change(() => ({ reference: text }))}
        />
        <TextField
          label="Valid until"
          placeholder="YYYY-MM-DD"
          value={validUntil ?? ""}
          onCommit={(text) => change(() => ({ validUntil: text.trim() || null }))}
        />
      </Section>
      <OwnLines />
      <Section title="Terms">
        <NumberField
          label="Discount"
          unit="%"
          min={0}
          max={100}
          value={discountPct}
          onCommit={(value) => change(() => ({ discountPct: value }))}
        />
        <NumberField
          label="Total over"
          unit="years"
          min={1}
          max={50}
          value={years}
          onCommit={(value) => change(() => ({ years: value }))}
        />
        <TextField
          label="Note for this job"
          layout="stacked"
          multiline
          value={note}
          onCommit={(text) => change(() => ({ note: text }))}
        />
      </Section>
      <Options />
    </>
  );
}
