import { useMemo } from "react";
import { formatLength } from "../../../sim/base/units.ts";
import type { Feature, StageFacts } from "../../feature.ts";
import { MapAttribution, MapLegend, MapReadout, useCursor, useLeafletMap } from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { useUnits } from "../../ui/index.ts";
import { useAssets } from "../basemaps/state.ts";
import { Hillshade, TerrainLines } from "./layers.tsx";
import { ReliefTiles } from "./relief-tiles.ts";
import { useShowContours, useShowHillshade, useTerrainFacts } from "./state.ts";
import "./terrain.css";

function TerrainLayers() {
  const facts = useTerrainFacts();
  const assets = useAssets("terrain");
  const [hillshade, contours] = [useShowHillshade(), useShowContours()];
  const tiles = useMemo(() => new ReliefTiles(assets.map(({ bounds }) => bounds)), [assets]);
  if (!facts) return null;
  const lat = assets.find(({ id }) => id === facts[0].id)!.bounds.north;
  return (
    <>
      {hillshade && <Hillshade tiles={tiles} />}
      <TerrainLines tiles={tiles} finest={contours ? facts[0] : null} lat={lat} />
      <GapLegend />
      <GroundReadout tiles={tiles} />
      {[...new Set(assets.map(({ attribution }) => attribution))].map(
        (text) => text && <MapAttribution key={text} text={text} />,
      )}
    </>
  );
}

function GapLegend() {
  const { fields } = usePlan();
  const uncovered = useResults(({ evaluation }) =>
    evaluation?.problems.some(({ code }) => code === "terrainGaps" || code === "terrainMisses"),
  );
  if (!uncovered || fields.length === 0) return null;
  return (
    <MapLegend title="Terrain">
      <div className="row">
        <span className="terrain-gap-key" /> No heights here
      </div>
    </MapLegend>
  );
}

function GroundReadout({ tiles }: { tiles: ReliefTiles }) {
  const [cursor, map, units] = [useCursor(), useLeafletMap(), useUnits()];
  const elevationM = cursor ? tiles.elevationM(cursor, Math.round(map.getZoom())) : NaN;
  if (Number.isNaN(elevationM)) return null;
  return <MapReadout label="Ground">{formatLength(elevationM, "height", units)}</MapReadout>;
}

const terrainFromPoints: StageFacts = {
  stage: "site",
  list: ({ project, units }) =>
    project.assets.flatMap((asset) =>
      asset.kind === "terrain" && asset.grid.noiseM !== undefined
        ? {
            text: `Ground between logged points, good to about ${formatLength(asset.grid.noiseM, "depth", units)}`,
            assumed: true,
          }
        : [],
    ),
};

export default { map: TerrainLayers, facts: [terrainFromPoints] } satisfies Feature;
