import { useCallback, useMemo } from "react";
import { formatLength, lengthUnit } from "../../../sim/base/units.ts";
import { contourIntervalM, type Relief } from "../../../sim/display/relief-picture.ts";
import { pixelSizeM, type Tile } from "../../../sim/geo/tiles.ts";
import { createLabeller } from "../../map/canvas/labels.ts";
import { useCanvas, type Surface } from "../../map/canvas/use-canvas.ts";
import { boxInView, toPixel } from "../../map/canvas/view.ts";
import { PANES } from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { useUnits } from "../../ui/index.ts";
import { useDark } from "../basemaps/dark.ts";
import { drawTiles, pixelOfTile, usePaintedTiles, type Pen } from "../basemaps/painted-tiles.ts";
import { paintContours, paintGaps, paintHillshade, type HeightMark } from "./paint.ts";
import type { ReliefTiles } from "./relief-tiles.ts";
import type { TerrainFacts } from "./state.ts";

/** A symbol with its name beside it, or a field's name, takes about this much room on each side. */
const NAME_ROOM_PX = 26;

type PaintRelief<Notes> = (pen: Pen, relief: Relief | null, tile: Tile) => Notes;

function useReliefLayer<Notes>(tiles: ReliefTiles, paint: PaintRelief<Notes>) {
  const layers = useMemo(() => {
    const load = async (tile: Tile) => {
      const relief = await tiles.get(tile);
      return (pen: Pen) => paint(pen, relief, tile);
    };
    return [{ id: "terrain", load }];
  }, [tiles, paint]);
  return usePaintedTiles(layers);
}

const shade: PaintRelief<void> = (pen, relief) => void (relief && paintHillshade(pen, relief));

export function Hillshade({ tiles }: { tiles: ReliefTiles }) {
  const painted = useReliefLayer(tiles, shade);
  useCanvas(
    PANES.hillshade,
    useCallback((surface: Surface) => drawTiles(surface, painted, true), [painted]),
  );
  return null;
}

interface LinesProps {
  tiles: ReliefTiles;
  /** The raster that sets the contours' interval, or null for no contours. */
  finest: TerrainFacts[number] | null;
  lat: number;
}

/** The contours, and hatching where a field has no terrain. */
export function TerrainLines({ tiles, finest, lat }: LinesProps) {
  const { fields, obstacles, nodes, gateways, sites } = usePlan();
  const [units, dark] = [useUnits(), useDark()];
  const paintTile = useCallback<PaintRelief<HeightMark[]>>(
    (pen, relief, tile) => {
      pen.save();
      paintGaps(pen, relief, tile, fields);
      pen.restore();
      if (!relief || !finest) return [];
      const unitM = lengthUnit("height", units).metres;
      const intervalM = contourIntervalM(finest.slope, pixelSizeM(lat, tile.zoom), finest.cellM, unitM);
      return paintContours(pen, relief, intervalM, dark);
    },
    [fields, finest, lat, units, dark],
  );
  const painted = useReliefLayer(tiles, paintTile);

  const paint = useCallback(
    (surface: Surface) => {
      drawTiles(surface, painted, true);
      const { view } = surface;
      const labels = createLabeller(surface);
      for (const item of [nodes, gateways, sites].flat()) {
        const { x, y } = toPixel(view, item);
        labels.reserve({ x: x + NAME_ROOM_PX / 2, y }, NAME_ROOM_PX);
      }
      for (const { boundary } of [...fields, ...obstacles]) {
        const box = boxInView(view, boundary);
        if (box)
          labels.reserve({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 }, NAME_ROOM_PX);
      }
      // A height beside its line would be read as the next line's, so it goes on the line or nowhere.
      const style = { sizePx: 10, colour: "var(--map-contour)", exact: true };
      for (const { tile, notes } of painted)
        for (const mark of notes)
          labels.write(formatLength(mark.heightM, "height", units), pixelOfTile(view, tile, mark), style);
    },
    [painted, fields, obstacles, nodes, gateways, sites, units],
  );
  useCanvas(PANES.contours, paint);
  return null;
}
