import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { startHost } from "../support/cli.ts";
import { scratchDir } from "../support/scratch.ts";
import { BIN, copyProject, fixturePath, PRODUCT, readFixture, RECORDING, writeFixture } from "./release.ts";

/** The project's history holds every kind of change that the release stored, and two steps to redo. */
const [UNDO_STEPS, REDO_STEPS] = [20, 2];

const digest = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

async function openCopy() {
  const home = scratchDir();
  const path = copyProject(home);
  const host = await startHost(home, path, {}, BIN);
  onTestFinished(() => host.stop());
  /** The project and its next steps, without the plans' format number, which rises. */
  async function readState() {
    const { project, undoLabel, redoLabel } = (await host.call("state")).open;
    for (const { plan } of project.scenarios) delete plan.format;
    return { undoLabel, redoLabel, project };
  }
  return { host, path, readState };
}

it("opens whole, undoes every step and redoes every step, as the release did", async () => {
  const { host, readState } = await openCopy();
  const opened = await readState();
  const back = [opened];
  for (let step = 0; step < UNDO_STEPS; step++) back.push(await host.call("undo").then(readState));
  const forward = [back.at(-1)!];
  for (let step = 0; step < UNDO_STEPS + REDO_STEPS; step++)
    forward.push(await host.call("redo").then(readState));

  // One state a line, oldest first.
  const path = fixturePath("project-states.jsonl");
  if (RECORDING) writeFileSync(path, forward.map((state) => `${JSON.stringify(state)}\n`).join(""));
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const released = lines.map((line) => JSON.parse(line));

  expect([forward[0].undoLabel, forward.at(-1)!.redoLabel]).toEqual([null, null]);
  for (const [index, state] of back.entries())
    expect(state, `after ${index} undos`).toMatchObject(released[UNDO_STEPS - index]);
  for (const [index, state] of forward.entries())
    expect(state, `after ${index} redos`).toMatchObject(released[index]);
  expect(forward[UNDO_STEPS]).toEqual(opened);
});

it("keeps the bytes of its terrain and base map", async () => {
  const { host, path, readState } = await openCopy();
  const map = (await readState()).project.assets.find(({ kind }) => kind === "basemap");
  const tile = await host.request(`/api/tiles/stored/${map.id}/12/921/1529`);
  expect(tile.status).toBe(200);
  const { loadSite } = await import(pathToFileURL(`${PRODUCT}/out/main/index.js`).href);
  const { terrain } = await loadSite(path);
  const digests = {
    tile: digest(new Uint8Array(await tile.arrayBuffer())),
    terrain: digest(new Uint8Array(terrain[0].elevationsM.buffer)),
  };
  if (RECORDING) writeFixture("project-digests.json", digests);
  expect(digests).toEqual(readFixture("project-digests.json"));
});
