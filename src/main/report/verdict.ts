import { formatLife } from "../../sim/base/durations.ts";
import { formatFloor, formatWorking } from "../../sim/base/figures.ts";
import { formatNumber } from "../../sim/base/units.ts";
import { counted } from "../../sim/base/words.ts";
import { countSamples } from "../../sim/design/price/quote.ts";
import { shortened } from "../../sim/display/labels.ts";
import { conditionOf, describeNarrowing } from "../../sim/display/status.ts";
import { DER_THRESHOLD } from "../../sim/link/status.ts";
import type { SimulationResult } from "../../sim/network/result.ts";
import { nodeCount } from "../../sim/plan/scatter.ts";
import { caveatsOf } from "./caveats.ts";
import { sentences, strong, type Text, type Verdict } from "./content.ts";
import { countOf, isAtRisk, type Findings } from "./findings.ts";
import type { Tone } from "./theme.ts";
import { decibels, isOrAre, share } from "./wording.ts";

const MAX_FAULT_LETTERS = 400;

/** Page one's answer to "will it work?". It looks good only when nothing grave stands against it. */
export function verdictOf(findings: Findings, { priced = true } = {}): Verdict {
  const { plan, result, quote } = findings;
  const caveats = caveatsOf(findings);
  const hardware = [
    { value: formatNumber(plan.gateways.length), label: plan.gateways.length === 1 ? "Gateway" : "Gateways" },
    {
      value: quote.money.formatShort(quote.price.total),
      label: countSamples(quote.price) > 0 ? "Cost, with sample prices" : "Estimated cost",
    },
  ].slice(0, priced ? 2 : 1);
  if (!result) {
    const figures = [{ value: formatNumber(nodeCount(plan)), label: "Nodes" }, ...hardware];
    return { ...withoutResult(findings), figures, caveats };
  }

  const reliable = countOf(result, "reliable");
  const shortestYears = result.nodes.reduce((least, node) => Math.min(least, node.batteryYears), Infinity);
  const figures = [
    { value: `${formatNumber(reliable)} of ${formatNumber(result.nodes.length)}`, label: "Nodes reliable" },
    { value: `${formatFloor(100 * result.der, 1)}%`, label: `Readings through (DER ${share(result.der)})` },
    { value: formatLife(shortestYears), label: "Shortest battery life" },
    ...hardware,
  ];
  const doubted =
    shortestYears < plan.settings.targetLifeYears ||
    caveats.some(({ grave }) => grave) ||
    findings.nodes.some(isAtRisk);
  const unfit = plan.settings.linkModel === "lws" || reliable < result.nodes.length / 2;
  const tone: Tone = unfit ? "bad" : doubted ? "mixed" : "good";
  return { tone, headline: headline(findings, result), summary: summary(findings, result), figures, caveats };
}

function withoutResult({ plan, problems }: Findings): Pick<Verdict, "tone" | "headline" | "summary"> {
  if (plan.gateways.length === 0)
    return {
      tone: "bad",
      headline: "This plan has no gateway, so no reading can get through.",
      summary: "Nothing has been predicted. Place a gateway, and make the report again.",
    };
  const fault = problems.find(({ severity, code }) => severity === "error" && code !== "noNode");
  if (fault)
    return {
      tone: "bad",
      headline: "This plan cannot be simulated as it stands.",
      summary: shortened(fault.message, MAX_FAULT_LETTERS),
    };
  return {
    tone: "mixed",
    headline: "This plan has no nodes yet.",
    summary: `The map shows where one is predicted to work in ${conditionOf(plan)}.`,
  };
}

function headline({ plan, site, wetResult, nodes }: Findings, result: SimulationResult): string {
  if (plan.settings.linkModel === "lws")
    return "Do not bury nodes on this report: its link model is far too optimistic.";
  const total = result.nodes.length;
  const reliable = countOf(result, "reliable");
  const some = reliable === total ? "All" : reliable === 0 ? "None of the" : `${formatNumber(reliable)} of`;
  const subject =
    total === 1
      ? `The node is predicted ${reliable === 0 ? "not " : ""}to be`
      : `${some} ${counted(total, "node")} ${isOrAre(reliable || 1)} predicted to be`;
  const wetCount = wetResult ? countOf(wetResult, "reliable") : reliable;
  const wet =
    wetCount < reliable
      ? `, but ${wetCount > 0 ? `only ${formatNumber(wetCount)}` : "none"} in wet soil`
      : "";
  const level = site.terrain.length === 0 && reliable > 0 ? ", if the ground is level" : "";
  const refuted = nodes.filter((found) => found.doubt && found.result!.status === "reliable").length;
  const found =
    refuted > 0
      ? ` What was measured on site speaks against ${total === 1 ? "it" : `${formatNumber(refuted)} of them`}.`
      : "";
  return `${subject} reliable in ${conditionOf(plan)}${wet}${level}.${found}`;
}

function summary({ plan }: Findings, result: SimulationResult): Text {
  const { requiredMarginDb, targetLifeYears } = plan.settings;
  const [marginal, failing] = [countOf(result, "marginal"), countOf(result, "failing")];
  const flat = result.nodes.filter(({ batteryYears }) => batteryYears < targetLifeYears).length;
  const rest = sentences(
    result.working.low < result.working.high && describeNarrowing(plan, result.nodes),
    `A reliable node gets at least ${100 * DER_THRESHOLD}% of its readings through, with ${decibels(requiredMarginDb)} of signal to spare.`,
    marginal > 0 && `${counted(marginal, "node")} ${isOrAre(marginal)} marginal: working, but not safely.`,
    failing > 0 && `${counted(failing, "node")} ${isOrAre(failing)} failing.`,
    flat > 0 && `${counted(flat, "battery", "batteries")} will not last ${counted(targetLifeYears, "year")}.`,
    marginal + failing + flat > 0 && "“Nodes at risk” says what to do.",
  );
  return [strong(`Expect ${formatWorking(result.working, result.nodes.length)}. `), rest];
}
