import { InputError } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import type { Exporter } from "./exporter.ts";

const EXPORTERS = import.meta.glob<Exporter>("./exporters/*.ts", { import: "exporter" });

export function exportExtensions(): string[] {
  return Object.keys(EXPORTERS).map((path) => path.slice("./exporters/".length, -".ts".length));
}

export function loadExporter(extension: string): Promise<Exporter> {
  const load = EXPORTERS[`./exporters/${extension}.ts`];
  if (load) return load();
  const known = exportExtensions().map((each) => `.${each}`);
  throw new InputError(
    `Cannot export to ".${extension}". The file's name must end in ${listed(known, 20, "or")}.`,
  );
}
