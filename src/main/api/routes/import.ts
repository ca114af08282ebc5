import { randomUUID } from "node:crypto";
import { z } from "zod";
import { InputError } from "../../../sim/base/errors.ts";
import { scratchFolder } from "../../base/files.ts";
import type { PreparedImport } from "../../import/pipeline.ts";
import { importLabel } from "../../import/report.ts";
import { job, route } from "../route.ts";
import type { Session } from "../session.ts";

const words = z.record(z.string(), z.string());
const fileOptions = {
  crs: z.string().optional(),
  encoding: z.string().optional(),
  heightUnit: z.enum(["m", "ft"]).optional(),
};
const partOptions = {
  kind: z.string().optional(),
  columns: words.optional(),
  units: words.optional(),
  choices: words.optional(),
  skipBadRows: z.boolean().optional(),
};
const optionsSchema = z.strictObject({
  ...fileOptions,
  ...partOptions,
  update: z.boolean().optional(),
  files: z
    .record(
      z.string(),
      z.strictObject({ ...fileOptions, skip: z.boolean().optional(), choices: words.optional() }),
    )
    .optional(),
  parts: z.record(z.string(), z.strictObject(partOptions)).optional(),
});

interface Preview extends PreparedImport {
  id: string;
  label: string;
  revision: number;
  scratch: Disposable;
}

/** The latest preview is kept, so that importing stores exactly what the user saw, and reads nothing twice. */
const previews = new WeakMap<Session, Preview>();

function discard(session: Session): void {
  previews.get(session)?.scratch[Symbol.dispose]();
  previews.delete(session);
}

export const routes = {
  previewImport: job(
    z.object({ uploads: z.array(z.string()).min(1), options: optionsSchema.default({}) }),
    async ({ uploads, options }, context) => {
      const { session, transfers, runner } = context;
      const { project, revision } = session;
      const files = uploads.map((upload) => transfers.file(upload));
      const scratch = scratchFolder(transfers.scratchDir);
      try {
        const request = {
          project,
          logs: session.site().logs,
          files,
          options,
          local: false,
          scratchDir: scratch.path,
        };
        const prepared = await runner.run("import", request, context);
        const id = randomUUID();
        discard(session);
        previews.set(session, { ...prepared, id, label: importLabel(files), revision, scratch });
        return { id, parts: prepared.parts, error: prepared.error };
      } catch (error) {
        scratch[Symbol.dispose]();
        throw error;
      }
    },
  ),

  commitImport: route(z.object({ id: z.string() }), ({ id }, { session }) => {
    const preview = previews.get(session);
    if (preview?.id !== id)
      throw new InputError("That preview is no longer at hand. Choose the files again.");
    if (preview.error) throw new InputError(preview.error);
    session.expectRevision(preview.revision);
    session.edit(preview.label, preview.changes, preview.staged);
    discard(session);
    return session.editState();
  }),

  discardImport: route(z.object({}), (_, { session }) => discard(session)),
};
