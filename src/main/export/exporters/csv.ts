import { csvText } from "../../formats/csv-text.ts";
import type { Exporter } from "../exporter.ts";
import { exportLayers } from "../layers/layers.ts";

export const exporter: Exporter = {
  label: "CSV table",
  description: "One row a node, with its results, for scripts",
  order: 40,
  render(context) {
    const { columns, items } = exportLayers(context).nodes;
    const keys = columns.map(({ key }) => key);
    return csvText([keys, ...items.map(({ values }) => keys.map((key) => values[key]))]);
  },
};
