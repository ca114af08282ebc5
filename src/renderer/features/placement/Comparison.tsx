import type { ReactNode } from "react";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { billOfMaterials } from "../../../sim/design/cost.ts";
import { SAFER_HEADROOM_DB, type DesignOption } from "../../../sim/design/optimiser/options.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { moneyOf } from "../../../sim/design/price/money.ts";
import { applyChanges } from "../../../sim/plan/changes.ts";
import { freeName } from "../../../sim/plan/names.ts";
import { edit, showScenario, usePlan, useProject } from "../../state/project.ts";
import { Button, Section, toast } from "../../ui/index.ts";
import { usePlacement } from "./state.ts";

const TIPS = {
  buried: "The cheapest design that adds no post",
  cheapest: "The cheapest design with all the changes that are allowed",
  safer: `The cheapest design with ${SAFER_HEADROOM_DB} dB more headroom, for each node that can have it`,
};

const changed = (kind: string) => (design: Placement) =>
  formatNumber(design.nodeChanges.filter((change) => change.kind === kind).length);

const ROWS: [string, (design: Placement) => ReactNode][] = [
  ["New gateways", ({ gateways }) => formatNumber(gateways.length)],
  ["Posts", ({ posts }) => formatNumber(posts)],
  ["Laid flat", changed("flat")],
  ["Moved", changed("move")],
  [
    "Least headroom",
    ({ worstMarginDb, reliable, total }) => (
      <>
        {formatMargin(worstMarginDb)} dB{reliable < total && <small>where reliable</small>}
      </>
    ),
  ],
  ["Reliable", ({ reliable, total }) => `${formatNumber(reliable)} of ${formatNumber(total)}`],
  [
    "Expect to work",
    ({ working }) =>
      working && (
        <>
          <b>{formatNumber(working.expected)}</b>
          <small>
            {formatNumber(working.low)} to {formatNumber(working.high)}
          </small>
        </>
      ),
  ],
];

async function keepAsScenario({ title, design }: DesignOption): Promise<void> {
  const { scenarios } = useProject.getState().open!.project;
  const name = freeName(title, new Set(scenarios.map((scenario) => scenario.name)));
  await edit(`Keep the design "${name}"`, (plan) => [
    { kind: "addScenario", name, plan: applyChanges(plan, design.changes) },
  ]);
  toast(`Kept as the scenario "${name}".`, { action: { label: "Show", run: () => showScenario(name) } });
}

/** The options side by side. The one that is picked is on the map, and is what Apply stores. */
export function Comparison({ options, stale }: { options: DesignOption[]; stale: boolean }) {
  const plan = usePlan();
  // An outdated design's changes may no longer apply.
  const hasSamples =
    !stale &&
    options.some(({ design }) =>
      billOfMaterials(applyChanges(plan, design.changes)).lines.some(
        ({ kind, sample }) => sample && kind !== "device",
      ),
    );
  const shown = usePlacement((state) => state.shown);
  const cells = (content: (option: DesignOption) => ReactNode) =>
    options.map((option) => (
      <td key={option.id} data-shown={option.id === shown}>
        {content(option)}
      </td>
    ));
  return (
    <Section title={stale ? "Options (outdated)" : "Options"} stale={stale}>
      <table className="data-table design-options" aria-label="Options">
        <thead>
          <tr>
            <td />
            {options.map(({ id, title }) => (
              <th key={id} scope="col" data-shown={id === shown}>
                <label data-tip={TIPS[id]}>
                  <input
                    type="radio"
                    name="design-option"
                    checked={id === shown}
                    onChange={() => usePlacement.setState({ shown: id })}
                  />
                  {title}
                </label>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Added cost</th>
            {cells(({ design }) => (
              <b>{moneyOf(plan.prices).formatShort(design.cost)}</b>
            ))}
          </tr>
          {ROWS.map(([label, value]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {cells(({ design }) => value(design))}
            </tr>
          ))}
          <tr>
            <th scope="row">As a scenario</th>
            {cells((option) => (
              <Button
                size="small"
                aria-label={`Keep ${option.title} as a scenario`}
                disabledReason={stale && "The plan or the choices have changed. Design again first."}
                onClick={() => keepAsScenario(option)}
              >
                Keep
              </Button>
            ))}
          </tr>
        </tbody>
      </table>
      {hasSamples && (
        <p className="muted">These costs include sample prices. Enter your own under Propose.</p>
      )}
    </Section>
  );
}
