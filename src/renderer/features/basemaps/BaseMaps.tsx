import { useCallback, useEffect, useMemo, useState } from "react";
import { useCanvas, type Surface } from "../../map/canvas/use-canvas.ts";
import { MapAttribution, PANES } from "../../map/map-feature.ts";
import { attempt } from "../../ui/index.ts";
import { useDark } from "./dark.ts";
import { onlineLayer, storedLayer } from "./map-layers.ts";
import { drawTiles, usePaintedTiles } from "./painted-tiles.ts";
import { loadOnline, useAssets, useHiddenMaps, useOnline, useOnlineChoice } from "./state.ts";
import "./basemaps.css";

/** The online map lies lowest, and the stored maps over it, the most detailed on top. */
export function BaseMaps() {
  const [assets, hidden, dark, choice] = [
    useAssets("basemap"),
    useHiddenMaps(),
    useDark(),
    useOnlineChoice(),
  ];
  const stored = useMemo(
    () => assets.filter(({ id }) => !hidden.includes(id)).sort((a, b) => a.maxZoom - b.maxZoom),
    [assets, hidden],
  );
  const online = useOnline(({ settings, sources }) =>
    settings?.enabled ? sources.find(({ id }) => id === choice) : undefined,
  );
  const reconnections = useReconnections();
  useEffect(() => void attempt(loadOnline), []);
  useEffect(() => useOnline.setState({ fault: null }), [online]);

  const layers = useMemo(
    () => [
      ...(online ? [onlineLayer(online, dark)] : []),
      ...stored.map((asset) => storedLayer(asset, dark)),
    ],
    // oxlint-disable-next-line react/exhaustive-deps -- tiles that failed are tried again when the signal is back
    [online, stored, dark, reconnections],
  );
  const painted = usePaintedTiles(layers);
  const paint = useCallback((surface: Surface) => drawTiles(surface, painted), [painted]);
  useCanvas(PANES.basemap, painted.length > 0 ? paint : null);

  const credits = new Set([online, ...stored].map((each) => each?.attribution));
  return [...credits].map((text) => text && <MapAttribution key={text} text={text} />);
}

/** Counts the times that the computer has come back online. */
function useReconnections(): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const add = () => setCount((last) => last + 1);
    addEventListener("online", add);
    return () => removeEventListener("online", add);
  }, []);
  return count;
}
