import { z } from "zod";
import { INSTALLER } from "../../../sim/plan/installer.ts";
import { oneOf } from "../../../sim/plan/schema/values.ts";
import { safeFileName } from "../../base/files.ts";
import { exportExtensions, loadExporter } from "../../export/formats.ts";
import { readUserValue } from "../../project/user-values.ts";
import { DOCUMENTS, PAPER_SIZES } from "../../report/context.ts";
import { job, route, type RouteContext } from "../route.ts";

const layout = z.object({
  units: oneOf(["metric", "us"]).default("metric"),
  paper: oneOf(PAPER_SIZES).default("A4"),
  document: oneOf(DOCUMENTS).optional(),
  health: z.object({ from: z.string().optional(), to: z.string().optional() }).optional(),
});

function runExport(
  input: z.output<typeof layout> & { extension: string },
  fileName: string,
  context: RouteContext,
) {
  const { session, runner, host } = context;
  const source = { site: session.site(), project: session.project, projectPath: session.file.path };
  const installer = input.document && readUserValue(INSTALLER, host.configDir);
  return runner.run("export", { ...source, ...input, installer, fileName }, context);
}

export const routes = {
  exportFormats: route(z.object({}), async () => {
    const formats = exportExtensions().map(async (extension) => {
      const { label, description, order } = await loadExporter(extension);
      return { extension, label, description, order };
    });
    return (await Promise.all(formats)).sort((a, b) => a.order - b.order);
  }),

  export: job(layout.extend({ extension: oneOf(exportExtensions()) }), async (input, context) => {
    const { session, transfers } = context;
    let warnings: string[] = [];
    const stem = [safeFileName(session.site().plan.name), input.document].filter(Boolean).join(" - ");
    const delivery = await transfers.deliver(`${stem}.${input.extension}`, async (fileName) => {
      const output = await runExport(input, fileName, context);
      warnings = output.warnings;
      return output.files;
    });
    return { delivery, warnings };
  }),

  /** A document as a web page, for the window to show. */
  previewDocument: job(layout, async (input, context) => {
    const { files } = await runExport({ ...input, extension: "html" }, "preview.html", context);
    return files[0].data as string;
  }),
};
