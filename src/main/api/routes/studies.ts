import { z } from "zod";
import { name, oneOf, wholeBetween } from "../../../sim/plan/schema/values.ts";
import { FIGURE_NUMBERS } from "../../../sim/studies/paper-figures.ts";
import { safeFileName } from "../../base/files.ts";
import { job, route } from "../route.ts";

const number = oneOf(FIGURE_NUMBERS);
const figureFiles = z.object({ number, plan: z.string(), csv: z.string(), svg: z.string() });

const loadPaper = () => import("../../studies/paper.ts");

export const routes = {
  /** `runs` replaces the plan's own number of them. */
  sweep: job(
    z.object({
      variations: z.array(z.object({ key: name, values: z.array(z.unknown()) })),
      runs: wholeBetween(1, 100_000).optional(),
    }),
    async ({ variations, runs }, context) => {
      const { runSweep } = await import("../../studies/run-sweep.ts");
      const { sweepCsv } = await import("../../studies/sweep-csv.ts");
      const site = context.session.site(runs ? [{ kind: "settings", values: { runs } }] : []);
      const sweep = await runSweep(context.runner, site, variations, context);
      return { sweep, csv: await sweepCsv(sweep) };
    },
  ),

  paperClaims: job(z.object({}), async (_input, context) =>
    (await loadPaper()).runClaims(context.runner, context),
  ),

  /** One figure, from an uploaded plan or else from the paper's. */
  paperFigure: job(z.object({ number, uploadId: z.string().optional() }), async (input, context) => {
    const { paperPlan, paperPlanText, runFigures } = await loadPaper();
    const { readPlanUpload } = await import("../plan-upload.ts");
    const { plan, text } = input.uploadId
      ? await readPlanUpload(context.transfers, input.uploadId)
      : { plan: paperPlan(input.number), text: paperPlanText(input.number) };
    const [figure] = await runFigures(
      context.runner,
      new Map([[input.number, { plan, terrain: [] }]]),
      context,
    );
    return { ...figure, plan: text };
  }),

  /** Hands back text that a study gave the window, as a file. */
  saveStudyFile: route(
    z.object({ name, extension: oneOf(["csv", "svg", "json"]), text: z.string() }),
    (input, { transfers }) =>
      transfers.deliver(`${safeFileName(input.name)}.${input.extension}`, (fileName) => [
        { name: fileName, data: input.text },
      ]),
  ),

  /** The folder that the `paper` command writes, as a zip. Figures that the window lacks are the paper's. */
  savePaper: job(z.object({ figures: z.array(figureFiles) }), ({ figures }, context) =>
    context.transfers.deliver("LWS paper.zip", async (fileName) => {
      const { paperZip } = await import("../../studies/paper-zip.ts");
      return [{ name: fileName, data: await paperZip(context.runner, figures, context) }];
    }),
  ),
};
