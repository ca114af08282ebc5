import type { Site } from "../../sim/plan/site.ts";
import type { Season } from "../../sim/season/result.ts";
import { seasonFrom, seasonWork } from "../../sim/season/season.ts";
import { marchOnThreads } from "./march-links.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";

/** A season, with its water contents shared out among the runner's threads. */
export async function seasonOnThreads(
  runner: Runner,
  site: Site,
  { signal, progress }: RunOptions = {},
): Promise<Season> {
  const work = seasonWork(site.plan);
  const { waters, nodeSoils, followed } = work;
  await marchOnThreads(runner, site, { signal, progress });
  const count = Math.min(runner.threads, waters.length);
  const reports = partsProgress(count, (fraction) => progress?.(fraction, "Simulating the season"));
  const parts = await Promise.all(
    reports.map((report, part) => {
      const own = waters.filter((_water, index) => index % count === part);
      const input = { site, work: { waters: own, nodeSoils, followed } };
      return runner.run("season", input, { signal, progress: report });
    }),
  );
  const outcomes = waters.map((_, index) => parts[index % count][Math.floor(index / count)]);
  return seasonFrom(site.plan, work, outcomes);
}
