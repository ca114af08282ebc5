import { lazy } from "react";
import type { DocumentKind } from "../../../main/report/context.ts";
import { openView } from "../../state/layout.ts";
import { createProjectStore } from "../../state/project-store.ts";

export const DOCUMENT_LABELS: Record<DocumentKind, string> = {
  proposal: "Proposal",
  install: "Install pack",
  technical: "Technical appendix",
  acceptance: "Acceptance report",
};

/** The forms beside the proposal. */
export type FormTab = "prices" | "job" | "installer";

export const useDocuments = createProjectStore((): { kind: DocumentKind; tab: FormTab } => ({
  kind: "proposal",
  tab: "prices",
}));

const Component = lazy(() => import("./DocumentsView.tsx"));

export function openDocument(kind: DocumentKind, tab?: FormTab): void {
  useDocuments.setState({ kind, ...(tab && { tab }) });
  openView({ id: "documents", title: "Documents", Component });
}
