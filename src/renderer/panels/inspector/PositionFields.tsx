import { InputError } from "../../../sim/base/errors.ts";
import { parseCoordinate, splitLatLon } from "../../../sim/geo/coordinates.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { TextField } from "../../ui/index.ts";
import type { Form } from "./form.ts";

const LABELS = { lat: "Latitude", lon: "Longitude" };

/** Either field takes degrees, minutes and seconds, or a pasted pair. Many items have no one position. */
export function PositionFields({ form }: { form: Pick<Form<LatLon>, "items" | "set"> }) {
  if (form.items.length !== 1) return null;

  function commit(axis: keyof LatLon, text: string) {
    const one = parseCoordinate(text);
    if (one?.axis && one.axis !== axis) throw new InputError(`That is a ${LABELS[one.axis].toLowerCase()}.`);
    const position = one ? { [axis]: one.degrees } : splitLatLon(text);
    if (!position) throw new InputError("Enter degrees, such as 46.7811 or 46°46'52\"N.");
    return form.set("Position", position);
  }

  return (["lat", "lon"] as const).map((axis) => (
    <TextField
      key={axis}
      label={LABELS[axis]}
      numeric
      unit="°"
      value={String(Number(form.items[0][axis].toFixed(7)))}
      onCommit={(text) => commit(axis, text)}
    />
  ));
}
