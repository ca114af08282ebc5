import { createHash } from "node:crypto";
import { sum } from "../../../sim/base/statistics.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Change } from "../../../sim/plan/project-changes.ts";
import { logAssets } from "../../../sim/plan/project.ts";
import { MOISTURES, type Moisture } from "../../../sim/plan/schema/values.ts";
import type { UplinksAsset } from "../../../sim/plan/uplink-log.ts";
import { countLinks, reviseMeasurements } from "../../../sim/survey/surveys.ts";
import { baseName } from "../../formats/companions.ts";
import type { Dataset } from "../../formats/reader.ts";
import { stageLog } from "../../formats/uplinks/stored-log.ts";
import type { UplinkDataset } from "../../formats/uplinks/uplink.ts";
import { recogniseColumns } from "../headings.ts";
import type { Choice, Converted, ImportContext, Importer, Records } from "../importer.ts";
import { MEASUREMENT_COLUMNS } from "../measurements/columns.ts";
import { matchLog, summariseLog, type MatchedLog } from "../measurements/from-log.ts";
import { hasConditions, openTable, tallyTable } from "../measurements/from-table.ts";
import { namesGateways } from "../measurements/gateway-column.ts";
import { matchPlan, reportUnmatched } from "../measurements/matching.ts";
import { isLog, readTableLog } from "../measurements/table-log.ts";
import type { Summary } from "../measurements/tally.ts";
import { AXES } from "../placement.ts";
import { hasPositions } from "../positions.ts";
import { isWaterHeading } from "../season/water.ts";

type Source = Records | Dataset<"uplinks">;

/** The survey that a file becomes, and what of the project's it takes the place of. */
interface Target {
  survey: string;
  digest: string;
  replaced?: Measurement;
  replacedLog?: UplinksAsset;
}

const MOISTURE: Choice = {
  key: "moisture",
  label: "Soil when measured",
  options: MOISTURES.map((value) => ({ value, label: capitalised(value) })),
};

export const importer: Importer = {
  kind: "measurements",
  label: "Measurements",
  order: 40,
  columns: MEASUREMENT_COLUMNS,
  choices: [MOISTURE, AXES],

  claims(part) {
    if (part.type === "uplinks") return 2;
    if (part.type !== "records" || part.shape === "areas") return 0;
    const found = recogniseColumns(part.headings, MEASUREMENT_COLUMNS);
    const isNamed = found.has("node") || found.has("devEui");
    if (!found.has("rssi") && !(found.has("devEui") && found.has("counter"))) return 1;
    if (namesGateways(part)) return 6;
    if (holdsSeason(part)) return 1;
    // Named points are nodes, even with their last signal strength beside them.
    return isNamed && hasPositions(part) && !repeatsNames(part, found.get("node") ?? found.get("devEui")!)
      ? 1
      : 6;
  },

  async convert(part, context) {
    const source = part as Source;
    const target = findTarget(source, context);
    const matching = matchPlan(context);
    let content: UplinkDataset | undefined = source.type === "uplinks" ? source : undefined;
    let summaries: Summary[] | undefined;
    if (source.type === "records") {
      const table = await openTable(source, matching, context);
      if (isLog(table, matching, context)) content = readTableLog(table, context);
      if (!content || hasConditions(table)) summaries = tallyTable(table, matching, context);
      if (holdsSeason(source))
        context.note(
          "",
          "It also has dates and water contents. To take those as the season, import it again as a season (--as season).",
        );
    }
    const log = content && matchLog(content, matching, context);
    const drawn = log && summariseLog(log, findEarlierLogs(target, context), matching, context);
    summaries ??= drawn!.summaries;

    const isOfUse = summaries.length > 0 || Boolean(log?.nodes.length);
    const fate = log ? "What matches nothing calibrates nothing." : "Their packets were left out.";
    reportUnmatched(matching, isOfUse ? fate : null, context);
    const euis = [...matching.nodes.recordEuis(), ...matching.gateways.recordEuis()];
    if (drawn?.added === 0 && summaries.length === 0 && !target.replaced && !target.replacedLog)
      return { summary: "no uplinks that the project lacks", changes: euis };

    const stored = storeSurvey(summaries, target, drawn?.superseded ?? [], context);
    const kept = storeLog(log, target, context);
    return {
      ...stored,
      summary:
        summaries.length > 0
          ? stored.summary
          : `a log of ${counted(drawn!.added, "uplink")}, with no levels to calibrate by`,
      changes: [...euis, ...stored.changes, ...kept.changes],
      staged: kept.staged,
    };
  },
};

const holdsSeason = ({ headings }: Records) =>
  headings.some(isWaterHeading) && recogniseColumns(headings, MEASUREMENT_COLUMNS).has("time");

