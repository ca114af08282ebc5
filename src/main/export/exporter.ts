import type { ExportContext } from "../report/context.ts";

/** `export/exporters/<extension>.ts` exports one as `exporter`, and imports its heavy libraries in `render`. */
export interface Exporter {
  /** For the Export menu, which lists by `order`. */
  label: string;
  description: string;
  order: number;
  render(context: ExportContext): Promise<string | Uint8Array>;
}
