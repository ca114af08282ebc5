import { z } from "zod";
import type { Plan } from "../../../sim/plan/plan.ts";
import { oneOf } from "../../../sim/plan/schema/values.ts";
import type { Season } from "../../../sim/season/result.ts";
import { SEASON_TABLES, seasonTable } from "../../../sim/season/tables.ts";
import { safeFileName } from "../../base/files.ts";
import { csvText } from "../../formats/csv-text.ts";
import { seasonOnThreads } from "../../jobs/season.ts";
import { job, type RouteContext } from "../route.ts";

/** The view, the inspector and the saved tables all ask for the same season. */
const known = new WeakMap<Plan, { terrainIds: string; season: Season }>();

async function currentSeason(context: RouteContext): Promise<Season> {
  const site = context.session.site();
  const terrainIds = site.terrain.map(({ id }) => id).join();
  const kept = known.get(site.plan);
  if (kept?.terrainIds === terrainIds) return kept.season;
  const season = await seasonOnThreads(context.runner, site, context);
  known.set(site.plan, { terrainIds, season });
  return season;
}

export const routes = {
  /** The current scenario on each day of its season. */
  season: job(z.object({}), (_input, context) => currentSeason(context)),

  saveSeason: job(z.object({ by: oneOf(SEASON_TABLES) }), ({ by }, context) =>
    context.transfers.deliver(
      `${safeFileName(context.session.site().plan.name)} season by ${by}.csv`,
      async (name) => [{ name, data: await csvText(seasonTable(await currentSeason(context), by)) }],
    ),
  ),
};
