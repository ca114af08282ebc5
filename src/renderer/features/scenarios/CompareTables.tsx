import { useState } from "react";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { gainOf, type Comparison, type NodeState } from "../../../sim/compare/compare.ts";
import { differenceInWords, figureRows, type FigureRow } from "../../../sim/compare/words.ts";
import { closeView } from "../../state/layout.ts";
import { getPlan, showScenario } from "../../state/project.ts";
import { select } from "../../state/selection.ts";
import { Button, Help, Notice, StatusMark, useUnits } from "../../ui/index.ts";

const ROWS_AT_A_TIME = 100;

const HELP: Partial<Record<FigureRow["key"], Parameters<typeof Help>[0]>> = {
  reliable: { term: "status" },
  der: { term: "der" },
  working: { term: "working" },
  worstMarginAtHighestSfDb: { term: "headroom" },
  shortestBatteryYears: { term: "batteryLife" },
  cost: {
    title: "Cost",
    text: "The whole price of each scenario. Prices are samples until you enter your own, under Propose.",
  },
};

interface Props {
  comparison: Comparison;
}

export function FigureTable({ comparison }: Props) {
  const { first, second } = comparison;
  const warnings = [first, second].flatMap(({ problems }, side) =>
    problems.flatMap(({ severity, message }) =>
      severity === "warning" ? [`In ${"AB"[side]}: ${message}`] : [],
    ),
  );
  return (
    <section className="stack" aria-label="Figures">
      <table className="data-table compare-figures">
        <thead>
          <tr>
            <td />
            <th className="numeric">A: {first.name}</th>
            <th className="numeric">B: {second.name}</th>
            <th className="numeric">B against A</th>
          </tr>
        </thead>
        <tbody>
          {figureRows(comparison).map(({ key, label, verdict, ...cells }) => (
            <tr key={key}>
              <th scope="row">
                {label}
                {HELP[key] && <Help {...HELP[key]} />}
              </th>
              <td className="numeric">{cells.first}</td>
              <td className="numeric">{cells.second}</td>
              <td className={`numeric ${verdict ?? "muted"}`}>
                {cells.change} {verdict && <small>{verdict}</small>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {warnings.length > 0 && (
        <details>
          <summary className="muted">{counted(warnings.length, "warning")} about these results</summary>
          {warnings.map((warning) => (
            <Notice key={warning} severity="warning">
              {warning}
            </Notice>
          ))}
        </details>
      )}
    </section>
  );
}

export function Differences({ comparison: { differences } }: Props) {
  const units = useUnits();
  return (
    <section className="stack">
      <h3>What is different in B</h3>
      {differences.length === 0 && <p className="muted">Nothing: the two plans are the same.</p>}
      {differences.length > 0 && (
        <ul className="compare-differences">
          {differences.map((difference, i) => {
            const { subject, change } = differenceInWords(difference, units);
            return (
              <li key={i}>
                <span className="muted">{subject}:</span> {change}
              </li>
            );
          })}
        </ul>
      )}
    </section>
  );
}

function StateCells({ state }: { state: NodeState | null }) {
  return (
    <>
      <td>
        {state ? <StatusMark status={state.status} labelled /> : <span className="muted">Not there</span>}
      </td>
      <td className="numeric muted">{state && `${formatMargin(state.marginAtHighestSfDb)} dB`}</td>
    </>
  );
}

async function showNode(scenario: string, name: string): Promise<void> {
  await showScenario(scenario);
  closeView();
  if (getPlan().nodes.some((node) => node.name === name)) select("nodes", [name]);
}

export function ChangedNodes({ comparison: { first, second, changedNodes } }: Props) {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  if (first.der === null || second.der === null) return null;
  const count = (sign: number) => formatNumber(changedNodes.filter((node) => sign * gainOf(node) > 0).length);
  return (
    <section className="stack">
      <h3>Nodes whose status changes</h3>
      <p className="muted">
        {changedNodes.length === 0 ? "None." : `${count(1)} better and ${count(-1)} worse in B.`}
      </p>
      {changedNodes.length > 0 && (
        <table className="data-table compare-nodes">
          <thead>
            <tr>
              <th>Node</th>
              <th>In A</th>
              <th className="numeric">
                Headroom
                <Help term="headroom" />
              </th>
              <th>In B</th>
              <th className="numeric">Headroom</th>
            </tr>
          </thead>
          <tbody>
            {changedNodes.slice(0, shown).map((node) => {
              const scenario = node.second ? second.name : first.name;
              return (
                <tr key={node.name}>
                  <th scope="row">
                    <Button
                      variant="quiet"
                      size="small"
                      tip={`Show it in "${scenario}"`}
                      onClick={() => showNode(scenario, node.name)}
                    >
                      <span className="truncate">{node.name}</span>
                    </Button>
                  </th>
                  <StateCells state={node.first} />
                  <StateCells state={node.second} />
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
      {changedNodes.length > shown && (
        <Button onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
          Show more of the {formatNumber(changedNodes.length)}
        </Button>
      )}
    </section>
  );
}
