import { create } from "zustand";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { GpsFix } from "./nmea.ts";

interface Surveyor {
  receiver: "off" | "listening" | "noFix" | "fixed" | "silent";
  /** Only while it is fresh. */
  fix: GpsFix | null;
  pasted: LatLon | null;
  error: string | null;
}

export const useSurveyor = create<Surveyor>(() => ({
  receiver: "off",
  fix: null,
  pasted: null,
  error: null,
}));

/** While a receiver is connected, no older pasted position stands in for its fix. */
export const usePosition = (): LatLon | null =>
  useSurveyor(({ receiver, fix, pasted }) => (receiver === "off" ? pasted : fix));

export const forgetPastedPosition = () => useSurveyor.setState({ pasted: null });
