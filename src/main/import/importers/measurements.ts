import { createHash } from "node:crypto";
import { InputError } from "../../../sim/base/errors.ts";
import { sum } from "../../../sim/base/statistics.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import { MOISTURES, type Moisture } from "../../../sim/plan/schema/values.ts";
import { countLinks, removeSurvey } from "../../../sim/survey/surveys.ts";
import { baseName } from "../../formats/companions.ts";
import type { Dataset } from "../../formats/reader.ts";
import { recogniseColumns } from "../headings.ts";
import type { Choice, ImportContext, Importer, Records } from "../importer.ts";
import { GATEWAY, MEASUREMENT_COLUMNS, NODE, RSSI } from "../measurements/columns.ts";
import { tallyLog } from "../measurements/from-log.ts";
import { tallyTable } from "../measurements/from-table.ts";
import { Tally } from "../measurements/tally.ts";
import { AXES } from "../placement.ts";
import { hasPositions } from "../positions.ts";

type Source = Records | Dataset<"uplinks">;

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
    const found = recogniseColumns(part.headings, [RSSI, NODE, GATEWAY]);
    if (!found.has("rssi")) return 1;
    // Named points are nodes, even with their last signal strength beside them.
    return found.has("node") && !found.has("gateway") && hasPositions(part) ? 1 : 6;
  },

  async convert(part, context) {
    const source = part as Source;
    if (source.type === "records" && context.plan.gateways.length === 0)
      throw new InputError(
        "It holds measurements, but the plan has no gateway. Add the one that heard them first.",
      );
    const tally = new Tally(context.plan);
    if (source.type === "uplinks") tallyLog(source.uplinks, tally, context);
    else await tallyTable(source, tally, context);
    const summaries = tally.summaries();
    reportUnmatched(tally, summaries.length > 0, context);

    const digest = digestOf(source);
    const { survey, replaced } = surveyFor(source, digest, context);
    const chosen = context.options.choices?.moisture as Moisture | undefined;
    const stated = chosen || (replaced && !replaced.moistureAssumed ? replaced.moisture : null);
    const usual = stated ?? context.plan.settings.moisture;
    const insert = summaries.map((each) => ({
      ...each,
      survey,
      source: digest,
      moisture: each.moisture ?? usual,
      moistureAssumed: !each.moisture && !stated,
    }));
    if (insert.some(({ moistureAssumed }) => moistureAssumed))
      context.note(
        "",
        `Took the soil as ${usual}, as the plan has it. Say how wet it was during this survey, since calibration depends on it (--moisture dry, typical or wet).`,
      );

    const silent = countLinks(insert) - countLinks(insert.filter(({ heard }) => heard));
    const packets = counted(sum(insert.map((each) => each.packets)), "packet");
    return {
      summary: `measurements of ${counted(countLinks(insert), "link")}, from ${packets}${silent ? ` (${silent} not heard)` : ""}`,
      changes: [
        ...removeSurvey(context.project.measurements, survey),
        { kind: "spliceMeasurements", insert },
      ],
      places: insert.map(({ at: { lat, lon } }) => ({ lat, lon })),
    };
  },
};

function reportUnmatched(tally: Tally, anyMatched: boolean, context: ImportContext): void {
  const [nodes, gateways] = [tally.nodes.listMissed(), tally.gateways.listMissed()];
  const sentences = [
    nodes && `No node matches ${nodes}.`,
    gateways && `No gateway matches ${gateways}.`,
  ].filter(Boolean);
  const cure = "Give the plan's nodes and gateways these names or EUIs, and import it again.";
  if (!anyMatched)
    throw new InputError(
      sentences.length > 0
        ? `None of its measurements fits the plan. ${sentences.join(" ")} ${cure}`
        : "None of its rows has a signal strength.",
    );
  for (const sentence of sentences) context.note("", sentence);
  if (sentences.length > 0)
    context.note("", `What matches nothing and has no position was left out. ${cure}`);
}

function digestOf(source: Source): string {
  const hash = createHash("sha256");
  if (source.type === "uplinks") for (const uplink of source.uplinks) hash.update(JSON.stringify(uplink));
  else for (const { cells, geometry } of source.rows) hash.update(JSON.stringify([cells, geometry]));
  return hash.digest("hex").slice(0, 16);
}

/** The same content replaces its survey under any name. Other content under a known name is a new survey. */
function surveyFor(
  source: Source,
  digest: string,
  context: ImportContext,
): { survey: string; replaced?: Measurement } {
  const { measurements } = context.project;
  const fileName = baseName(context.file.name);
  const name = (source.layer ? `${fileName} (${source.layer})` : fileName).slice(0, 190).trim();
  const replaced =
    measurements.find((each) => each.source === digest) ??
    (context.update ? measurements.find(({ survey }) => survey === name) : undefined);
  if (replaced) {
    context.note("", `It replaces the survey "${replaced.survey}", so nothing counts twice.`);
    return { survey: replaced.survey, replaced };
  }
  const survey = freeName(name, new Set(measurements.map((each) => each.survey)));
  if (survey !== name)
    context.note(
      "",
      `Another survey is named "${name}", so this one is "${survey}". Remove the other if this replaces it (--update).`,
    );
  return { survey };
}
