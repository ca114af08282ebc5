import { lazy } from "react";
import { openView } from "../../state/layout.ts";

const Component = lazy(() => import("./CompareView.tsx"));

export const openCompare = () => openView({ id: "compare", title: "Compare scenarios", Component });
