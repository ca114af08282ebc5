import { Download, Import } from "lucide-react";
import { create } from "zustand";
import type { routes } from "../../../main/api/routes/soils.ts";
import { Cancelled, messageOf } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { sync, usePlan } from "../../state/project.ts";
import { Button, Notice, Progress, Section, toast } from "../../ui/index.ts";
import { OnlineSwitch } from "../basemaps/OnlineSection.tsx";
import { useOnline } from "../basemaps/state.ts";
import { openImport } from "../import/open-import.ts";

const api = client<typeof routes>();

/** Outside the panel's own state, so that a fetch goes on while the panel is closed. */
const useFetching = create<{ work: { fraction: number; text: string; cancel(): void } | null }>(() => ({
  work: null,
}));

async function fetchSoils(): Promise<void> {
  const controller = new AbortController();
  const onProgress = (fraction: number, text = "Asking SoilGrids") =>
    useFetching.setState({ work: { fraction, text, cancel: () => controller.abort() } });
  onProgress(0);
  try {
    const { summary, notes } = await api.fetchSoils({}, { signal: controller.signal, onProgress });
    await sync();
    toast([`Added ${summary}.`, ...notes].join(" "), { severity: notes.length > 0 ? "warning" : "success" });
  } catch (error) {
    if (!(error instanceof Cancelled))
      toast(`No soils were added. ${messageOf(error)} What has arrived is kept.`, { severity: "error" });
  } finally {
    useFetching.setState({ work: null });
  }
}

export default function SoilSurveyPanel() {
  return (
    <>
      <Section title="United States: Web Soil Survey">
        <p className="muted">
          At websoilsurvey.nrcs.usda.gov, choose Download Soils Data for your county or an area of interest.
          Import the zip as it came. Only the soils under your fields are kept.
        </p>
        <Button icon={Import} onClick={() => openImport()}>
          Import a survey
        </Button>
      </Section>
      <Section title="Anywhere: SoilGrids">
        <p className="muted">
          A model of the world's soils in cells of about 6&nbsp;ha (15&nbsp;acres): a start, until you have
          samples. Fetch it here, or import its GeoTIFFs from soilgrids.org.
        </p>
        <FetchControls />
      </Section>
    </>
  );
}

function FetchControls() {
  const { fields } = usePlan();
  const enabled = useOnline(({ settings }) => settings?.enabled);
  const work = useFetching((state) => state.work);
  const estimate = useComputed(
    (options) => (enabled && !work ? api.estimateSoilFetch({}, options) : null),
    [enabled, !work, fields],
  );
  if (work) return <Progress label={work.text} fraction={work.fraction} onCancel={work.cancel} />;
  const { places = 0, minutes = 0 } = (enabled && !estimate.error && estimate.value) || {};
  return (
    <>
      <OnlineSwitch />
      {places > 0 && (
        <p className="muted">
          Sends {counted(places, "place")} in your fields to ISRIC.
          {minutes > 0 && ` It answers five a minute, so this takes about ${minutes} min.`}
        </p>
      )}
      {enabled && estimate.error && <Notice severity="warning">{estimate.error}</Notice>}
      <Button
        variant="primary"
        icon={Download}
        disabledReason={enabled ? estimate.error : "Turn on online maps first."}
        onClick={fetchSoils}
      >
        Fetch soils for the fields
      </Button>
    </>
  );
}
