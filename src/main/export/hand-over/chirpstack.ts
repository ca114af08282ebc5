// ChirpStack 4 imports no files, so these are the requests to its REST API, in the order to send them.
import { listed } from "../../../sim/base/words.ts";
import type { OutputFile } from "../../base/files.ts";
import { describeMast, subBandOf, VERSIONS, type Device, type Radios } from "./radios.ts";

/** UUIDs that the server made. One that is not given stands in the file as a placeholder. */
export interface ServerIds {
  tenantId?: string;
  applicationId?: string;
  profileId?: string;
}

const MAX_NAME_LENGTH = 100;
/** The packet forwarder's usual time between reports. */
const STATS_INTERVAL_S = 30;

const cut = (name: string) => Array.from(name).slice(0, MAX_NAME_LENGTH).join("");
const post = (path: string, body: object) => ({ method: "POST", path, body });

export function chirpStackFiles(radios: Radios, fileName: string, ids: ServerIds): OutputFile[] {
  const { settings, devices, gateways, warn } = radios;
  const { tenantId = "{{TENANT_ID}}", applicationId = "{{APPLICATION_ID}}", profileId } = ids;
  const band = subBandOf(radios);
  const models = [...Map.groupBy(devices, ({ node }) => node.device).values()];
  const profileIdOf = (model: number) => profileId ?? `{{PROFILE_ID_${model + 1}}}`;

  const profiles = models.map((own, model) => ({
    ...post("/api/device-profiles", {
      deviceProfile: {
        tenantId,
        name: cut(`${own[0].node.device ?? "Soil sensor"} ${settings.region}`),
        region: settings.region,
        regionConfigId: settings.region.toLowerCase() + (band === null ? "" : `_${band}`),
        macVersion: VERSIONS[own[0].version].chirpstack[0],
        regParamsRevision: VERSIONS[own[0].version].chirpstack[1],
        supportsOtaa: true,
        adrAlgorithmId: "default",
        uplinkInterval: Math.ceil(own.reduce((longest, { node }) => Math.max(longest, node.intervalS), 0)),
      },
    }),
    returns: profileIdOf(model),
  }));
  const requests = [
    ...(profileId ? [] : profiles),
    ...models.flatMap((own, model) =>
      own.flatMap((device) => deviceRequests(device, applicationId, profileIdOf(model))),
    ),
    ...gateways.map((gateway) =>
      post("/api/gateways", {
        gateway: {
          gatewayId: gateway.eui.toLowerCase(),
          name: cut(gateway.name),
          description: describeMast(gateway),
          tenantId,
          statsInterval: STATS_INTERVAL_S,
          location: { latitude: gateway.lat, longitude: gateway.lon, source: "CONFIG" },
        },
      }),
    ),
  ];
  const data = `${JSON.stringify(requests, null, 2)}\n`;
  const open = [...new Set(data.match(/\{\{(?:TENANT|APPLICATION|PROFILE)_ID[_\d]*\}\}/g))];
  if (open.length > 0)
    warn(`Before sending the requests, replace ${listed(open, 10)} by the server's own ids.`);
  return [{ name: fileName, data }];
}

function deviceRequests(
  { node, joinEui, appKey, tags, ...device }: Device,
  applicationId: string,
  deviceProfileId: string,
) {
  const devEui = device.devEui.toLowerCase();
  const added = post("/api/devices", {
    device: {
      devEui,
      joinEui: joinEui?.toLowerCase(),
      name: cut(node.name),
      applicationId,
      deviceProfileId,
      // A device has no position of its own.
      tags: { ...tags, latitude: node.lat.toFixed(7), longitude: node.lon.toFixed(7) },
    },
  });
  // LoRaWAN 1.0's AppKey is what 1.1 calls the network key.
  return appKey
    ? [added, post(`/api/devices/${devEui}/keys`, { deviceKeys: { devEui, nwkKey: appKey.toLowerCase() } })]
    : [added];
}
