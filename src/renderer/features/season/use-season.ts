import type { routes } from "../../../main/api/routes/season.ts";
import type { SeasonTable } from "../../../sim/season/tables.ts";
import { client, receive } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { toast, withProgress } from "../../ui/index.ts";

const api = client<typeof routes>();

/** The current scenario's season. The backend keeps it until the plan changes, so asking again is quick. */
export const useSeason = () => useComputed((options) => api.season({}, options));

export async function saveSeason(by: SeasonTable): Promise<void> {
  const delivery = await withProgress("Saving the season", (options) => api.saveSeason({ by }, options));
  if (delivery) toast(receive(delivery));
}
