import { z } from "zod";
import { job, type RouteContext } from "../route.ts";

const siteAndMeasurements = ({ session }: RouteContext) => ({
  site: session.site(),
  measurements: session.project.measurements,
});

export const routes = {
  /** Each measurement beside the current scenario's prediction for it. */
  compareMeasurements: job(z.object({}), (_, context) =>
    context.runner.run("compare-measurements", siteAndMeasurements(context), context),
  ),

  /** The fit alone. `calibrationChanges` turns it into an edit. */
  calibrate: job(z.object({}), (_, context) =>
    context.runner.run("calibrate", siteAndMeasurements(context), context),
  ),
};
