import type { Feature } from "../../feature.ts";
import { BUILT_IN_SECTIONS } from "../inspector/sections.ts";
import { BUILT_IN_FACTS } from "../stages/facts.ts";
import { stageCommands } from "../stages/steps.ts";
import { BUILT_IN_COLUMNS } from "../table/columns.tsx";
import { BUILT_IN_COMMANDS } from "./commands.ts";
import { runCommand } from "./use-commands.ts";

const found = import.meta.glob<Feature>("../../features/*/index.tsx", { eager: true, import: "default" });

const openImport = (): Promise<void> => runCommand(PARTS.commands.find(({ id }) => id === "import")!);

const features: Feature[] = [
  {
    commands: [...BUILT_IN_COMMANDS, ...stageCommands(openImport)],
    facts: BUILT_IN_FACTS,
    inspector: BUILT_IN_SECTIONS,
    columns: BUILT_IN_COLUMNS,
  },
  ...Object.values(found),
];

function all<Part>(partsOf: (feature: Feature) => Part | Part[] | undefined): Part[] {
  return features.flatMap((feature) => partsOf(feature) ?? []);
}

function inOrder<Part extends { order?: number }>(parts: Part[], usual: number): Part[] {
  return parts.toSorted((a, b) => (a.order ?? usual) - (b.order ?? usual));
}

/** What the window itself and all the features contribute, by slot. */
export const PARTS = {
  topBar: inOrder(
    all((feature) => feature.topBar),
    50,
  ),
  commands: inOrder(
    all((feature) => feature.commands),
    50,
  ),
  facts: inOrder(
    all((feature) => feature.facts),
    50,
  ),
  summary: all((feature) => feature.summary),
  inspector: inOrder(
    all((feature) => feature.inspector),
    50,
  ),
  columns: inOrder(
    all((feature) => feature.columns),
    100,
  ),
  mounted: all((feature) => feature.mounted),
  alwaysMounted: all((feature) => feature.alwaysMounted),
  map: all((feature) => feature.map),
};
