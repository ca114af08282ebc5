import { z } from "zod";
import { fieldShares, fieldSharesQuery } from "../../../sim/coverage/field-shares.ts";
import { coverageGrid, MAP_CELLS, MAX_RADIUS_M } from "../../../sim/coverage/grid.ts";
import { LAYER_NAMES } from "../../../sim/coverage/layer-names.ts";
import { probeSchema, usualProbe } from "../../../sim/coverage/probe.ts";
import { linkDetail } from "../../../sim/link/link-detail.ts";
import { planChangesSchema } from "../../../sim/plan/schema/change.ts";
import { between, name, oneOf, wholeBetween } from "../../../sim/plan/schema/values.ts";
import { coverageOnThreads } from "../../jobs/coverage.ts";
import { job, route } from "../route.ts";

const degrees = between(-1000, 1000, "degrees");

export const routes = {
  /** One layer over the fields, or with `radiusM` around the gateways. `changes` are tried and not stored. */
  coverage: job(
    z.object({
      layer: oneOf(LAYER_NAMES).default("margin"),
      probe: probeSchema.optional(),
      radiusM: between(1, MAX_RADIUS_M, "m").nullish(),
      maxCells: wholeBetween(100, 1e6).default(MAP_CELLS),
      within: z.object({ west: degrees, south: degrees, east: degrees, north: degrees }).nullish(),
      draft: z.boolean().optional(),
      changes: planChangesSchema.optional(),
    }),
    ({ layer, probe, draft, changes, ...area }, context) => {
      const site = context.session.site(changes);
      const query = {
        grid: coverageGrid(site.plan, area),
        layer,
        probe: probe ?? usualProbe(site.plan),
        draft,
      };
      return coverageOnThreads(context.runner, site, query, context);
    },
  ),

  /** The share of each field in which the plan's new node would be reliable. */
  fieldCoverage: job(z.object({}), async (_, context) => {
    const site = context.session.site();
    const query = fieldSharesQuery(site.plan);
    return fieldShares(site.plan, query && (await coverageOnThreads(context.runner, site, query, context)));
  }),

  /** A node's link to a gateway, by default its best, term by term and with the ground between them. */
  linkDetail: route(
    z.object({ node: name, gateway: name.nullish(), changes: planChangesSchema.optional() }),
    ({ node, gateway, changes }, { session }) => linkDetail(session.site(changes), node, gateway),
  ),
};
