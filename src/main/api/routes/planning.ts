import { z } from "zod";
import { plannedUplinks } from "../../../sim/checks/setup.ts";
import { placementOptionsSchema } from "../../../sim/design/placement/options.ts";
import { name, oneOf } from "../../../sim/plan/schema/values.ts";
import { designOptions, optimize } from "../../jobs/optimize.ts";
import { job } from "../route.ts";

/** In a larger simulation, confirming each piece of advice would keep the inspector waiting. */
const MAX_CONFIRMED_UPLINKS = 200_000;

export const routes = {
  optimize: job(placementOptionsSchema, (options, { runner, session, ...run }) =>
    optimize(runner, session.site(), options, { ...run, measurements: session.project.measurements }),
  ),

  design: job(placementOptionsSchema, (options, { runner, session, ...run }) =>
    designOptions(runner, session.site(), options, { ...run, measurements: session.project.measurements }),
  ),

  advise: job(
    z.object({ node: name, units: oneOf(["metric", "us"]).default("metric") }),
    async ({ node, units }, context) => {
      const site = context.session.site();
      const request = {
        site,
        names: [node],
        units,
        measurements: context.session.project.measurements,
        confirm: plannedUplinks(site.plan) <= MAX_CONFIRMED_UPLINKS,
      };
      const [advice] = await context.runner.run("advise", request, context);
      return advice;
    },
  ),

  depthLimit: job(z.object({ node: name }), ({ node }, context) =>
    context.runner.run("depth-limit", { site: context.session.site(), node }, context),
  ),
};
