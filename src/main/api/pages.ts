import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { getMimeType } from "hono/utils/mime";
import { PACKAGE_ROOT } from "../base/package.ts";

const PAGES_DIR = join(PACKAGE_ROOT, "out/renderer");

/** A file of the built window. Only names that the build can make are looked up, so no path leads elsewhere. */
export async function pageResponse(urlPath: string): Promise<Response> {
  const name = urlPath === "/" ? "index.html" : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  const data = name && (await readFile(join(PAGES_DIR, name)).catch(() => undefined));
  if (!data) return new Response("Not found", { status: 404 });
  const headers = {
    "content-type": getMimeType(name) ?? "application/octet-stream",
    // An asset's name holds a hash of its content.
    "cache-control": name === "index.html" ? "no-store" : "private, max-age=31536000, immutable",
  };
  return new Response(data, { headers });
}
