import { ChartLine } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../../feature.ts";
import { closeView, openView, useLayout } from "../../state/layout.ts";

const Component = lazy(async () => ({ default: (await import("./StudiesView.tsx")).StudiesView }));

export default {
  commands: [
    {
      id: "studies",
      label: "Studies",
      hint: "Chart what depth, water, node count or any other setting does to the network",
      icon: ChartLine,
      place: "menu",
      order: 30,
      run: () =>
        useLayout.getState().view?.id === "studies"
          ? closeView()
          : openView({ id: "studies", title: "Studies", Component }),
    },
  ],
} satisfies Feature;
