import { useMemo } from "react";
import { create } from "zustand";
import type { routes } from "../../../main/api/routes/basemaps.ts";
import type { OnlineSettings, SourceId, TileSource } from "../../../main/basemaps/online/sources.ts";
import type { Asset } from "../../../sim/plan/project.ts";
import { client } from "../../state/api.ts";
import { getPreference, setPreference, usePreference } from "../../state/preferences.ts";
import { useProject } from "../../state/project.ts";

export const api = client<typeof routes>();

interface Online {
  /** As the backend has them, so that no tile is asked for before it knows of the consent. */
  settings: OnlineSettings | null;
  sources: TileSource[];
  /** Why the shown online map has no tiles just now. */
  fault: string | null;
}

export const useOnline = create<Online>(() => ({ settings: null, sources: [], fault: null }));

export async function loadOnline(): Promise<void> {
  useOnline.setState({ ...(await api.onlineMaps({})), fault: null });
}

let saving: Promise<unknown> = Promise.resolve();

export function changeOnline(change: Partial<OnlineSettings>): Promise<void> {
  const saved = saving.then(async () => {
    await setPreference("onlineMaps", { ...useOnline.getState().settings, ...change });
    await loadOnline();
  });
  saving = saved.catch(() => {});
  return saved;
}

export const useOnlineChoice = () => usePreference<SourceId | "none">("onlineMap", "street");
export const chooseOnlineMap = (id: SourceId | "none") => setPreference("onlineMap", id);

const NONE: never[] = [];
const MAX_REMEMBERED = 200;

/** Hiding a map is a matter of view, so it is the user's preference and not an edit. */
export const useHiddenMaps = () => usePreference<string[]>("hiddenMaps", NONE);

export function showMap(id: string, shown: boolean): Promise<void> {
  const others = getPreference<string[]>("hiddenMaps", NONE).filter((other) => other !== id);
  return setPreference("hiddenMaps", shown ? others : [...others, id].slice(-MAX_REMEMBERED));
}

export function useAssets<Kind extends Asset["kind"]>(kind: Kind): Extract<Asset, { kind: Kind }>[] {
  const assets = useProject((state) => state.open?.project.assets ?? NONE);
  return useMemo(
    () => assets.filter((asset): asset is Extract<Asset, { kind: Kind }> => asset.kind === kind),
    [assets, kind],
  );
}
