import { VERSION } from "../base/package.ts";
import type { Report } from "./content.ts";
import type { ExportContext } from "./context.ts";
import { acceptanceReport } from "./documents/acceptance.ts";
import { installPack, technicalAppendix, wholeReport } from "./documents/engineering.ts";
import { letterheadOf, today } from "./documents/front.ts";
import { proposal } from "./documents/proposal.ts";
import type { Fonts } from "./fonts.ts";

const WRITERS = {
  proposal,
  install: installPack,
  technical: technicalAppendix,
  acceptance: acceptanceReport,
};

/** Writes what both the PDF and the HTML of a document say. */
export async function composeReport(context: ExportContext, fonts: Fonts): Promise<Report> {
  const write = context.document ? WRITERS[context.document] : wholeReport;
  return {
    ...(await write(context, fonts)),
    title: context.site.plan.name,
    letterhead: await letterheadOf(context),
    date: today(),
    maker: `Loamlink ${VERSION}`,
  };
}
