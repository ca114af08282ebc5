import { Download } from "lucide-react";
import { useEffect } from "react";
import type { routes } from "../../../main/api/routes/export.ts";
import type { DocumentKind } from "../../../main/report/context.ts";
import { INSTALLER } from "../../../sim/plan/installer.ts";
import { USUAL_PAPER } from "../../panels/shell/PreferencesButton.tsx";
import { client, receive } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { usePreference } from "../../state/preferences.ts";
import { loadUserValue, useUserValue } from "../../state/user-values.ts";
import { Button, dismissTopic, Segmented, toast, useUnits, withProgress } from "../../ui/index.ts";
import { usePeriod } from "../check/state.ts";
import { WorkStatus } from "../season/WorkStatus.tsx";
import { InstallerForm } from "./InstallerForm.tsx";
import { JobForm } from "./JobForm.tsx";
import { DOCUMENT_LABELS, useDocuments } from "./open-document.ts";
import { PagePreview } from "./PagePreview.tsx";
import { PriceForm } from "./PriceForm.tsx";
import "./proposal.css";

const api = client<typeof routes>();

const WARNINGS = "document warnings";
const KINDS = Object.entries(DOCUMENT_LABELS).map(([value, label]) => ({
  value: value as DocumentKind,
  label,
}));
const TABS = [
  { value: "prices", label: "Prices" },
  { value: "job", label: "This job" },
  { value: "installer", label: "Your details" },
] as const;
const FORMS = { prices: PriceForm, job: JobForm, installer: InstallerForm };

function Forms() {
  const tab = useDocuments((state) => state.tab);
  const Form = FORMS[tab];
  return (
    <div className="document-forms">
      <div className="padded">
        <Segmented
          label="Form"
          value={tab}
          options={TABS}
          onChange={(value) => useDocuments.setState({ tab: value })}
        />
      </div>
      <div key={tab} className="document-form">
        <Form />
      </div>
    </div>
  );
}

/** Each document as it will be saved. The proposal has its forms beside it, and follows them. */
export default function DocumentsView() {
  const kind = useDocuments((state) => state.kind);
  const units = useUnits();
  const paper = usePreference("paper", USUAL_PAPER);
  const { from, to } = usePeriod();
  const installer = useUserValue(INSTALLER);
  const layout = { document: kind, units, paper, health: { from, to } };
  const preview = useComputed(
    installer.value || installer.error
      ? async (options) => ({ kind, html: await api.previewDocument(layout, options) })
      : null,
    [kind, units, paper, from, to, JSON.stringify(installer)],
  );
  // The warnings are about the document on show, and would cover the map in later stages.
  useEffect(() => () => dismissTopic(WARNINGS), []);

  async function save(extension: string) {
    // A read waits its turn behind any of the user's details that are still being stored.
    await loadUserValue(INSTALLER);
    const { delivery, warnings } = await withProgress(`Saving: ${DOCUMENT_LABELS[kind]}`, (options) =>
      api.export({ ...layout, extension }, options),
    );
    if (delivery) toast(receive(delivery));
    if (warnings.length > 0) toast(warnings.join("\n"), { severity: "warning", topic: WARNINGS });
  }

  return (
    <div className="documents">
      <div className="row padded document-bar">
        <Segmented
          label="Document"
          value={kind}
          options={KINDS}
          onChange={(value) => useDocuments.setState({ kind: value })}
        />
        <span className="grow" />
        <Button onClick={() => save("html")}>Save as a web page</Button>
        <Button variant="primary" icon={Download} onClick={() => save("pdf")}>
          Save as PDF
        </Button>
      </div>
      {kind === "proposal" && <Forms />}
      <div className="document-main">
        <div className="document-status">
          <WorkStatus work={preview} label="Writing the document" />
        </div>
        <div key={kind} className="document-desk" role="region" aria-label="Preview" tabIndex={0}>
          {preview.value?.kind === kind && !preview.error && (
            <PagePreview html={preview.value.html} stale={preview.stale} />
          )}
        </div>
      </div>
    </div>
  );
}
