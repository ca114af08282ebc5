import { FilePlus, FolderOpen } from "lucide-react";
import { useEffect, useRef } from "react";
import { sumOf } from "../../../sim/base/statistics.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { openStage } from "../../panels/stages/stages.ts";
import { closePanel } from "../../state/layout.ts";
import { useProject } from "../../state/project.ts";
import { attempt, Button, Field, Notice, Progress, Segmented, SeverityIcon, toast } from "../../ui/index.ts";
import { openSeason } from "../season/open-season.ts";
import { namedBlobs, pastedRows } from "./dropped-files.ts";
import {
  addFiles,
  commitImport,
  refreshPreview,
  resetImport,
  setOptions,
  useImport,
} from "./import-state.ts";
import { PartCard } from "./PartCard.tsx";
import { extentOf } from "./PreviewLayer.tsx";
import { withoutFlags } from "./wording.ts";

const WHAT_OPENS = [
  ["Fields and obstacles", "Shapefile, KML, KMZ, GeoJSON, GeoPackage, GPX, ISOXML"],
  ["Nodes, gateways, soils", "CSV, TSV, Excel, ODS, or any of the above"],
  ["Soil surveys", "A Web Soil Survey zip, SoilGrids files, a soil map"],
  ["A season", "A logger's export, or any table of dates and water content"],
  ["Logs and test readings", "From The Things Stack or ChirpStack, or a table of RSSI"],
  ["Terrain", "GeoTIFF, SRTM .hgt, ASCII grid, XYZ, a machine's log"],
  ["Base maps", "MBTiles, PMTiles, GeoTIFF photographs"],
];

function showSeason(): void {
  openStage("design");
  openSeason();
}

const showUnsettled = () => document.querySelector("[data-unsettled]")?.scrollIntoView({ block: "start" });

export default function ImportPanel() {
  const { files, preview, working, options } = useImport();
  const revision = useProject((state) => state.open?.revision);
  const seenRevision = useRef(revision);
  useEffect(() => {
    if (seenRevision.current !== revision) void refreshPreview();
    seenRevision.current = revision;
  }, [revision]);

  if (files.length === 0) return <NothingYet />;
  const parts = preview?.parts ?? [];
  const existing = parts.reduce((sum, part) => sum + part.existing, 0);
  const changed = sumOf(
    parts.flatMap((part) => part.differences),
    ({ count }) => count,
  );
  const unsettled = parts.find((part) => part.error);
  const blocked = preview?.error && (unsettled ? "Settle the marked problems first." : preview.error);

  async function finish() {
    await commitImport(preview!.id!);
    closePanel();
    // By the next frame the table has opened and the map has its new size.
    const { bounds, isBackdrop } = extentOf(parts);
    if (!isBackdrop) requestAnimationFrame(() => fitBounds(bounds));
    if (parts.some(({ kind }) => kind === "season")) showSeason();
    const summaries = parts.filter(({ kind }) => kind).map(({ summary }) => summary);
    toast(`Imported ${listed(summaries, 8)}.`);
  }

  return (
    <div className="import-panel">
      <div className={`import-parts ${working ? "stale" : ""}`} aria-busy={working !== null}>
        {parts.map((part) => (
          <PartCard key={part.id} part={part} />
        ))}
        <div className="stack padded">
          {preview?.error && !unsettled && <Notice severity="error">{withoutFlags(preview.error)}</Notice>}
          <div className="row">
            <ChooseFiles label="Add files" />
            <Button variant="quiet" onClick={resetImport}>
              Start over
            </Button>
          </div>
        </div>
      </div>
      <div className="import-foot stack">
        {working && (
          <div className="delayed">
            <Progress {...working} onCancel={working.label === "Importing" ? undefined : resetImport} />
          </div>
        )}
        {unsettled && parts.length > 1 && (
          <div className="row">
            <SeverityIcon severity="warning" />
            <span className="grow truncate">{unsettled.file} needs attention.</span>
            <Button size="small" onClick={showUnsettled}>
              Show
            </Button>
          </div>
        )}
        {existing > 0 && (
          <>
            <span>The project already has {counted(existing, "item")} of the same name.</span>
            <Segmented
              label="Items of the same name"
              value={options.update ?? false}
              options={[
                { value: true, label: "Update by name" },
                { value: false, label: "Keep both" },
              ]}
              onChange={(update) => setOptions({ update })}
            />
          </>
        )}
        <div className="row">
          <small className="muted grow">
            {changed > 0 ? `Changes ${counted(changed, "stored value")}.` : "One step, which you can undo."}
          </small>
          <Button onClick={closePanel}>Cancel</Button>
          <Button
            variant="primary"
            disabledReason={working || !preview ? "Still reading." : blocked}
            onClick={() => attempt(finish)}
          >
            Add to project
          </Button>
        </div>
      </div>
    </div>
  );
}

function ChooseFiles({ label, primary }: { label: string; primary?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button
        variant={primary ? "primary" : "default"}
        icon={primary ? FolderOpen : FilePlus}
        onClick={() => input.current!.click()}
      >
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          addFiles(namedBlobs(target.files ?? []));
          target.value = "";
        }}
      />
    </>
  );
}

function NothingYet() {
  return (
    <div className="stack padded import-start">
      <div className="import-target">
        <ChooseFiles label="Choose files" primary />
        <span className="muted">or drop files, zips or a folder anywhere in the window</span>
      </div>
      <Field
        label="Or paste rows from a spreadsheet"
        layout="stacked"
        help="Copy the header row too, with units, such as Depth (cm)."
      >
        {(control) => (
          <span className="text-box">
            <textarea
              {...control}
              rows={3}
              placeholder="Name    Latitude    Longitude    Depth (cm)"
              onPaste={(event) => {
                event.preventDefault();
                addFiles([pastedRows(event.clipboardData.getData("text/plain"))]);
              }}
              onBlur={({ target }) => target.value.trim() && addFiles([pastedRows(target.value)])}
            />
          </span>
        )}
      </Field>
      <dl>
        {WHAT_OPENS.map(([what, formats]) => (
          <div key={what}>
            <dt>{what}</dt>
            <dd className="muted">{formats}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
