import { z } from "zod";
import { job } from "../route.ts";

const options = z.object({
  from: z.string().optional(),
  to: z.string().optional(),
  minDelivery: z.number().min(0).max(1).optional(),
  silentAfterH: z.number().positive().optional(),
});

export const routes = {
  /** The current scenario, judged by the project's logs. Null if it has none. */
  health: job(options, (input, context) => {
    const { session, runner } = context;
    const { measurements } = session.project;
    return runner.run("health", { site: session.site(), measurements, options: input }, context);
  }),
};
