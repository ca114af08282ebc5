import { createContext, use } from "react";
import type { UnitSystem } from "../../sim/base/units.ts";

export const UnitsContext = createContext<UnitSystem>("metric");

/** The user's choice of metric or US customary lengths. */
export const useUnits = () => use(UnitsContext);
