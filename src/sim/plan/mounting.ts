import type { NodeSetup } from "./plan.ts";

export const MOUNTINGS = ["upright", "flat", "surface", "post"] as const;
export type Mounting = (typeof MOUNTINGS)[number];

export const MOUNTING_LABELS: Record<Mounting, string> = {
  upright: "Buried upright",
  flat: "Buried flat",
  surface: "At the surface",
  post: "On a post",
};

const SURFACE_HEIGHT_M = 0.1;
export const USUAL_POST_HEIGHT_M = 1.5;

type MountingKeys = Pick<NodeSetup, "antenna" | "antennaHeightM">;

/** A plan stores the antenna's lie and height, from which the mounting follows. */
export function mountingOf({ antenna, antennaHeightM }: MountingKeys): Mounting {
  if (antennaHeightM) return antennaHeightM > SURFACE_HEIGHT_M ? "post" : "surface";
  return antenna === "horizontal" ? "flat" : "upright";
}

/** The values that give a node this mounting. */
export function mountingValues(mounting: Mounting, postHeightM = USUAL_POST_HEIGHT_M): MountingKeys {
  return {
    antenna: mounting === "flat" ? "horizontal" : "vertical",
    antennaHeightM: { upright: null, flat: null, surface: SURFACE_HEIGHT_M, post: postHeightM }[mounting],
  };
}

/** The depth at which a node measures. */
export function probeDepthOf(node: Pick<NodeSetup, "depthM" | "probeDepthM">): number {
  return node.probeDepthM ?? node.depthM;
}
