import { createContext, use } from "react";
import type { UnitSystem } from "../../sim/base/units.ts";
import { addUsMeasures } from "./note-units.ts";

export const UnitsContext = createContext<UnitSystem>("metric");

/** The user's choice of metric or US customary lengths. */
export const useUnits = () => use(UnitsContext);

/** For notes and problems from the backend, which writes them in metric units. */
export const useNoteUnits = () => (useUnits() === "us" ? addUsMeasures : (note: string) => note);
