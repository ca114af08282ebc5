import { formatNumber } from "../../../sim/base/units.ts";
import { sumOf } from "../../../sim/base/statistics.ts";
import { counted } from "../../../sim/base/words.ts";
import { summariseVerdicts } from "../../../sim/display/health.ts";
import { assessHealth } from "../../../sim/survey/health/health.ts";
import { countFaulty, countWarned, lacksMoisture, outcomeOf } from "../../../sim/survey/health/outcome.ts";
import type { Health } from "../../../sim/survey/health/result.ts";
import { addExampleLogs } from "../../project/example-logs.ts";
import { sentences, type Body, type Verdict } from "../content.ts";
import type { ExportContext } from "../context.ts";
import { findingsFrom, stage } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { verdictLooks } from "../map/node-looks.ts";
import {
  asBuiltSection,
  criteriaSection,
  describePeriod,
  faultsSection,
  outagesSection,
  verdictsSection,
} from "../sections/health.ts";
import { listedNodes } from "../sections/nodes.ts";
import { clientParticulars, signingParties, subtitleOf, today } from "./front.ts";
import { picturesOf } from "./pictures.ts";

/** The outcome as page one gives it, and as the client signs it. */
function describeOutcome(health: Health): { headline: string; agreement: string } {
  const [outcome, warned] = [outcomeOf(health), countWarned(health)];
  if (outcome === "failed") {
    const faulty = `${counted(countFaulty(health), "node has", "nodes have")} to be put right`;
    return {
      headline: `Not passed: ${faulty}.`,
      agreement: `The network has not passed: ${faulty}. Signing records that, and does not accept the network.`,
    };
  }
  if (outcome === "unproven")
    return {
      headline: "Not proven: these logs cannot show every fault.",
      agreement: "These logs cannot show every fault. Signing records that, and does not accept the network.",
    };
  if (warned === 0) return { headline: "Passed.", agreement: "The client accepts the network." };
  const warnings = `a warning for ${counted(warned, "node")}`;
  return {
    headline: `Passed, with ${warnings}.`,
    agreement: `The client accepts the network, and has read that there is ${warnings}.`,
  };
}

function healthVerdict(health: Health): Verdict {
  const { nodes, gateways, notes, simulated } = health;
  const passed = nodes.filter(({ verdict }) => verdict === "pass");
  const warned = countWarned(health);
  const outages = sumOf(gateways, (gateway) => gateway.outages.length);
  const untold = gateways.filter(({ canTellOutages }) => !canTellOutages).length;
  const absent = gateways.filter(({ devices }) => devices === 0).length;
  const counters = nodes.some(({ missed }) => missed !== null);
  const caveats = [
    simulated && {
      grave: true,
      lead: "Simulated logs.",
      text: "They were made up to show this report, and prove nothing about a real network.",
    },
    warned > 0 && {
      grave: true,
      lead: `${counted(warned, "node passes", "nodes pass")} with a warning.`,
      text: "See “What to put right, or to watch”.",
    },
    passed.some(lacksMoisture) && {
      grave: true,
      lead: "The soil’s moisture is not known.",
      text: "A node that passes here may not when the soil is wetter.",
    },
    outages > 0 && {
      grave: true,
      lead: `${counted(outages, "gateway outage")}.`,
      text: "Frames lost in an outage are not held against the nodes.",
    },
    absent > 0 && {
      grave: true,
      lead: `${counted(absent, "gateway is", "gateways are")} not in the logs.`,
      text: "See “Gateways and outages”.",
    },
    notes.length > 0 && { grave: false, lead: "The logs have limits.", text: "See “Period and criteria”." },
  ].filter((caveat) => caveat !== false);
  const clean = outcomeOf(health) === "passed" && !caveats.some(({ grave }) => grave);
  return {
    tone: passed.length <= nodes.length / 2 ? "bad" : clean ? "good" : "mixed",
    headline: describeOutcome(health).headline,
    summary: `${summariseVerdicts(health)}. Judged from the network server’s logs. Period: ${describePeriod(health)}.`,
    figures: [
      { value: `${formatNumber(passed.length)} of ${formatNumber(nodes.length)}`, label: "Nodes pass" },
      { value: formatNumber(sumOf(nodes, ({ received }) => received)), label: "Frames received" },
      {
        value: formatNumber(counters ? sumOf(nodes, ({ missed }) => missed ?? 0) : null),
        label: "Frames missed, by the counters",
      },
      { value: outages === 0 && untold > 0 ? "Not known" : formatNumber(outages), label: "Gateway outages" },
    ],
    caveats,
  };
}

/** It rests on the logs alone, so the plan is not simulated. */
export async function acceptanceReport(context: ExportContext, fonts: Fonts): Promise<Body> {
  const { project, progress, warn } = context;
  const findings = findingsFrom(context, { result: null, wetResult: null, problems: [] });
  const options = { ...context.health, measurements: project.measurements };
  const health = assessHealth(
    await addExampleLogs(context.site),
    options,
    stage(progress, 0, 0.6, "Reading the logs"),
  );
  const faulty = new Set(health.nodes.filter(({ verdict }) => verdict !== "pass").map(({ name }) => name));
  const listed = listedNodes(findings, warn, ({ node }) => faulty.has(node.name));
  const names = new Set(listed.map(({ node }) => node.name));
  const nodes = health.nodes.filter(({ name }) => names.has(name));
  const { map, drawSheets } = picturesOf(findings, fonts, context, {
    coverage: null,
    looks: verdictLooks(health),
  });
  const text = sentences(
    `The client and the installer agree that this report shows the network in the period above: ${summariseVerdicts(health)}.`,
    describeOutcome(health).agreement,
  );
  return {
    name: "Acceptance report",
    subtitle: subtitleOf(findings, today()),
    particulars: clientParticulars(findings.plan),
    verdict: healthVerdict(health),
    stamp: health.simulated ? "SIMULATED LOGS: an example, and no record of a real network" : undefined,
    map,
    sections: [
      criteriaSection(health),
      outagesSection(health),
      ...faultsSection(nodes),
      verdictsSection(nodes),
      {
        title: outcomeOf(health) === "passed" ? "Acceptance" : "Record of the check",
        blocks: [{ kind: "signatures", text, parties: signingParties(context) }],
      },
      asBuiltSection(findings, listed, await drawSheets(listed)),
    ],
  };
}
