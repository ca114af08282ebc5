import { useState, type SubmitEvent } from "react";
import { messageOf } from "../../../sim/base/errors.ts";
import { REGIONS } from "../../../sim/lorawan/regions.ts";
import type { RegionName } from "../../../sim/plan/plan.ts";
import { getPreference, setPreference } from "../../state/preferences.ts";
import { createProject } from "../../state/project.ts";
import { Button, Dialog, Field, Notice } from "../../ui/index.ts";
import { RegionSelect } from "../RegionSelect.tsx";
import { closeDialog } from "../shell/dialogs.ts";

const REGION_BY_TIME_ZONE: [RegExp, RegionName][] = [
  [/^(Europe|Africa)\//, "EU868"],
  [/^Australia\/|Auckland|Sao_Paulo|Argentina|Buenos_Aires|Santiago/, "AU915"],
  [/Kolkata|Calcutta/, "IN865"],
  [/Seoul/, "KR920"],
  [/Shanghai/, "CN470"],
  [/Tokyo|Singapore|Bangkok|Jakarta|Kuala_Lumpur/, "AS923"],
];

/** The region of the user's last new project, or a guess from the computer's time zone. */
function likelyRegion(): RegionName {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const last = getPreference("region", "");
  if (Object.hasOwn(REGIONS, last)) return last as RegionName;
  return REGION_BY_TIME_ZONE.find(([zones]) => zones.test(timeZone))?.[1] ?? "US915";
}

export function NewProjectDialog() {
  const [name, setName] = useState("");
  const [region, setRegion] = useState(likelyRegion);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function create(event: SubmitEvent) {
    event.preventDefault();
    setBusy(true);
    try {
      await setPreference("region", region);
      await createProject({ name: name.trim() || undefined, region });
      closeDialog();
    } catch (fault) {
      setError(messageOf(fault));
      setBusy(false);
    }
  }

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button
        type="submit"
        form="new-project"
        variant="primary"
        disabledReason={busy && "Creating the project."}
      >
        Create project
      </Button>
    </>
  );
  return (
    <Dialog title="New project" footer={footer} onClose={closeDialog}>
      <form id="new-project" className="stack" onSubmit={create}>
        <Field label="Name" layout="stacked">
          {(control) => (
            <span className="text-box">
              <input
                {...control}
                data-autofocus
                maxLength={200}
                autoComplete="off"
                placeholder="Untitled"
                value={name}
                onChange={({ target }) => setName(target.value)}
              />
            </span>
          )}
        </Field>
        <RegionSelect value={region} onChange={setRegion} />
        <small className="muted">Choose where the farm is. You can change both later.</small>
        {error && <Notice severity="error">{error}</Notice>}
      </form>
    </Dialog>
  );
}
