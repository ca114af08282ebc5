import type { Context, Hono } from "hono";
import { z } from "zod";
import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import { isTile, widened, type Tile } from "../../../sim/geo/tiles.ts";
import type { Change } from "../../../sim/plan/project-changes.ts";
import { scratchFolder } from "../../base/files.ts";
import { checkNothingLost, estimate, fetchAll, planDownload } from "../../basemaps/online/download.ts";
import {
  addressFault,
  consentedSource,
  onlineSettings,
  SOURCE_IDS,
  tileSources,
} from "../../basemaps/online/sources.ts";
import { storedTile } from "../../basemaps/stored-tiles.ts";
import { MEDIA_TYPES, tileTypeOf } from "../../formats/tiles/tile-type.ts";
import { cachePath, onlineClients } from "../online.ts";
import { job, route, type Services } from "../route.ts";

const offlineRequest = z.object({
  sources: z.array(z.enum(SOURCE_IDS)).min(1).max(SOURCE_IDS.length),
  marginM: z.number().min(0).max(50_000),
});

function planOffline(
  { sources, marginM }: z.output<typeof offlineRequest>,
  { session, preferences }: Services,
) {
  const { fields, gateways, nodes, scatter } = session.site().plan;
  const site = boundsOf([...fields, ...gateways, ...nodes, ...scatter]);
  if (!site)
    throw new InputError("Add a field, a gateway or a node first, so that there is an area to save.");
  const area = widened(site, marginM);
  const downloads = [...new Set(sources)].map((id) =>
    planDownload(consentedSource(preferences.get(), id), area),
  );
  return { area, downloads };
}

export const routes = {
  onlineMaps: route(z.object({}), (_input, { preferences }) => {
    const settings = onlineSettings(preferences.get());
    return { settings, sources: tileSources(settings) };
  }),

  checkTileAddress: route(z.object({ address: z.string() }), ({ address }) => {
    const fault = addressFault(address);
    if (fault) throw new InputError(fault);
  }),

  estimateOffline: route(offlineRequest, (request, services) => {
    const { area, downloads } = planOffline(request, services);
    return downloads.map((download) => estimate(download, onlineClients(services.host).tiles, area));
  }),

  /** One undo step, which replaces what was saved from the same sources before. */
  takeOffline: job(offlineRequest, async (request, context) => {
    const { session, host, runner, transfers, signal } = context;
    const { file } = session;
    const { downloads } = planOffline(request, context);
    const progress: Progress = (fraction, text) => {
      // Turning online maps off stops a download too.
      consentedSource(context.preferences.get(), request.sources[0]);
      context.progress(fraction, text);
    };
    await fetchAll(downloads, onlineClients(host).tiles, { signal, progress });
    const checkSameProject = () => {
      if (session.file !== file)
        throw new InputError("Another project was opened meanwhile, so nothing was stored.");
    };
    checkSameProject();
    for (const download of downloads)
      await checkNothingLost(download, onlineClients(host).tiles, file, session.project.assets);
    using scratch = scratchFolder(transfers.scratchDir);
    const input = { downloads, cachePath: cachePath(host), scratchDir: scratch.path };
    const { staged, warnings } = await runner.run("pack-offline", input, { signal });
    checkSameProject();
    const changes = staged.flatMap(({ asset }): Change[] => [
      ...session.project.assets
        .filter(({ kind, name }) => kind === asset.kind && name === asset.name)
        .map(({ id }): Change => ({ kind: "removeAsset", id })),
      { kind: "addAsset", asset },
    ]);
    session.edit("Take area offline", changes, staged);
    return { warnings };
  }),
};

export function mount(app: Hono, { session, preferences, host }: Services): void {
  app.get("/api/tiles/stored/:id/:zoom/:x/:y", (context) => {
    const asset = session.project.assets.find(({ id }) => id === context.req.param("id"));
    const found = asset?.kind === "basemap" ? storedTile(session.file, asset, tileOf(context)) : undefined;
    return tileResponse(found?.data, found?.zoom);
  });

  app.get("/api/tiles/online/:id/:zoom/:x/:y", async (context) => {
    const source = consentedSource(preferences.get(), context.req.param("id"));
    const [tile, { signal }] = [tileOf(context), context.req.raw];
    if (tile.zoom > source.maxZoom) return tileResponse();
    try {
      return tileResponse(await onlineClients(host).tiles.view(source, tile, signal), tile.zoom);
    } catch (error) {
      if (signal.aborted) return tileResponse();
      throw error;
    }
  });
}

function tileOf({ req }: Context): Tile {
  const [zoom, x, y] = ["zoom", "x", "y"].map((name) => Number(req.param(name)));
  if (!isTile({ zoom, x, y })) throw new InputError("There is no such tile.");
  return { zoom, x, y };
}

/** The type comes from the bytes, so nothing in a project or from a server is ever served as a page. */
function tileResponse(data?: Uint8Array, zoom?: number): Response {
  const type = data && tileTypeOf(data);
  if (!type) return new Response(null, { status: 204 });
  const headers = {
    "content-type": MEDIA_TYPES[type],
    "cache-control": "no-store",
    "tile-zoom": String(zoom),
  };
  return new Response(data as Uint8Array<ArrayBuffer>, { headers });
}