function repeatsNames({ rows }: Records, { index }: { index: number }): boolean {
  return rows.length > 2 && new Set(rows.map(({ cells }) => cells[index])).size <= rows.length / 2;
}

function storeSurvey(
  summaries: Summary[],
  target: Target,
  superseded: string[],
  context: ImportContext,
): Converted {
  const { survey, digest, replaced } = target;
  const chosen = context.options.choices?.moisture as Moisture | undefined;
  const stated = chosen || (replaced && !replaced.moistureAssumed ? replaced.moisture : null);
  const usual = stated ?? context.plan.settings.moisture;
  const insert = summaries.map((each) => ({
    ...each,
    survey,
    source: digest,
    moisture: each.moisture ?? usual,
    moistureAssumed: !each.moisture && !stated && !each.vwcPct,
  }));
  if (insert.some(({ moistureAssumed }) => moistureAssumed))
    context.note(
      "",
      `Took the soil as ${usual}, as the plan has it. Say how wet it was during this survey, since calibration depends on it (--moisture dry, typical or wet).`,
    );
  const gone = new Set([...(replaced || target.replacedLog ? [survey] : []), ...superseded]);
  for (const name of gone) context.note("", `It replaces the survey "${name}", so nothing counts twice.`);

  const silent = countLinks(insert) - countLinks(insert.filter(({ heard }) => heard));
  const packets = counted(sum(insert.map((each) => each.packets)), "packet");
  return {
    summary: `measurements of ${counted(countLinks(insert), "link")}, from ${packets}${silent ? ` (${silent} not heard)` : ""}`,
    changes: [
      ...reviseMeasurements(context.project.measurements, (each) => (gone.has(each.survey) ? null : each)),
      { kind: "spliceMeasurements", insert },
    ],
    places: insert.map(({ at: { lat, lon } }) => ({ lat, lon })),
  };
}

/** A log that replaces another keeps its place, since each adds only to those before it. */
function storeLog(
  log: MatchedLog | undefined,
  { survey, digest, replacedLog }: Target,
  context: ImportContext,
) {
  const changes: Change[] = replacedLog ? [{ kind: "removeAsset", id: replacedLog.id }] : [];
  if (!log?.nodes.length) return { changes };
  const { devices, gateways, uplinks, nodes, columns } = log;
  const description = { name: survey, digest, uplinks, devices, gateways, bounds: boundsOf(nodes)! };
  const staged = stageLog(log, description, context.scratchDir);
  context.logs.push({ id: staged.asset.id, name: survey, devices, gateways, columns });
  const index = replacedLog && context.project.assets.indexOf(replacedLog);
  changes.push({ kind: "addAsset", asset: staged.asset, index });
  return { changes, staged: [staged] };
}

/** The stored logs before this one whose packets are among the measurements. */
function findEarlierLogs({ replacedLog }: Target, { project, logs }: ImportContext) {
  const assets = logAssets(project);
  const sources = new Set(project.measurements.map(({ source }) => source));
  return assets
    .slice(0, replacedLog && assets.indexOf(replacedLog))
    .filter(({ digest }) => sources.has(digest))
    .flatMap((asset) => logs.find(({ id }) => id === asset.id) ?? []);
}

function digestOf(source: Source): string {
  const hash = createHash("sha256");
  if (source.type === "records")
    for (const { cells, geometry } of source.rows) hash.update(JSON.stringify([cells, geometry]));
  else {
    const { devices, gateways, columns } = source.log;
    hash.update(JSON.stringify([devices, gateways]));
    for (const column of Object.values(columns)) hash.update(column);
  }
  return hash.digest("hex").slice(0, 16);
}

/** The same content replaces its survey under any name. Other content under a known name is a new survey. */
function findTarget(source: Source, context: ImportContext): Target {
  const { measurements } = context.project;
  const assets = logAssets(context.project);
  const digest = digestOf(source);
  const fileName = baseName(context.file.name);
  const name = (source.layer ? `${fileName} (${source.layer})` : fileName).slice(0, 190).trim();
  const known = [...measurements, ...assets.map((asset) => ({ survey: asset.name, source: asset.digest }))];
  const same =
    known.find((each) => each.source === digest) ??
    (context.update ? known.find(({ survey }) => survey === name) : undefined);
  if (same) {
    const replaced = measurements.find(({ survey }) => survey === same.survey);
    return {
      survey: same.survey,
      digest,
      replaced,
      replacedLog: assets.find((each) => each.digest === same.source),
    };
  }
  const survey = freeName(name, new Set(known.map((each) => each.survey)));
  if (survey !== name)
    context.note(
      "",
      `Another survey is named "${name}", so this one is "${survey}". Remove the other if this replaces it (--update).`,
    );
  return { survey, digest };
}
