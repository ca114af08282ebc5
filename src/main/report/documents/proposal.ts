import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { countSamples, linesOf, type Quote } from "../../../sim/design/price/quote.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { newNodeSetup } from "../../../sim/link/new-node.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { paragraph, sentences, type Body, type Section, type Verdict } from "../content.ts";
import type { ExportContext } from "../context.ts";
import { gatherFindings, stage, type Findings } from "../findings.ts";
import type { Fonts } from "../fonts.ts";
import { coverageOf } from "../map/coverage.ts";
import { describeNarrowingPlainly, expectSection, measuredSection } from "../sections/offer.ts";
import { optionsSection } from "../sections/options.ts";
import { priceBlocks } from "../sections/price.ts";
import { verdictOf } from "../verdict.ts";
import { longDate } from "../wording.ts";
import { clientParticulars, describeLand, signingParties, today } from "./front.ts";
import { picturesOf } from "./pictures.ts";

const dayOf = (date: string) => new Date(`${date}T00:00`);

function offerVerdict(findings: Findings): Verdict {
  const { plan, result, quote } = findings;
  const { tone, caveats } = verdictOf(findings);
  const { money, price, yearly, taxName, taxPct } = quote;
  const basis = (samples: number) =>
    samples > 0 ? ", with sample prices" : taxPct > 0 ? `, including ${taxName}` : "";
  const figures = [
    { value: formatNumber(nodeCount(plan)), label: nodeCount(plan) === 1 ? "Sensor" : "Sensors" },
    { value: formatNumber(plan.gateways.length), label: plan.gateways.length === 1 ? "Gateway" : "Gateways" },
    { value: money.format(price.total), label: `Price${basis(countSamples(price))}` },
    ...(linesOf(yearly).length > 0
      ? [{ value: money.format(yearly.total), label: `Each year${basis(countSamples(yearly))}` }]
      : []),
  ];
  if (!result) {
    const summary = "The plan is not complete, so it cannot be said how many sensors would work.";
    return { tone: "bad", headline: "There is no forecast yet.", summary, figures, caveats: [] };
  }
  const { expected, low, high } = result.working;
  const range = low < high ? ` (${formatNumber(low)} to ${formatNumber(high)})` : "";
  const grave = caveats.filter((caveat) => caveat.grave).length;
  return {
    tone,
    headline: `Expect about ${formatNumber(expected)} of ${counted(result.nodes.length, "sensor")} to work${range}.`,
    summary: sentences(
      `That is a forecast for ${conditionOf(plan)}.`,
      low < high && describeNarrowingPlainly(findings),
      grave > 0 && "“What to expect” gives reasons why it could be fewer.",
    ),
    figures,
    caveats: [],
  };
}

function agreementSection({ money, price }: Quote, context: ExportContext): Section {
  const { note, validUntil } = context.site.plan.proposal;
  const text = sentences(
    validUntil && `This offer is open until ${longDate(dayOf(validUntil))}.`,
    `By signing, the client accepts the proposal at a price of ${money.format(price.total)}, and has read what to expect.`,
  );
  const terms = [note, context.installer?.terms ?? ""].filter((each) => each.trim());
  return {
    title: "Agreement",
    blocks: [
      ...terms.map((each) => paragraph(each)),
      { kind: "signatures", text, parties: signingParties(context) },
    ],
  };
}

export function proposal(context: ExportContext, fonts: Fonts): Body {
  const { progress, warn } = context;
  const findings = gatherFindings(context);
  const { plan, quote, result } = findings;
  const { validUntil } = plan.proposal;
  const samples = countSamples(quote.price, quote.yearly);
  if (samples > 0)
    warn(
      `The proposal is marked as a draft: ${counted(samples, "price is still a sample", "prices are still samples")}.`,
    );
  if (validUntil && dayOf(validUntil) < today())
    warn(`The proposal's date of validity, ${validUntil}, has passed.`);
  // The map is shaded for one kind of node, which would mislead a client about the sensors of any other.
  const shaded = mountingOf(newNodeSetup(plan));
  const alike = findings.nodes.every(({ node }) => mountingOf(node) === shaded);
  const coverage = alike ? coverageOf(findings, stage(progress, 0.3, 0.45)) : null;
  return {
    name: "Proposal",
    subtitle: ["Wireless soil sensors", describeLand(findings)].filter(Boolean).join(" · "),
    particulars: [
      ...clientParticulars(plan),
      { label: "Date", text: longDate(today()) },
      ...(validUntil ? [{ label: "Valid until", text: longDate(dayOf(validUntil)) }] : []),
    ],
    verdict: offerVerdict(findings),
    stamp:
      samples > 0
        ? "DRAFT: includes sample prices, and is not a quotation"
        : result
          ? undefined
          : "DRAFT: the plan is not complete",
    roomy: true,
    map: picturesOf(findings, fonts, context, { coverage, plain: true }).map,
    sections: [
      measuredSection(findings),
      ...expectSection(findings),
      ...optionsSection(findings, stage(progress, 0.45, 0.8, "Simulating the options"), warn),
      { title: "Price", blocks: priceBlocks(findings) },
      agreementSection(quote, context),
    ],
  };
}
