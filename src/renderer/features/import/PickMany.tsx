import { useState } from "react";
import type { Choice } from "../../../main/formats/choices.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { leafletBounds } from "../../map/map-feature.ts";
import { useMapState } from "../../map/map-state.ts";
import { Button } from "../../ui/index.ts";

const MAX_SHOWN = 200;

interface Props {
  label: string;
  options: NonNullable<Choice["options"]>;
  /** The picked values with commas between them. Undefined is all of them. */
  value: string | undefined;
  onChange(value: string): void;
}

/** A list with a tick box for each option, and a search that narrows it. */
export function PickMany({ label, options, value, onChange }: Props) {
  const [search, setSearch] = useState("");
  const picked = new Set(value?.split(",").filter(Boolean) ?? options.map((option) => option.value));
  const found = options.filter((option) => option.label.toLowerCase().includes(search.trim().toLowerCase()));

  // An empty answer is no answer, so "none" is a lone comma.
  const keep = (values: string[]) => onChange(values.join(",") || ",");

  function pick(changed: Props["options"], checked: boolean) {
    const values = new Set(changed.map((option) => option.value));
    keep(checked ? [...new Set([...picked, ...values])] : [...picked].filter((each) => !values.has(each)));
  }

  function pickInView() {
    const view = useMapState.getState().map?.getBounds();
    const inView = found.filter(({ bounds }) => bounds && view?.contains(leafletBounds(bounds).getCenter()));
    keep(inView.map((option) => option.value));
  }

  return (
    <fieldset className="import-pick stack">
      <legend>
        {label}{" "}
        <span className="muted">
          {formatNumber(picked.size)} of {formatNumber(options.length)}
        </span>
      </legend>
      <div className="row">
        <span className="text-box grow">
          <input
            type="search"
            aria-label={`Search: ${label}`}
            placeholder="Search"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        </span>
        <Button size="small" onClick={() => pick(found, true)}>
          All
        </Button>
        <Button size="small" onClick={() => pick(found, false)}>
          None
        </Button>
        {options[0]?.bounds && (
          <Button size="small" onClick={pickInView}>
            In view
          </Button>
        )}
      </div>
      <div className="import-pick-list">
        {found.slice(0, MAX_SHOWN).map((option) => (
          <label key={option.value}>
            <input
              type="checkbox"
              checked={picked.has(option.value)}
              onChange={({ target }) => pick([option], target.checked)}
            />
            <span className="truncate">{option.label}</span>
          </label>
        ))}
        {found.length > MAX_SHOWN && (
          <small className="muted">Search to see the other {formatNumber(found.length - MAX_SHOWN)}.</small>
        )}
      </div>
    </fieldset>
  );
}
