import { create } from "zustand";
import type { routes } from "../../../main/api/routes/import.ts";
import type { routes as transferRoutes } from "../../../main/api/routes/transfers.ts";
import type { PartOptions } from "../../../main/import/importer.ts";
import type { ImportOptions, PartReport } from "../../../main/import/report.ts";
import { messageOf } from "../../../sim/base/errors.ts";
import { client, upload } from "../../state/api.ts";
import { sync } from "../../state/project.ts";

const api = client<typeof routes & typeof transferRoutes>();

export interface NamedBlob {
  name: string;
  blob: Blob;
}

interface ImportState {
  files: NamedBlob[];
  options: ImportOptions;
  /** Kept while a newer one is worked out. It has no `id` if the files could not even be unpacked. */
  preview: { id?: string; parts: PartReport[]; error?: string } | null;
  working: { label: string; fraction: number | null } | null;
}

const EMPTY: ImportState = { files: [], options: {}, preview: null, working: null };

export const useImport = create<ImportState>(() => EMPTY);

const uploads = new Map<NamedBlob, string>();
let running: AbortController | undefined;

function releaseUnused(): void {
  const { files } = useImport.getState();
  const unused = [...uploads].filter(([file]) => !files.includes(file));
  for (const [file] of unused) uploads.delete(file);
  // Whatever cannot be released now goes when the backend stops.
  if (unused.length > 0) api.releaseUploads({ ids: unused.map(([, id]) => id) }).catch(() => {});
}

export function resetImport(): void {
  running?.abort();
  if (useImport.getState().preview?.id) api.discardImport({}).catch(() => {});
  useImport.setState(EMPTY);
  releaseUnused();
}

/** Works out the preview anew, dropping one that is under way. */
export async function refreshPreview(): Promise<void> {
  const { files, options } = useImport.getState();
  if (files.length === 0) return resetImport();
  running?.abort();
  const { signal } = (running = new AbortController());
  const onProgress = (fraction: number | null, label = "Reading") =>
    !signal.aborted && useImport.setState({ working: { label, fraction } });
  onProgress(null);
  try {
    for (const file of files.filter((each) => !uploads.has(each))) {
      onProgress(null, `Opening ${file.name}`);
      uploads.set(file, await upload(file.blob, file.name, { signal }));
    }
    const input = { uploads: files.map((file) => uploads.get(file)!), options };
    const preview = await api.previewImport(input, { signal, onProgress });
    if (options.update === undefined && preview.parts.some((part) => part.repeated))
      setOptions({ update: true });
    else useImport.setState({ preview, working: null });
  } catch (error) {
    if (!signal.aborted)
      useImport.setState({ preview: { parts: [], error: messageOf(error) }, working: null });
  }
}

/** A file replaces an earlier one of the same name, as when it was corrected and dropped again. */
export function addFiles(added: NamedBlob[]): void {
  const byName = new Map([...useImport.getState().files, ...added].map((file) => [file.name, file]));
  useImport.setState({ files: [...byName.values()] });
  void refreshPreview();
  releaseUnused();
}

export function setOptions(values: ImportOptions): void {
  useImport.setState(({ options }) => ({ options: { ...options, ...values } }));
  void refreshPreview();
}

export function setFileOptions(name: string, values: NonNullable<ImportOptions["files"]>[string]): void {
  const { files } = useImport.getState().options;
  setOptions({ files: { ...files, [name]: { ...files?.[name], ...values } } });
}

export function setPartOptions(id: string, values: PartOptions): void {
  const { parts } = useImport.getState().options;
  setOptions({ parts: { ...parts, [id]: { ...parts?.[id], ...values } } });
}

/** Stores what the preview shows. */
export async function commitImport(id: string): Promise<void> {
  useImport.setState({ working: { label: "Importing", fraction: null } });
  try {
    await api.commitImport({ id });
    useImport.setState(EMPTY);
    releaseUnused();
    await sync();
  } finally {
    useImport.setState({ working: null });
  }
}
