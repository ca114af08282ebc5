import type { Hono } from "hono";
import { readFileSync } from "node:fs";
import { z } from "zod";
import { route, type Services } from "../route.ts";

export const routes = {
  releaseUploads: route(z.object({ ids: z.array(z.string()) }), ({ ids }, { transfers }) => {
    for (const id of ids) transfers.release(id);
  }),
};

export function mount(app: Hono, { transfers }: Services): void {
  app.post("/api/upload", async ({ req }) =>
    Response.json({ result: await transfers.receive(req.query("name") ?? "file", req.raw.body) }),
  );

  app.post("/api/upload/:id", async ({ req }) =>
    Response.json({ result: await transfers.append(req.param("id"), req.raw.body) }),
  );

  app.get("/api/download/:id", ({ req }) => {
    const { name, path } = transfers.file(req.param("id"));
    const data = readFileSync(path);
    transfers.release(req.param("id"));
    const encodedName = encodeURIComponent(name).replace(
      /['()*]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16)}`,
    );
    const headers = {
      "content-type": "application/octet-stream",
      "content-disposition": `attachment; filename*=UTF-8''${encodedName}`,
    };
    return new Response(data, { headers });
  });
}
