import { InputError } from "../../sim/base/errors.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { readText } from "../formats/text.ts";
import { readPlanFile } from "../project/plan-json.ts";
import type { Transfers } from "./transfers.ts";

/** Reads an uploaded plan, with its text as the user wrote it, and lets the upload go. */
export async function readPlanUpload(
  transfers: Transfers,
  id: string,
): Promise<{ plan: Plan; text: string }> {
  const file = transfers.file(id);
  try {
    const { plan, terrainPaths } = await readPlanFile(file.path);
    if (terrainPaths.length > 0)
      throw new InputError(`${file.name} names terrain files, so run it with "loamlink paper".`);
    return { plan, text: (await readText(file)).text };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message.replaceAll(file.path, () => file.name))
      : error;
  } finally {
    transfers.release(id);
  }
}
