import { LayoutGrid } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../../feature.ts";
import { openPanel } from "../../state/layout.ts";
import { clearSelection } from "../../state/selection.ts";
import { Preview } from "./Preview.tsx";

const Component = lazy(async () => ({ default: (await import("./LayoutPanel.tsx")).LayoutPanel }));

export default {
  commands: [
    {
      id: "layOut",
      label: "Lay out sensors",
      hint: "So many for each soil or each field, or a grid",
      icon: LayoutGrid,
      stage: "sensors",
      order: 10,
      nextStep: ({ plan }) =>
        plan.fields.length > 0 &&
        plan.nodes.length === 0 &&
        "Let Loamlink choose a typical spot in each soil of each field.",
      disabledReason: ({ plan }) => (plan.fields.length === 0 ? "Add a field first." : null),
      run() {
        clearSelection();
        openPanel({ id: "layout", title: "Lay out sensors", Component });
      },
    },
  ],
  map: Preview,
} satisfies Feature;
