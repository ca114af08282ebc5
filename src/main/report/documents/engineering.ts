// The documents for those who build the network: the install pack, the technical appendix, and both in one.
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { MOUNTING_LABELS, mountingOf, MOUNTINGS } from "../../../sim/plan/mounting.ts";
import { sentences, type Body, type Verdict } from "../content.ts";
import type { ExportContext } from "../context.ts";
import { gatherFindings, isAtRisk, stage, type Findings } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { coverageOf } from "../map/coverage.ts";
import { fieldsSection } from "../sections/fields.ts";
import { billSection, gatewaysSection, partsSection } from "../sections/hardware.ts";
import { installerSection } from "../sections/installer.ts";
import { methodSection } from "../sections/method.ts";
import { listedNodes, nodesSection } from "../sections/nodes.ts";
import { risksSection } from "../sections/risks.ts";
import { soilsSection } from "../sections/soils.ts";
import { surveyRecord } from "../sections/survey.ts";
import { verdictOf } from "../verdict.ts";
import { isOrAre } from "../wording.ts";
import { clientParticulars, subtitleOf, today } from "./front.ts";
import { picturesOf } from "./pictures.ts";

const frontOf = (name: string, findings: Findings) => ({
  name,
  subtitle: subtitleOf(findings, today()),
  particulars: clientParticulars(findings.plan),
});

function analyse(context: ExportContext, fonts: Fonts) {
  const { progress } = context;
  const findings = gatherFindings(context);
  const coverage = coverageOf(findings, stage(progress, 0.3, 0.45));
  const listed = listedNodes(findings, context.warn);
  const results = [
    nodesSection(findings, listed, stage(progress, 0.45, 0.5, "Trying each moisture")),
    risksSection(findings, listed, stage(progress, 0.5, 0.6)),
    ...fieldsSection(findings, coverage),
    soilsSection(findings),
  ];
  return { findings, listed, results, ...picturesOf(findings, fonts, context, { coverage }) };
}

export async function wholeReport(context: ExportContext, fonts: Fonts): Promise<Body> {
  const { findings, listed, results, map, drawSheets } = analyse(context, fonts);
  return {
    ...frontOf("Deployment report", findings),
    verdict: verdictOf(findings),
    map,
    sections: [
      gatewaysSection(findings),
      billSection(findings),
      ...results,
      installerSection(findings, listed, await drawSheets(listed)),
      methodSection(findings),
    ],
  };
}

export function technicalAppendix(context: ExportContext, fonts: Fonts): Body {
  const { findings, listed, results, map } = analyse(context, fonts);
  const record = surveyRecord(findings, listed);
  return {
    ...frontOf("Technical appendix", findings),
    verdict: verdictOf(findings, { priced: false }),
    map,
    sections: [
      gatewaysSection(findings),
      ...results,
      ...(record ? [{ title: "Survey record", blocks: [record] }] : []),
      methodSection(findings),
    ],
  };
}

/** What there is to do, and whether to start. The reasons are left to the technical appendix. */
function installVerdict(findings: Findings): Verdict {
  const { plan, result, nodes } = findings;
  const verdict = verdictOf(findings);
  const byMounting = Map.groupBy(plan.nodes, mountingOf);
  const figures = [
    { value: formatNumber(plan.gateways.length), label: plan.gateways.length === 1 ? "Gateway" : "Gateways" },
    ...MOUNTINGS.filter((mounting) => byMounting.has(mounting)).map((mounting) => ({
      value: formatNumber(byMounting.get(mounting)!.length),
      label: MOUNTING_LABELS[mounting],
    })),
  ];
  if (!result) return { ...verdict, figures, caveats: [] };
  const atRisk = nodes.filter((found) => isAtRisk(found) || found.doubt).length;
  const installed = plan.nodes.filter(({ survey }) => survey?.state === "installed").length;
  const doubts = verdict.caveats.filter(({ grave }) => grave).map(({ lead }) => lead);
  const summary = sentences(
    installed > 0 && `${counted(installed, "node")} ${isOrAre(installed)} already installed.`,
    atRisk > 0 &&
      `${counted(atRisk, "node")} ${isOrAre(atRisk)} at risk: ask the planner before digging there.`,
    ...doubts,
    (atRisk > 0 || doubts.length > 0) && "The technical appendix says more.",
    "Hear each node before leaving it.",
  );
  return { ...verdict, summary, figures, caveats: [] };
}

export async function installPack(context: ExportContext, fonts: Fonts): Promise<Body> {
  const findings = gatherFindings(context);
  const listed = listedNodes(findings, context.warn);
  const { map, drawSheets } = picturesOf(findings, fonts, context, { coverage: null });
  return {
    ...frontOf("Install pack", findings),
    verdict: installVerdict(findings),
    map,
    sections: [
      gatewaysSection(findings),
      partsSection(findings),
      installerSection(findings, listed, await drawSheets(listed)),
    ],
  };
}
