import { CircleDot, MapPin, RadioTower } from "lucide-react";
import { select } from "../../state/selection.ts";
import { addItems } from "../editing.ts";
import { pointAt, type PointList } from "../items.ts";
import { grabPoint } from "./select.ts";
import { chooseTool, type Tool } from "./tool.ts";

/** A click on an item of the same kind selects it, so that a double click does not stack two. */
function placeBehaviour(list: PointList, prefix: string, repeats: boolean): Pick<Tool, "click" | "grab"> {
  return {
    click({ plan, view, pixel, at }) {
      const hit = pointAt(plan, view, pixel, 6);
      if (hit?.list === list) select(list, [hit.name]);
      else void addItems(list, prefix, [at]);
      if (!repeats) chooseTool(null);
    },
    grab: repeats ? grabPoint : undefined,
  };
}

export const nodeTool: Tool = {
  label: "Node",
  icon: CircleDot,
  shortcut: "N",
  prompt: () => "Click wherever a node is to go.",
  ...placeBehaviour("nodes", "N", true),
};

export const gatewayTool: Tool = {
  label: "Gateway",
  icon: RadioTower,
  shortcut: "G",
  prompt: () => "Click where the gateway's mast is to stand.",
  ...placeBehaviour("gateways", "Gateway ", false),
};

export const siteTool: Tool = {
  label: "Marked gateway site",
  icon: MapPin,
  shortcut: "S",
  prompt: () => "Click a barn, pole or pivot that could carry a gateway.",
  ...placeBehaviour("sites", "Site ", false),
};
