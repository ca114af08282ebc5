export const LAYER_NAMES = ["margin", "der", "sf", "gateway", "heard", "depth", "chance"] as const;
export type LayerName = (typeof LAYER_NAMES)[number];
