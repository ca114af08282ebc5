// Vite serves the window's source with hot module replacement. Calls to /api go on to the ordinary browser host,
// which restarts after each rebuild. Every request, Vite's socket included, passes the browser host's guard first.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, request as sendRequest } from "node:http";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream";
import { resolveConfig } from "electron-vite";
import open from "open";
import { createServer as createVite, mergeConfig } from "vite";
import { importSource, stopProcess, watchBuild } from "./tools.js";

/** The built browser host, in a child process. `address` is null while it is down. */
class Backend {
  address = null;
  #child;
  #projectPath;

  constructor(projectPath) {
    this.#projectPath = projectPath;
    process.on("exit", () => this.#child?.kill());
  }

  /** Starts the latest build, on the project that was open. */
  async restart() {
    // A backend that has crashed cannot answer, and the last known project is opened again.
    await this.#rememberProject().catch(() => {});
    this.address = null;
    await stopProcess(this.#child);
    const args = ["bin/loamlink.js", ...(this.#projectPath ? [this.#projectPath] : []), "--no-open"];
    this.#child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] });
    createInterface(this.#child.stderr).on("line", (line) => {
      if (!line.includes("is running at that address")) console.error(line);
    });
    const lines = createInterface(this.#child.stdout);
    const [url] = await Promise.race([once(lines, "line"), once(lines, "close")]);
    lines.on("line", console.log);
    if (!URL.canParse(url)) return console.error("The backend did not start. The next edit tries again.");
    const { origin } = new URL(url);
    const cookie = (await fetch(url, { redirect: "manual" })).headers.get("set-cookie").split(";")[0];
    const page = await fetch(origin, { method: "HEAD", headers: { cookie } });
    this.address = { origin, cookie, policy: page.headers.get("content-security-policy") };
  }

  async #rememberProject() {
    const { origin, cookie } = this.address;
    const init = { method: "POST", body: "{}", headers: { cookie }, signal: AbortSignal.timeout(5000) };
    const { result } = await (await fetch(`${origin}/api/state`, init)).json();
    this.#projectPath = result.open?.path;
  }
}

function forward(request, response, { origin, cookie }) {
  const headers = { ...request.headers, host: new URL(origin).host, origin, cookie };
  const onward = sendRequest(origin, { method: request.method, path: request.url, headers }, (answer) => {
    response.writeHead(answer.statusCode, answer.headers).flushHeaders();
    pipeline(answer, response, () => {});
  });
  onward.on("error", () => response.destroy());
  // A job stops when its caller drops the request.
  response.on("close", () => onward.destroy());
  request.pipe(onward);
}

/** The guard's answer to one of Node's requests, or null if it may pass. */
function askGuard(guard, { url, method, headers }) {
  try {
    return guard(new Request(`http://127.0.0.1${url}`, { method, headers }));
  } catch {
    return new Response("Bad request", { status: 400 });
  }
}

export async function developInBrowser(projectPath, opensBrowser) {
  const { config } = await resolveConfig({ ignoreConfigWarning: true }, "serve", "development");
  const { createGuard } = await importSource("src/main/browser/guard.ts");
  const [token, nonce] = [24, 18].map((bytes) => randomBytes(bytes).toString("base64url"));
  // This never listens: Vite gets from it only the sockets that the guard has passed.
  const sockets = createServer();
  const vite = await createVite(
    mergeConfig(config.renderer, {
      clearScreen: false,
      html: { cspNonce: nonce },
      server: { middlewareMode: true, cors: false, ws: { server: sockets } },
    }),
  );

  const backend = new Backend(projectPath);
  await watchBuild(config.main, async () => {
    await backend.restart();
    vite.ws.send({ type: "full-reload" });
    if (backend.address) console.error("The backend is up to date.");
  });

  const server = createServer({ requestTimeout: 0 });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const guard = createGuard(port, token);
  // While the backend restarts, pages are still served under its last policy.
  let policy = backend.address?.policy;
  server.on("request", async (request, response) => {
    const answer = askGuard(guard, request);
    if (answer)
      return response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
    policy = backend.address?.policy ?? policy;
    const isApi = request.url.startsWith("/api/");
    if (isApi ? !backend.address : !policy) return response.writeHead(503).end("The backend is not running.");
    if (isApi) return forward(request, response, backend.address);
    // Vite adds inline scripts and styles, and marks them with the nonce.
    response.setHeader(
      "content-security-policy",
      policy.replace(/(script|style)-src/g, `$& 'nonce-${nonce}'`),
    );
    vite.middlewares(request, response);
  });
  server.on("upgrade", (request, socket, head) => {
    if (askGuard(guard, request)) socket.destroy();
    else sockets.emit("upgrade", request, socket, head);
  });

  const url = `http://127.0.0.1:${port}/?token=${token}`;
  console.log(url);
  console.error("Loamlink is running at that address, and follows your edits. Press Ctrl+C to stop it.");
  if (!opensBrowser) return;
  const child = await open(url).catch(() => undefined);
  child?.on("error", () => console.error("No browser could be started. Open the address in one yourself."));
}
