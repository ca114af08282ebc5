import type L from "leaflet";
import { useEffect, useMemo, useState } from "react";
import type { TileSource } from "../../../main/basemaps/online/sources.ts";
import type { BasemapAsset } from "../../../sim/plan/project.ts";
import { MapAttribution, PANES, useLeafletLayer } from "../../map/map-feature.ts";
import { attempt } from "../../ui/index.ts";
import { useDark } from "./dark.ts";
import { pictureLayer } from "./picture-layer.ts";
import { loadOnline, useAssets, useHiddenMaps, useOnline, useOnlineChoice } from "./state.ts";

/** The online map lies lowest, and the stored maps over it, the most detailed on top. */
export function BaseMaps() {
  const hidden = useHiddenMaps();
  const stored = useAssets("basemap").filter(({ id }) => !hidden.includes(id));
  const choice = useOnlineChoice();
  const online = useOnline(
    ({ settings, sources }) => settings?.enabled && sources.find(({ id }) => id === choice),
  );
  useEffect(() => void attempt(loadOnline), []);
  const credits = new Set([
    online ? online.attribution : "",
    ...stored.map(({ attribution }) => attribution),
  ]);
  return (
    <>
      {online && <OnlineMap key={online.address} source={online} />}
      {stored.map((asset) =>
        asset.tileType === "mvt" ? (
          <VectorMap key={asset.id} asset={asset} />
        ) : (
          <PictureMap key={asset.id} asset={asset} />
        ),
      )}
      {[...credits].map((text) => text && <MapAttribution key={text} text={text} />)}
    </>
  );
}

function OnlineMap({ source: { id, maxZoom } }: { source: TileSource }) {
  const layer = useMemo(
    () =>
      pictureLayer(`/api/tiles/online/${id}`, {
        pane: PANES.basemap,
        zIndex: 0,
        maxNativeZoom: maxZoom,
        updateWhenIdle: true,
      })
        .on("tileerror", ({ error }) => useOnline.setState({ fault: error.message }))
        .on("loading remove", () => useOnline.setState({ fault: null })),
    [id, maxZoom],
  );
  useLeafletLayer(layer);
  useEffect(() => {
    const retry = () => layer.redraw();
    addEventListener("online", retry);
    return () => removeEventListener("online", retry);
  }, [layer]);
  return null;
}

const pathOf = (id: string) => `/api/tiles/stored/${encodeURIComponent(id)}`;
/** A map that is enlarged more than this many zoom levels is only a blur. */
const MAX_ENLARGEMENT = 8;

function PictureMap({ asset: { id, minZoom, maxZoom } }: { asset: BasemapAsset }) {
  const layer = useMemo(
    () =>
      pictureLayer(pathOf(id), {
        pane: PANES.basemap,
        zIndex: 1 + maxZoom,
        // Each level further out takes four times the tiles.
        minZoom: minZoom - 1,
        minNativeZoom: minZoom,
        maxNativeZoom: maxZoom,
        maxZoom: maxZoom + MAX_ENLARGEMENT,
      }),
    [id, minZoom, maxZoom],
  );
  useLeafletLayer(layer);
  return null;
}

function VectorMap({ asset: { id, maxZoom } }: { asset: BasemapAsset }) {
  const dark = useDark();
  const [layer, setLayer] = useState<L.GridLayer | null>(null);
  useEffect(() => {
    let current = true;
    void attempt(async () => {
      const { vectorLayer } = await import("./vector-layer.ts");
      if (current)
        setLayer(vectorLayer(pathOf(id), maxZoom, dark, { pane: PANES.basemap, zIndex: 1 + maxZoom }));
    });
    return () => void (current = false);
  }, [id, maxZoom, dark]);
  useLeafletLayer(layer);
  return null;
}
