import { lazy } from "react";
import { openView } from "../../state/layout.ts";

const Component = lazy(() => import("./TimelineView.tsx"));

export const openTimeline = () => openView({ id: "check", title: "Timeline", Component });
