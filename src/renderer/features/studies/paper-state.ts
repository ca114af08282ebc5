import { create } from "zustand";
import type { Claim } from "../../../sim/studies/paper-claims.ts";
import type { FigureNumber } from "../../../sim/studies/paper-figures.ts";
import { receive, upload, type CallOptions } from "../../state/api.ts";
import { toast, withProgress } from "../../ui/index.ts";
import { api } from "./state.ts";

export type Figure = Awaited<ReturnType<typeof api.paperFigure>>;

/** Nothing here depends on the project, so each part is worked out once, when it is first shown. */
interface Paper {
  shown: FigureNumber | "claims";
  figures: Partial<Record<FigureNumber, Figure>>;
  claims: Claim[] | null;
}

export const usePaper = create<Paper>(() => ({ shown: 7, figures: {}, claims: null }));

/** Runs a figure from the plan in `file`, or else from the paper's own. */
async function runFigure(number: FigureNumber, options: CallOptions, file?: File): Promise<void> {
  const uploadId = file && (await upload(file, file.name, options));
  const figure = await api.paperFigure({ number, uploadId }, options);
  usePaper.setState(({ figures }) => ({ figures: { ...figures, [number]: figure } }));
}

export async function loadPart(part: Paper["shown"], options: CallOptions): Promise<void> {
  if (part === "claims") usePaper.setState({ claims: await api.paperClaims({}, options) });
  else await runFigure(part, options);
}

export function rerunFigure(number: FigureNumber, file?: File): Promise<void> {
  return withProgress(`Working on Fig ${number}`, (options) => runFigure(number, options, file));
}

export async function savePaper(): Promise<void> {
  const figures = Object.values(usePaper.getState().figures).map(({ chart: _chart, ...files }) => files);
  const delivery = await withProgress("Saving the figures", (options) => api.savePaper({ figures }, options));
  if (delivery) toast(receive(delivery));
}
