import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { scratchFolder, type OutputFile } from "../../base/files.ts";
import { loadExporter } from "../../export/formats.ts";
import { DOCUMENT_EXTENSIONS, type ExportRequest } from "../../report/context.ts";

export async function run(request: ExportRequest, progress: Progress) {
  const exporter = await loadExporter(request.extension);
  if (request.document && !DOCUMENT_EXTENSIONS.includes(request.extension))
    throw new InputError(`A document is written as .pdf or .html, not as .${request.extension}.`);
  using scratch = scratchFolder();
  const warnings: string[] = [];
  const companions: OutputFile[] = [];
  const data = await exporter.render({
    ...request,
    scratchDir: scratch.path,
    progress,
    warn: (message) => warnings.push(message),
    companion: (name, bytes) => companions.push({ name, data: bytes }),
  });
  return { files: [{ name: request.fileName, data }, ...companions], warnings };
}
