import type { Progress } from "../../../sim/base/errors.ts";
import { formatChance, formatMargin } from "../../../sim/base/figures.ts";
import { counted } from "../../../sim/base/words.ts";
import { advise } from "../../../sim/design/advice/advise.ts";
import type { NodeAdvice } from "../../../sim/design/advice/types.ts";
import { effectInWords, gainInWords, limitInWords } from "../../../sim/design/advice/words.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import type { NodeResult } from "../../../sim/network/result.ts";
import {
  list,
  muted,
  paragraph,
  shareFor,
  strong,
  subheading,
  table,
  type Block,
  type Section,
  type Text,
} from "../content.ts";
import { inSoil, isAtRisk, stage, warningsOf, type Findings, type NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { isOrAre, problemInFull, share, statusItem } from "../wording.ts";

/** Each takes a search of depths, masts and positions. */
const MAX_ADVISED = 300;
/** With more than this, each gets one line and its best remedy alone. */
const MAX_IN_FULL = 50;
const MAX_CURES = 3;
const MANY = 10;

interface Risk {
  outcome: NodeResult;
  /** Judged in wet soil, though the plan is set to something drier. */
  wet: boolean;
}

export function risksSection(findings: Findings, listed: NodeFinding[], progress: Progress): Section {
  return {
    title: "Nodes at risk",
    blocks: [...nodeRisks(findings, listed, progress), ...planRisks(findings)],
  };
}

function nodeRisks(findings: Findings, listed: NodeFinding[], progress: Progress): Block[] {
  const { plan, result, wetResult, nodes } = findings;
  if (!result) return [paragraph("Without results, no node can be judged.")];
  const soil = wetResult ? `${plan.settings.moisture} or in wet soil` : conditionOf(plan);
  const atRisk = nodes.filter(isAtRisk);
  if (atRisk.length === 0) return [paragraph(`No node is predicted to be marginal or failing in ${soil}.`)];

  const risks = listed
    .filter((found) => found.planned && isAtRisk(found))
    .map(({ result: own, whenWet }): Risk => {
      const wet = whenWet !== null && whenWet.status !== "reliable";
      return { outcome: wet ? whenWet : own!, wet };
    })
    .sort(({ outcome: a }, { outcome: b }) => a.der - b.der || a.headroomDb! - b.headroomDb!);
  const advised = risks.slice(0, MAX_ADVISED);
  const advice = adviceFor(findings, advised, progress);
  const scattered = atRisk.filter(({ planned }) => !planned).length;
  const rest = atRisk.length - scattered - advised.length;
  const intro = [
    `${counted(atRisk.length, "node")} ${isOrAre(atRisk.length)} not reliable in ${soil}.`,
    atRisk.length - scattered >= Math.max(MANY, nodes.length / 4) &&
      "With so many, another gateway or a taller mast may cost less than a remedy for each.",
    advised.length > 0 &&
      (advised.length > MAX_IN_FULL
        ? "The worst come first, each with the remedy that takes the least work; loamlink advise lists the others."
        : "The worst come first. Each remedy stands alone, with the least work first; simulate the plan again after choosing."),
    rest > 0 &&
      `Remedies are given for the worst ${counted(MAX_ADVISED, "node")}, and the table of nodes marks the rest.`,
    scattered > 0 &&
      `Scattered nodes (${scattered} at risk) have no fixed place, and so no remedy of their own: add a gateway, raise a mast, or send less often.`,
  ];
  const rows = advised.map((risk) => ({ ...risk, advice: advice.get(risk.outcome.name)! }));
  return [paragraph(intro.filter(Boolean).join(" ")), ...(rows.length > 0 ? [riskTable(rows)] : [])];
}

function riskTable(rows: (Risk & { advice: NodeAdvice })[]): Block {
  const brief = rows.length > MAX_IN_FULL;
  const nameShare = shareFor(
    rows.map(({ outcome }) => outcome.name),
    11,
    22,
  );
  const statusShare = rows.some(({ wet }) => wet) ? 21 : brief ? 12 : 21;
  return table(rows, [
    { heading: "Node", share: nameShare, cell: ({ outcome }) => [strong(outcome.name)] },
    {
      heading: "Status",
      share: statusShare,
      cell({ outcome, wet }) {
        const { icon, text } = statusItem(outcome.status);
        const figures = `\nHeadroom ${formatMargin(outcome.headroomDb)} dB\nChance ${formatChance(outcome.chance)}\nDER ${share(outcome.der)}`;
        return { icon, text: [`${text}${wet ? " when wet" : ""}`, muted(brief ? "" : figures)] };
      },
    },
    {
      heading: brief ? "What to do" : "Why, and what to do",
      share: 100 - nameShare - statusShare,
      cell: ({ advice }) => (brief ? bestRemedy(advice) : remedies(advice)),
    },
  ]);
}

function adviceFor({ site, project, result, wetResult, units }: Findings, risks: Risk[], progress: Progress) {
  const advice = [false, true].flatMap((wet, at) => {
    const names = risks.filter((risk) => risk.wet === wet).map(({ outcome }) => outcome.name);
    if (names.length === 0) return [];
    const options = {
      names,
      units,
      measurements: project.measurements,
      progress: stage(progress, at / 2, (at + 1) / 2),
    };
    return advise(wet ? inSoil(site, "wet") : site, { ...options, result: (wet ? wetResult : result)! });
  });
  return new Map(advice.map((each) => [each.name, each]));
}

function bestRemedy(node: NodeAdvice): Text {
  const cure = node.advice.find(({ enough }) => enough);
  if (!cure) return limitInWords(node);
  return [strong(`${cure.label}. `), `${effectInWords(cure)} (${gainInWords(cure, node)}).`];
}

function remedies(node: NodeAdvice): Text {
  const cures = node.advice.filter(({ enough }) => enough);
  return [
    limitInWords(node),
    ...(cures.length > 0 ? cures : node.advice)
      .slice(0, MAX_CURES)
      .flatMap((piece) => [
        strong(`\n${piece.label}. `),
        `${effectInWords(piece)} (${gainInWords(piece, node)}). `,
        muted(piece.detail),
      ]),
  ];
}

function planRisks(findings: Findings): Block[] {
  const items = warningsOf(findings).map((problem) => ({
    icon: ICONS.warning,
    text: [...problemInFull(problem), ...problem.fixes.slice(0, 1).map(({ label }) => strong(` ${label}.`))],
  }));
  return items.length > 0 ? [subheading("Warnings about the plan"), list(items)] : [];
}
