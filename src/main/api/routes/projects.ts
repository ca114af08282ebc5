import { constants, copyFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { InputError } from "../../../sim/base/errors.ts";
import { REGION_NAMES } from "../../../sim/plan/schema/settings.ts";
import { name, oneOf, optional } from "../../../sim/plan/schema/values.ts";
import { explainFileError } from "../../base/files.ts";
import { createProject, EXAMPLE_NAME } from "../../project/create.ts";
import { PROJECT_EXTENSION, ProjectFile } from "../../project/project-file.ts";
import { route } from "../route.ts";

const nothing = z.object({});

export const routes = {
  listProjects: route(nothing, (_input, { library, host }) => ({
    projects: library.list(),
    folder: host.projectsDir,
  })),

  /** New projects go to the projects folder without a question; "Save a copy" puts one elsewhere. */
  createProject: route(
    z.object({
      name: optional(name),
      region: optional(oneOf(REGION_NAMES)),
      example: z.boolean().default(false),
    }),
    async (input, { session, library }) => {
      const path = library.freePath(input.name ?? (input.example ? EXAMPLE_NAME : "Untitled"));
      session.use(await createProject(path, input));
    },
  ),

  /** Without a path it shows the host's dialog, and tells whether the user chose a file. */
  openProject: route(z.object({ path: z.string().optional() }), async (input, { session, library, host }) => {
    if (input.path !== undefined && !library.has(input.path))
      throw new InputError(
        `${basename(input.path)} is not among the recent projects. It may have been moved.`,
      );
    const path = input.path ?? (await host.chooseProjectToOpen?.());
    if (path) session.use(new ProjectFile(path));
    return Boolean(path);
  }),

  /** A page is never told where a dropped file lies, so the project is copied to the projects folder. */
  openUploadedProject: route(z.object({ id: z.string() }), ({ id }, { session, library, transfers }) => {
    const upload = transfers.file(id);
    const path = library.freePath(upload.name.replace(/\.loamlink$/i, ""));
    try {
      copyFileSync(upload.path, path, constants.COPYFILE_EXCL);
    } catch (error) {
      throw explainFileError(error, "write", path);
    } finally {
      transfers.release(id);
    }
    try {
      session.use(new ProjectFile(path));
    } catch (error) {
      rmSync(path);
      throw error instanceof InputError
        ? new InputError(error.message.replace(basename(path), () => upload.name))
        : error;
    }
  }),

  /** Copies the project and goes on in the copy. It is also the way out of a read-only or moved file. */
  saveProjectAs: route(nothing, async (_input, { session, library, host }) => {
    const suggested = library.freePath(`${basename(session.file.path, PROJECT_EXTENSION)} copy`);
    const path = host.chooseSavePath ? await host.chooseSavePath(suggested) : suggested;
    if (path === null) return false;
    session.file.saveCopy(path);
    session.use(new ProjectFile(path));
    return true;
  }),

  closeProject: route(nothing, (_input, { session }) => {
    session.expectProject();
    session.use(null);
  }),
};
