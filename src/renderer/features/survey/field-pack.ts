import type { routes } from "../../../main/api/routes/export.ts";
import { client, receive } from "../../state/api.ts";
import { toast, withProgress } from "../../ui/index.ts";

const api = client<typeof routes>();

export async function exportFieldPack(): Promise<void> {
  const { delivery, warnings } = await withProgress("Exporting the field pack", (options) =>
    api.export({ extension: "gpkg" }, options),
  );
  if (delivery) toast(`${receive(delivery)} Open it in QField, and import it here when you are back.`);
  if (warnings.length > 0) toast(warnings.join("\n"), { severity: "warning" });
}
