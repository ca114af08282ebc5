import { Download } from "lucide-react";
import { create } from "zustand";
import type { SourceId } from "../../../main/basemaps/online/sources.ts";
import { Cancelled, messageOf } from "../../../sim/base/errors.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { useComputed } from "../../state/computed.ts";
import { sync } from "../../state/project.ts";
import {
  Button,
  Checkbox,
  LengthField,
  Notice,
  Progress,
  Section,
  Select,
  toast,
  useUnits,
} from "../../ui/index.ts";
import { api, useOnline } from "./state.ts";

interface Offline {
  map: SourceId | "none";
  terrain: boolean;
  marginM: number;
  /** Outside the panel's own state, so that a download goes on while the panel is closed. */
  work: { fraction: number; text: string; cancel(): void } | null;
  /** Why the last download ended early. */
  stopped: string | null;
}

const useOffline = create<Offline>(() => ({
  map: "imagery",
  terrain: true,
  marginM: 1000,
  work: null,
  stopped: null,
}));
const choose = (choice: Partial<Offline>) => useOffline.setState({ ...choice, stopped: null });

async function download(request: { sources: SourceId[]; marginM: number }): Promise<void> {
  const controller = new AbortController();
  const onProgress = (fraction: number, text = "Downloading") =>
    useOffline.setState({ work: { fraction, text, cancel: () => controller.abort() }, stopped: null });
  onProgress(0);
  try {
    const { warnings } = await api.takeOffline(request, { signal: controller.signal, onProgress });
    await sync();
    toast(["The area is saved in the project.", ...warnings].join(" "), {
      severity: warnings.length > 0 ? "warning" : "success",
    });
    useOffline.setState({ work: null });
  } catch (error) {
    useOffline.setState({ work: null, stopped: `${messageOf(error)} What has arrived is kept for a week.` });
    if (!(error instanceof Cancelled))
      toast(`The area was not saved. ${messageOf(error)}`, { severity: "error" });
  }
}

export function OfflineSection() {
  const { settings, sources } = useOnline();
  const { map, terrain, marginM, work, stopped } = useOffline();
  const units = useUnits();
  const wanted: SourceId[] = [...(map === "none" ? [] : [map]), ...(terrain ? ["terrain" as const] : [])];
  const request = { sources: wanted, marginM };
  const idle = Boolean(settings?.enabled) && !work;
  const estimate = useComputed(
    (options) => (idle && wanted.length > 0 ? api.estimateOffline(request, options) : null),
    [idle, map, terrain, marginM, settings],
  );
  if (work)
    return (
      <Section title="Take this area offline">
        <Progress label={work.text} fraction={work.fraction} onCancel={work.cancel} />
      </Section>
    );
  if (!settings?.enabled)
    return (
      <Section title="Take this area offline">
        <p className="muted">Turn on online maps to save imagery and terrain for the site in the project.</p>
      </Section>
    );

  const maps = [
    { value: "imagery" as const, label: "Aerial imagery (US)" },
    ...(sources.some(({ id }) => id === "custom")
      ? [{ value: "custom" as const, label: "Your own address" }]
      : []),
    { value: "none" as const, label: "No map" },
  ];
  const parts = (!estimate.error && wanted.length > 0 && estimate.value) || [];
  const toFetch = parts.reduce((sum, part) => sum + part.tiles - part.heldTiles, 0);
  const megabytes = parts.reduce((sum, part) => sum + part.bytesToFetch, 0) / 1e6;
  return (
    <Section title="Take this area offline">
      <Select
        label="Map to save"
        help="The street map's terms do not allow saving it."
        value={map}
        options={maps}
        onChange={(chosen) => choose({ map: chosen })}
      />
      <Checkbox label="Terrain too" checked={terrain} onChange={(checked) => choose({ terrain: checked })} />
      <LengthField
        label="Around the site"
        kind="distance"
        min={0}
        max={50_000}
        value={marginM}
        onCommit={(lengthM) => choose({ marginM: lengthM })}
      />
      {parts.length > 0 && (
        <div className={`offline-estimate ${estimate.stale ? "stale" : ""}`}>
          {parts.map(({ name, tiles, detailM }) => (
            <div key={name} className="muted">
              {name.split(" (")[0]}: {counted(tiles, "tile")}, detail {formatLength(detailM, "height", units)}
            </div>
          ))}
          {toFetch === 0
            ? "All of it is downloaded already."
            : `${counted(toFetch, "tile")} to download, about ${formatNumber(Math.max(0.1, megabytes), 1)} MB.`}
        </div>
      )}
      {(estimate.error ?? stopped) && <Notice severity="warning">{estimate.error ?? stopped}</Notice>}
      <Button
        variant="primary"
        icon={Download}
        disabledReason={wanted.length === 0 ? "Choose a map or terrain." : estimate.error}
        onClick={() => download(request)}
      >
        {stopped ? "Resume" : "Save in the project"}
      </Button>
    </Section>
  );
}
