import { deviceSchema, gatewayModelSchema } from "../plan/schema/power.ts";
import catalogue from "./catalogue.json" with { type: "json" };

/** How a network server's device repository knows a model. A user's own unit may have other versions. */
export interface DeviceProfile {
  brandId?: string;
  modelId?: string;
  macVersion?: string;
  regionalParameters?: string;
  firmwareVersion?: string;
  hardwareVersion?: string;
}

/** What the catalogue says of a model besides its figures. */
export interface CatalogueNote {
  source: string;
  /** The cells that it takes, in the maker's words. */
  cells?: string;
  profile?: DeviceProfile;
}

/**
 * Real soil sensors and outdoor gateways. A figure that no source gives is null. No maker states its currents,
 * so every device has those of a usual probe. Forms are model-labelled from the makers' descriptions.
 */
export const CATALOGUE_DEVICES = catalogue.devices.map(
  ({ source: _source, cells: _cells, profile: _profile, ...device }) => deviceSchema.parse(device),
);
export const CATALOGUE_GATEWAYS = catalogue.gateways.map(({ source: _source, ...model }) =>
  gatewayModelSchema.parse(model),
);

export function catalogueNote(name: string | null): CatalogueNote | undefined {
  return [...catalogue.devices, ...catalogue.gateways].find((entry) => entry.name === name);
}
