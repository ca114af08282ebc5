import { z } from "zod";
import { flag, name } from "../../../sim/plan/schema/values.ts";
import { compareOnThreads, differenceMapOnThreads } from "../../jobs/compare.ts";
import { job } from "../route.ts";

const pair = z.object({ first: name, second: name });

export const routes = {
  /** Two scenarios side by side. */
  compare: job(pair, ({ first, second }, context) => {
    const sides = [first, second].map((each) => ({ name: each, site: context.session.site([], each) }));
    const measurements = context.session.project.measurements.filter(({ node }) => node !== null);
    return compareOnThreads(context.runner, sides, measurements, context);
  }),

  /** The second scenario's margin less the first's, over the fields. */
  differenceMap: job(
    pair.extend({ ownProbes: flag.default(false) }),
    ({ first, second, ownProbes }, context) => {
      const sites = [first, second].map((each) => context.session.site([], each));
      return differenceMapOnThreads(context.runner, sites, ownProbes, context);
    },
  ),
};
