import { BookOpenText, ClipboardCheck, ClipboardList, Coins, Contact, FileSignature } from "lucide-react";
import { formatDate } from "../../../sim/base/dates.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { shownOptions } from "../../../sim/design/price/options.ts";
import { countSamples, linesOf, quoteFor } from "../../../sim/design/price/quote.ts";
import { countWarned, outcomeOf } from "../../../sim/survey/health/outcome.ts";
import type { CommandContext, Feature, StageFact } from "../../feature.ts";
import { DOCUMENT_LABELS, openDocument } from "./open-document.ts";

const quoteOf = ({ plan, evaluation }: CommandContext) => quoteFor(plan, evaluation?.result?.nodes);

function samplesLeft(context: CommandContext): number {
  const { price, yearly } = quoteOf(context);
  return countSamples(price, yearly);
}

const whenEmpty = ({ plan }: CommandContext) =>
  plan.nodes.length + plan.scatter.length + plan.gateways.length === 0 ? "Place the nodes first." : null;

function listFacts(context: CommandContext): StageFact[] {
  const { plan, project } = context;
  const { client, validUntil } = plan.proposal;
  const { money, price, yearly, years, totalOverYears } = quoteOf(context);
  const samples = countSamples(price, yearly);
  const options = shownOptions(project, plan).map(({ name }) => name);
  return [
    client.name !== "" && { text: `For ${client.name}` },
    validUntil !== null && { text: `Valid until ${formatDate(validUntil)}` },
    linesOf(price).length > 0 && {
      text: `Price ${money.format(price.total)}`,
      assumed: countSamples(price) > 0,
    },
    linesOf(yearly).length > 0 && {
      text: `Total ${money.format(totalOverYears)} over ${counted(years, "year")}, with running costs`,
      assumed: samples > 0,
    },
    samples > 0 && { text: counted(samples, "made-up sample price"), assumed: true },
    options.length > 0 && { text: `Other options: ${listed(options)}` },
  ].filter((fact) => fact !== false);
}

function reasonToSign({ health }: CommandContext): string | false {
  if (!health?.value || health.stale || outcomeOf(health.value) !== "passed") return false;
  const warned = countWarned(health.value);
  return warned > 0
    ? `Every node passes, but ${counted(warned, "has", "have")} a warning. Read that before the client signs.`
    : "Every node passes. Put that on paper, for the client to sign.";
}

export default {
  commands: [
    {
      id: "prices",
      label: "Enter prices",
      hint: "Parts, labour, tax and yearly costs",
      icon: Coins,
      stage: "propose",
      order: 10,
      nextStep: (context) =>
        samplesLeft(context) > 0 && "Replace the sample prices. Until then, the proposal is a draft.",
      run: () => openDocument("proposal", "prices"),
    },
    {
      id: "client",
      label: "Client and terms",
      hint: "The client, a reference, a discount, lines of your own and the options",
      icon: Contact,
      stage: "propose",
      order: 20,
      nextStep: ({ plan }) => plan.proposal.client.name === "" && "Say who the proposal is for.",
      run: () => openDocument("proposal", "job"),
    },
    {
      id: "proposal",
      label: DOCUMENT_LABELS.proposal,
      hint: "What to expect and the price, for the client to sign",
      icon: FileSignature,
      stage: "propose",
      place: "export",
      order: 30,
      disabledReason: whenEmpty,
      nextStep: () => "Read the proposal through, and save it for the client.",
      run: () => openDocument("proposal"),
    },
    {
      id: "technicalAppendix",
      label: DOCUMENT_LABELS.technical,
      hint: "Each node's figures, the soils and the method",
      icon: BookOpenText,
      stage: "propose",
      order: 40,
      disabledReason: whenEmpty,
      run: () => openDocument("technical"),
    },
    {
      id: "installPack",
      label: DOCUMENT_LABELS.install,
      hint: "Gateways, stake-out sheets, a parts list and the checklist, on paper",
      icon: ClipboardList,
      stage: "install",
      order: 25,
      disabledReason: whenEmpty,
      run: () => openDocument("install"),
    },
    {
      id: "acceptanceReport",
      label: DOCUMENT_LABELS.acceptance,
      hint: "Each node's verdict from the logs, with lines to sign",
      icon: ClipboardCheck,
      stage: "check",
      order: 30,
      disabledReason: whenEmpty,
      nextStep: reasonToSign,
      run: () => openDocument("acceptance"),
    },
  ],
  facts: [{ stage: "propose", list: listFacts }],
} satisfies Feature;
