import { z } from "zod";
import { oneOf } from "../../../sim/plan/schema/values.ts";
import { safeFileName } from "../../base/files.ts";
import { handOver, handOverSchema } from "../../export/hand-over/hand-over.ts";
import { job } from "../route.ts";

export const routes = {
  /** `keysId` is an upload, which is deleted however the call ends. */
  handOver: job(
    handOverSchema.extend({
      extension: oneOf(["json", "csv"]).default("json"),
      keysId: z.string().optional(),
    }),
    async ({ extension, keysId, ...options }, { session, transfers }) => {
      try {
        const { plan } = session.site();
        let outcome = { summary: "", warnings: [] as string[] };
        const delivery = await transfers.deliver(
          `${safeFileName(plan.name)} ${options.server}.${extension}`,
          async (name) => {
            const { files, ...rest } = await handOver(
              plan,
              name,
              options,
              keysId ? transfers.file(keysId) : undefined,
            );
            outcome = rest;
            return files;
          },
        );
        return { delivery, ...outcome };
      } finally {
        if (keysId) transfers.release(keysId);
      }
    },
  ),
};
