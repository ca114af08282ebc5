import { z } from "zod";
import { partyShape } from "./schema/proposal.ts";
import { note, optional, record } from "./schema/values.ts";
import type { UserValue } from "./user-value.ts";

export const LOGO_PREFIX = "data:image/png;base64,";
/** Each way. */
export const MAX_LOGO_PX = 800;

const installerSchema = record({
  ...partyShape,
  /** Printed above the signatures of every proposal. */
  terms: note.default(""),
  logo: optional(z.string().startsWith(LOGO_PREFIX, `must start with ${LOGO_PREFIX}`)),
}).prefault({});

export type Installer = z.output<typeof installerSchema>;

/** Whose name the documents carry, in every project. */
export const INSTALLER = { key: "installer", schema: installerSchema } satisfies UserValue;
