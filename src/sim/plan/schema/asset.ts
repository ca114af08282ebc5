import { z } from "zod";
import type { Asset } from "../project.ts";
import { oneOf, position, wholeBetween } from "./values.ts";

const common = {
  id: z.string().regex(/^[\w-]{1,64}$/),
  name: z.string(),
  bounds: z.object({ west: z.number(), south: z.number(), east: z.number(), north: z.number() }),
  attribution: z.string(),
};

const cells = wholeBetween(1, 1e8);
const step = z.number().refine((value) => value !== 0, "must not be 0");
const loggedRadios = z.array(
  z.object({
    name: z.string().nullable(),
    eui: z.string().nullable(),
    takenFor: z.object({ name: z.string(), ...position }).nullish(),
  }),
);

export const assetSchema: z.ZodType<Asset, Asset> = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("terrain"),
    ...common,
    grid: z.object({
      crs: z.string(),
      originX: z.number(),
      originY: z.number(),
      stepX: step,
      stepY: step,
      width: cells,
      height: cells,
      noiseM: z.number().min(0).optional(),
    }),
  }),
  z.object({
    kind: z.literal("basemap"),
    ...common,
    tileType: oneOf(["png", "jpeg", "webp", "mvt"]),
    minZoom: wholeBetween(0, 30),
    maxZoom: wholeBetween(0, 30),
  }),
  z.object({
    kind: z.literal("uplinks"),
    ...common,
    digest: z.string(),
    uplinks: cells,
    rows: cells,
    devices: loggedRadios,
    gateways: loggedRadios,
  }),
]);
