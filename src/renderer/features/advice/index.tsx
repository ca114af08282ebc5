import type { Feature } from "../../feature.ts";
import { CuresSection, DepthSection } from "./AdviceSection.tsx";

export default {
  inspector: [
    { id: "cures", kind: "nodes", order: 12, Component: CuresSection },
    { id: "depthLimit", kind: "nodes", order: 21, Component: DepthSection },
  ],
} satisfies Feature;
