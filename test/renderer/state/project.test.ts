import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createBackend } from "../../../src/main/api/backend.ts";
import { client, upload } from "../../../src/renderer/state/api.ts";
import { createProject, edit, getPlan, setDraft, sync, undo } from "../../../src/renderer/state/project.ts";
import { createProjectStore } from "../../../src/renderer/state/project-store.ts";
import { loadUserValue, updateUserValue } from "../../../src/renderer/state/user-values.ts";
import { scratchDir } from "../../support/scratch.ts";

const rename = (value) => [{ kind: "set", part: "name", value }];
let backend;

beforeEach(async () => {
  const dir = scratchDir();
  backend = createBackend(
    { kind: "browser", configDir: dir, projectsDir: join(dir, "projects") },
    { close() {} },
  );
  vi.stubGlobal("fetch", (url, init) => backend.fetch(new Request(`loamlink://app${url}`, init)));
  await createProject({ name: "A" });
});

afterEach(async () => {
  await backend.close();
  vi.unstubAllGlobals();
});

test("an edit that waited behind a change of project goes to neither", async () => {
  void createProject({ name: "B" });
  await expect(edit("Rename", () => rename("Meant for A"))).rejects.toThrow(/no longer open/);
  expect(backend.session.site().plan.name).toBe("B");
});

test("an edit on an old revision is refused and the window catches up, whether or not news was on its way", async () => {
  for (const hearOfIt of [() => {}, sync]) {
    backend.session.edit("Elsewhere", rename("Newer"));
    void hearOfIt();
    await expect(edit("Rename", rename("Older"))).rejects.toThrow(/changed meanwhile/);
    expect(getPlan().name).toBe("Newer");
  }
});

test("any route that edits is named the project and revision, and waits for earlier edits", async () => {
  const api = client();
  void edit("Rename", rename("First"));
  await api.edit({ label: "Rename", changes: rename("Second") });
  await expect(api.undo({})).rejects.toThrow(/changed meanwhile/);
  expect(backend.session.site().plan.name).toBe("Second");
});

test("undo does nothing during a drag, and takes back the drop that it follows", async () => {
  await edit("Rename", rename("Before"));
  setDraft(rename("Dragged"));
  await undo();
  expect(getPlan().name).toBe("Before");
  void edit("Drop", rename("Dropped"));
  await undo();
  expect([getPlan().name, backend.session.editState().redoLabel]).toEqual(["Before", "Drop"]);
});

test("a project's store lasts through edits, and starts afresh in the next project", async () => {
  const useOptions = createProjectStore(() => ({ keepExisting: true }));
  useOptions.setState({ keepExisting: false });
  await edit("Rename", rename("Edited"));
  expect(useOptions.getState()).toEqual({ keepExisting: false });
  await createProject({ name: "B" });
  expect(useOptions.getState()).toEqual({ keepExisting: true });
});

test("the user's values go on to the next project, and a wrong one is not stored", async () => {
  const devices = { key: "devices", schema: z.array(z.string()).default([]) };
  const add = (name) => updateUserValue(devices, (list) => [...list, name]);
  await Promise.all([add("Probe"), add("Logger")]);
  await expect(add(7)).rejects.toThrow(/must be a string/);
  await createProject({ name: "B" });
  expect(await loadUserValue(devices)).toEqual(["Probe", "Logger"]);
});

test("a large file goes up in slices, and arrives with every byte in order", async () => {
  const sent = vi.spyOn(backend, "fetch");
  const bytes = Buffer.from(Uint32Array.from({ length: 9e6 }, (_, i) => i).buffer);
  const id = await upload(new Blob([bytes]), "map.pmtiles");
  expect(sent).toHaveBeenCalledTimes(Math.ceil(bytes.length / 2 ** 24));
  expect(bytes.equals(readFileSync(backend.transfers.file(id).path))).toBe(true);
});
