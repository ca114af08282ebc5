import { ChevronDown, Layers } from "lucide-react";
import { LAYER_NAMES } from "../../../sim/coverage/layer-names.ts";
import { LAYERS } from "../../../sim/display/coverage-layers.ts";
import { Button, Menu, MenuHeading, MenuItem, MenuSeparator } from "../../ui/index.ts";
import { chooseLayer, useLayer } from "./choices.ts";

export function LayerPicker() {
  const layer = useLayer();
  return (
    <Menu
      label="Coverage layer"
      trigger={(props) => (
        <Button {...props} icon={Layers} className="coverage-picker" tip="What the map's colours show">
          <span className="visually-hidden">Coverage layer: </span>
          <span className="truncate">{layer ? LAYERS[layer].label : "No coverage"}</span>
          <ChevronDown aria-hidden />
        </Button>
      )}
    >
      <MenuHeading>Colour the map by</MenuHeading>
      {LAYER_NAMES.map((name) => (
        <MenuItem
          key={name}
          checked={name === layer}
          hint={LAYERS[name].hint}
          onSelect={() => chooseLayer(name)}
        >
          {LAYERS[name].label}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem checked={layer === null} onSelect={() => chooseLayer(null)}>
        No coverage
      </MenuItem>
    </Menu>
  );
}
