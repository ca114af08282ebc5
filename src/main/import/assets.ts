import { InputError } from "../../sim/base/errors.ts";
import type { Asset } from "../../sim/plan/project.ts";
import type { Change } from "../../sim/plan/project-changes.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";
import type { Converted, ImportContext, Part } from "./importer.ts";

export const assetClaim = (kind: Asset["kind"]) => (part: Part) =>
  part.type !== "asset" ? 0 : part.staged.asset.kind === kind ? 2 : part.eitherKind ? 1 : 0;

/** Stores terrain or a base map, in place of one of the same name if the user wants to update. */
export function addAsset(staged: StagedAsset, context: ImportContext): Converted {
  const { asset } = staged;
  const { assets } = context.project;
  const index = assets.findIndex(({ kind, name }) => kind === asset.kind && name === asset.name);
  const changes: Change[] = [{ kind: "addAsset", asset }];
  if (index >= 0) {
    const repeated = JSON.stringify(assets[index].bounds) === JSON.stringify(asset.bounds);
    context.findings.existing++;
    context.findings.repeated ||= repeated;
    if (repeated && context.update === undefined)
      throw new InputError(
        `The project already has "${asset.name}". Replace it (--update), or add a copy (--keep-both).`,
      );
    if (context.update)
      changes.splice(0, 1, { kind: "removeAsset", id: assets[index].id }, { kind: "addAsset", asset, index });
  }
  const summary =
    asset.kind === "terrain"
      ? `terrain of ${asset.grid.width} × ${asset.grid.height} cells`
      : asset.kind === "basemap"
        ? `a base map, zoom ${asset.minZoom} to ${asset.maxZoom}`
        : "a log";
  return { summary, changes, staged: [staged] };
}
