import { layoutOptionsSchema } from "../../../sim/design/sensors/options.ts";
import { job } from "../route.ts";

export const routes = {
  layout: job(layoutOptionsSchema, (options, context) =>
    context.runner.run("layout", { site: context.session.site(), options }, context),
  ),
};
