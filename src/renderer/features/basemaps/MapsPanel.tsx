import { Eye, EyeOff, Import, ScanSearch, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { formatLength } from "../../../sim/base/units.ts";
import { pixelSizeM } from "../../../sim/geo/tiles.ts";
import type { Asset, BasemapAsset } from "../../../sim/plan/project.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { setPreference } from "../../state/preferences.ts";
import { edit } from "../../state/project.ts";
import { attempt, Button, Checkbox, IconButton, Section, useUnits } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";
import { useShowContours, useShowHillshade, useTerrainFacts } from "../terrain/state.ts";
import { OfflineSection } from "./OfflineSection.tsx";
import { OnlineSection } from "./OnlineSection.tsx";
import { showMap, useAssets, useHiddenMaps } from "./state.ts";

export default function MapsPanel() {
  const maps = useAssets("basemap");
  return (
    <>
      <TerrainSection />
      <Section title="Offline maps">
        {maps.map((asset) => (
          <StoredMapRow key={asset.id} asset={asset} />
        ))}
        {maps.length === 0 && (
          <p className="muted">None yet. Import an MBTiles or PMTiles file, or an aerial photo as GeoTIFF.</p>
        )}
      </Section>
      <OnlineSection />
      <OfflineSection />
    </>
  );
}

function TerrainSection() {
  const [assets, facts, units] = [useAssets("terrain"), useTerrainFacts(), useUnits()];
  const [hillshade, contours] = [useShowHillshade(), useShowContours()];
  if (assets.length === 0)
    return (
      <Section title="Terrain">
        <p className="muted">
          None yet, so the ground is taken as level. Import an elevation raster, which many mapping agencies
          give away as a "DTM" or "DEM", or the heights in a yield log, a planter log or an RTK survey.
        </p>
        <Button icon={Import} onClick={() => openImport()}>
          Import terrain
        </Button>
      </Section>
    );
  return (
    <Section title="Terrain">
      {assets.map((asset) => {
        const cellM = facts?.find(({ id }) => id === asset.id)?.cellM ?? null;
        const { noiseM } = asset.grid;
        return (
          <AssetRow
            key={asset.id}
            asset={asset}
            detail={`Cells of ${formatLength(cellM, "height", units)}${noiseM === undefined ? "" : `, from points good to ${formatLength(noiseM, "depth", units)}`}`}
          />
        );
      })}
      {assets.length > 1 && (
        <p className="muted">Where they overlap, the one with the smallest cells counts.</p>
      )}
      <Checkbox label="Hillshade" checked={hillshade} onChange={(on) => setPreference("hillshade", on)} />
      <Checkbox label="Contours" checked={contours} onChange={(on) => setPreference("contours", on)} />
    </Section>
  );
}

function StoredMapRow({ asset }: { asset: BasemapAsset }) {
  const hidden = useHiddenMaps().includes(asset.id);
  const units = useUnits();
  const detailM = pixelSizeM((asset.bounds.south + asset.bounds.north) / 2, asset.maxZoom);
  const detail = formatLength(detailM, detailM < 100 ? "height" : "distance", units);
  return (
    <AssetRow asset={asset} detail={asset.tileType === "mvt" ? "Vector map" : `Pixels of ${detail}`}>
      <IconButton
        icon={hidden ? EyeOff : Eye}
        label={`${hidden ? "Show" : "Hide"} ${asset.name}`}
        onClick={() => attempt(() => showMap(asset.id, hidden))}
      />
    </AssetRow>
  );
}

function AssetRow({ asset, detail, children }: { asset: Asset; detail: string; children?: ReactNode }) {
  const { id, name, bounds, attribution } = asset;
  return (
    <div className="map-asset">
      <div className="map-asset-name">{name}</div>
      {children}
      <IconButton icon={ScanSearch} label={`Go to ${name}`} onClick={() => fitBounds(bounds)} />
      <IconButton
        icon={Trash2}
        label={`Remove ${name}`}
        onClick={() => attempt(() => edit(`Remove ${name}`, [{ kind: "removeAsset", id }]))}
      />
      <div className="map-asset-detail muted">{attribution ? `${detail} · ${attribution}` : detail}</div>
    </div>
  );
}
