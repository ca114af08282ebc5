import { getRequestListener } from "@hono/node-server";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../../sim/base/errors.ts";
import { createBackend } from "../api/backend.ts";
import { errorCode } from "../base/files.ts";
import { userFolders } from "../base/user-folders.ts";
import { WorkerPool } from "../jobs/worker-pool.ts";
import { ProjectFile } from "../project/project-file.ts";
import { createGuard } from "./guard.ts";

/** Serves the app on loopback. `url` holds the token that lets a browser in. */
export async function startBrowserHost(options: { projectPath?: string; port?: number }) {
  const pool = new WorkerPool();
  const backend = createBackend({ kind: "browser", ...userFolders() }, pool);
  // A large file may take longer to arrive than Node allows a request by default.
  const server = createServer({ requestTimeout: 0 });
  try {
    if (options.projectPath) backend.session.use(new ProjectFile(options.projectPath));
    await once(server.listen(options.port ?? 0, "127.0.0.1"), "listening");
  } catch (error) {
    await backend.close();
    if (!["EADDRINUSE", "EACCES"].includes(errorCode(error))) throw error;
    throw new InputError(
      `Port ${options.port} is taken or not allowed. Choose another, or leave --port out.`,
    );
  }
  pool.warmUp();

  const { port } = server.address() as AddressInfo;
  const token = randomBytes(24).toString("base64url");
  const guard = createGuard(port, token);
  const answer = (request: Request) => guard(request) ?? backend.fetch(request);
  server.on("request", getRequestListener(answer, { overrideGlobalObjects: false }));
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await backend.close();
    },
  };
}
