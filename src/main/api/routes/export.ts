import { z } from "zod";
import { oneOf } from "../../../sim/plan/schema/values.ts";
import { safeFileName } from "../../base/files.ts";
import { exportExtensions, loadExporter } from "../../export/formats.ts";
import { PAPER_SIZES } from "../../report/context.ts";
import { job, route } from "../route.ts";

export const routes = {
  exportFormats: route(z.object({}), async () => {
    const formats = exportExtensions().map(async (extension) => {
      const { label, description, order } = await loadExporter(extension);
      return { extension, label, description, order };
    });
    return (await Promise.all(formats)).sort((a, b) => a.order - b.order);
  }),

  export: job(
    z.object({
      extension: oneOf(exportExtensions()),
      units: oneOf(["metric", "us"]).default("metric"),
      paper: oneOf(PAPER_SIZES).default("A4"),
    }),
    async ({ extension, units, paper }, context) => {
      const { session, transfers, runner } = context;
      let warnings: string[] = [];
      const suggestedName = `${safeFileName(session.site().plan.name)}.${extension}`;
      const delivery = await transfers.deliver(suggestedName, async (fileName) => {
        const source = { site: session.site(), project: session.project, projectPath: session.file.path };
        const input = { ...source, extension, fileName, units, paper };
        const output = await runner.run("export", input, context);
        warnings = output.warnings;
        return output.files;
      });
      return { delivery, warnings };
    },
  ),
};
