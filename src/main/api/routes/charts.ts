import { z } from "zod";
import { between, flag, name } from "../../../sim/plan/schema/values.ts";
import { lineChartSchema } from "../../../sim/studies/chart.ts";
import { safeFileName } from "../../base/files.ts";
import { job } from "../route.ts";

const sizePx = between(200, 8000, "px").optional();
const look = z.object({ widthPx: sizePx, heightPx: sizePx, dark: flag.optional() });

export const routes = {
  drawChart: job(z.object({ chart: lineChartSchema, look: look.optional() }), (input, context) =>
    context.runner.run("draw-chart", input, context),
  ),

  /** `name` is the file's, without its extension. */
  saveChart: job(z.object({ chart: lineChartSchema, name }), (input, context) =>
    context.transfers.deliver(`${safeFileName(input.name)}.svg`, async (fileName) => [
      { name: fileName, data: await context.runner.run("draw-chart", input, context) },
    ]),
  ),
};
