import { Cpu } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../../feature.ts";
import { openPanel } from "../../state/layout.ts";

const Component = lazy(async () => ({ default: (await import("./HardwarePanel.tsx")).HardwarePanel }));

export default {
  commands: [
    {
      id: "hardware",
      label: "My hardware",
      hint: "Your own devices, gateways, batteries and prices, for this project and the next",
      icon: Cpu,
      stage: "sensors",
      order: 80,
      run: () => openPanel({ id: "hardware", title: "My hardware", Component }),
    },
  ],
} satisfies Feature;
