import { formatRange, spanOf } from "../../../sim/base/dates.ts";
import { InputError } from "../../../sim/base/errors.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { wetSeasonProblems } from "../../../sim/checks/season.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { SeasonDay } from "../../../sim/plan/plan.ts";
import { nearest } from "../../../sim/plan/schema/values.ts";
import { ask } from "../../formats/choices.ts";
import { cellText, isMissing, looksNumeric, quoted } from "../cells.ts";
import { Columns } from "../columns.ts";
import { isHarvestLog } from "../crowds.ts";
import { recogniseColumns } from "../headings.ts";
import type { ImportContext, Importer, Records, Part } from "../importer.ts";
import { RSSI } from "../measurements/columns.ts";
import { hasPositions, POSITION_COLUMNS } from "../positions.ts";
import { looseName } from "../quantities.ts";
import { mapRows } from "../rows.ts";
import { DATE_ORDER } from "../season/dates.ts";
import { DAY_COLUMNS, dayReader, firstDateColumn, holdsDates } from "../season/days.ts";
import { depthReader } from "../season/depths.ts";
import { isWaterHeading, WATER, waterColumns } from "../season/water.ts";
import { LAYER_COLUMNS } from "../soil-columns.ts";
import { pointName, soilName } from "../usual-columns.ts";

const KEY_COLUMNS = [...DAY_COLUMNS, soilName];

/** One channel's value at one time. */
type Reading = Omit<SeasonDay, "depths"> & { depthM?: number };

/** A logger's sheets and files may share a day, so the later parts of an import look at the earlier ones. */
const readingsByPart = new WeakMap<Part, Reading[]>();

const keyOf = ({ date, soil }: Reading) => `${date} ${soil ?? ""}`;

export const importer: Importer = {
  kind: "season",
  label: "Season",
  order: 40,
  columns: [DAY_COLUMNS[0], WATER, soilName, ...DAY_COLUMNS.slice(1)],
  choices: [DATE_ORDER],

  claims(part) {
    if (part.type !== "records" || part.shape === "areas") return 0;
    const found = recogniseColumns(part.headings, [
      ...DAY_COLUMNS,
      pointName,
      ...LAYER_COLUMNS,
      ...POSITION_COLUMNS,
    ]);
    const headed = found.get("date")?.index;
    const dateAt = headed !== undefined && holdsDates(part, headed, true) ? headed : firstDateColumn(part);
    if (part.statedKind || (dateAt < 0 && !(found.has("year") && found.has("day")))) return 1;
    const distinct = (index: number) => new Set(part.rows.map(({ cells }) => cellText(cells[index]))).size;
    // Nodes and soil samples may have a date and a water content too, but each stands on one row.
    const placed = part.shape !== null || hasPositions(part);
    const placeAt = POSITION_COLUMNS.flatMap(({ key }) => found.get(key)?.index ?? []);
    const places = new Set(
      part.rows.map(({ geometry, cells }) => JSON.stringify(geometry ?? placeAt.map((at) => cells[at]))),
    );
    const nameAt = found.get("name")?.index;
    const listsItems =
      placed && nameAt !== undefined && Math.min(distinct(nameAt), places.size) > 0.8 * part.rows.length;
    const sampled = found.has("sand") || found.has("texture") || found.has("bottom");
    // A combine logs the moisture of the grain.
    if (placed && isHarvestLog(part.headings)) return 1;
    if (part.headings.some(isWaterHeading)) return sampled || listsItems ? 1 : 5;
    const isSurvey = part.headings.some((heading) => /rssi/i.test(heading));
    // Dates beside nothing but numbers: a column for each soil, or a table without a header.
    const numeric = part.rows
      .slice(0, 20)
      .every(({ cells }) => cells.every((cell, i) => i === dateAt || isMissing(cell) || looksNumeric(cell)));
    const daily = dateAt >= 0 && distinct(dateAt) > Math.max(1, part.rows.length / 2);
    return numeric && daily && !isSurvey && !placed ? (found.has("clay") ? 5 : 2) : 1;
  },

  convert(part, context) {
    const own = readReadings(part as Records, context);
    const ownDays = new Set(own.map(keyOf));
    const shared = context.peers.flatMap(
      (peer) => (peer.part !== part && readingsByPart.get(peer.part)) || [],
    );
    readingsByPart.set(part, own);
    const days = wettestEachDay([...own, ...shared.filter((each) => ownDays.has(keyOf(each)))], context);
    const span = spanOf(days);
    const dates = new Set(days.map(({ date }) => date)).size;
    if (dates < span.days)
      context.note(
        "",
        `${counted(span.days - dates, "day has", "days have")} no reading, and will be unknown.`,
      );
    if (recogniseColumns((part as Records).headings, [RSSI]).size > 0)
      context.note(
        "",
        "Its signal levels were not read. To use them, import it again as measurements (--as measurements).",
      );
    const season = mergeDays(days, context);
    for (const { message } of wetSeasonProblems({ ...context.plan, season })) context.note("", message);
    const soils = new Set(days.flatMap(({ soil }) => soil ?? [])).size;
    return {
      summary: `${counted(dates, "day")} of water content${soils > 0 ? ` in ${counted(soils, "soil")}` : ""}, ${formatRange(span)}`,
      changes: [{ kind: "set", part: "season", value: season }],
    };
  },
};

function readReadings(records: Records, context: ImportContext): Reading[] {
  const columns = new Columns(records, KEY_COLUMNS, context);
  const dayOf = dayReader(records, columns, context);
  const taken = KEY_COLUMNS.flatMap(({ key }) => columns.heading(key) ?? []);
  const waters = waterColumns(records, taken, context);
  const rowDepthM = depthReader(
    records,
    waters.map(({ heading }) => heading),
    context,
  );
  const namesSoils = columns.has("soil") || waters.some(({ soil }) => soil !== null);
  const chosenSoil = namesSoils ? null : askForSoil(context);
  const names = context.plan.soils.map(({ name }) => name);
  const byLooseName = new Map(names.map((name) => [looseName(name), name]));

  function soilNamed(text: string): string {
    const name = names.includes(text) ? text : byLooseName.get(looseName(text));
    if (name) return name;
    const hint = names.length > 0 ? `Did you mean "${nearest(text, names)}"?` : "Import the soils first.";
    throw new InputError(
      `The plan has no soil ${quoted(text)}. ${hint} To use the series for all soils, leave that column unused (--column soil=).`,
    );
  }

  const all = mapRows(records.rows, context, (row) => {
    const values = waters.flatMap(({ values: byRow, ...channel }) =>
      byRow.has(row) ? [{ ...channel, vwcPct: byRow.get(row)! }] : [],
    );
    if (values.length === 0) return null;
    const [date, stated] = [dayOf(row), columns.text(row, "soil")];
    return values.map(({ soil, vwcPct, depthM }) => ({
      date,
      vwcPct,
      depthM: depthM ?? rowDepthM(row),
      soil: soil ?? (stated ? soilNamed(stated) : chosenSoil),
    }));
  }).flat();
  if (all.length === 0)
    throw new InputError(
      "None of its rows has a water content from 1 to 100%. If it holds a logger's raw counts, export the processed values.",
    );
  return all;
}

/** A logger lies in one soil, and its file seldom says which. Null is all of them. */
function askForSoil(context: ImportContext): string | null {
  const names = context.plan.soils.map(({ name }) => name);
  if (names.length < 2) return null;
  const all = freeName("all", new Set(names));
  const answer = ask(context, {
    key: "soil",
    label: "It was measured in",
    options: [{ value: all, label: "All soils" }, ...names.map((name) => ({ value: name, label: name }))],
    assumed: all,
  });
  return answer === all ? null : answer;
}

/** Tenths of a percent are finer than a probe's accuracy, and let many days share one simulation. */
function wettestEachDay(all: Reading[], context: ImportContext): SeasonDay[] {
  let rounded = false;
  const wettestPct = (some: Reading[]) => {
    const exactPct = some.reduce((most, { vwcPct }) => Math.max(most, vwcPct), 0);
    const vwcPct = Math.ceil(10 * exactPct - 1e-4) / 10;
    rounded ||= vwcPct - exactPct > 1e-5;
    return vwcPct;
  };
  const days = [...Map.groupBy(all, keyOf).values()].map((same): SeasonDay => {
    const day = { date: same[0].date, vwcPct: wettestPct(same), soil: same[0].soil };
    const byDepth = Map.groupBy(same, ({ depthM }) => depthM);
    // A channel of unknown depth could be in any layer.
    if (byDepth.has(undefined)) return day;
    const depths = [...byDepth].map(([depthM, some]) => ({ depthM: depthM!, vwcPct: wettestPct(some) }));
    return { ...day, depths: depths.sort((a, b) => a.depthM - b.depthM) };
  });
  if (days.length < all.length) context.note("", "Of a day's readings, the wettest was kept.");
  if (rounded) context.note("", "Water content was rounded up to 0.1%.");
  return days;
}

/** A new day, with the stored day's channels at the depths that it lacks. */
function withOtherDepths(day: SeasonDay, stored?: SeasonDay): SeasonDay {
  if (!day.depths || !stored?.depths) return day;
  const byDepth = new Map([...stored.depths, ...day.depths].map((each) => [each.depthM, each]));
  const depths = [...byDepth.values()].sort((a, b) => a.depthM - b.depthM);
  return { ...day, depths, vwcPct: Math.max(...depths.map(({ vwcPct }) => vwcPct)) };
}

/** The plan's season with the new days, which replace those of the same date, soil and depth. */
function mergeDays(fresh: SeasonDay[], context: ImportContext): SeasonDay[] {
  const before = context.plan.season;
  const stored = new Map(before.map((day) => [keyOf(day), day]));
  const days = fresh.map((day) => withOtherDepths(day, stored.get(keyOf(day))));
  const drier = days.filter((day) => day.vwcPct < (stored.get(keyOf(day))?.vwcPct ?? 0));
  if (drier.length > 0)
    context.note(
      "",
      `It makes ${counted(drier.length, "day")} drier than before. If it is from another logger, import both files together, which keeps the wettest, or give each its soil.`,
    );
  const incoming = new Set(days.map(keyOf));
  const kept = before.filter((day) => !incoming.has(keyOf(day)));
  if (before.length > 0)
    context.note(
      "",
      `The plan has a season already: ${counted(before.length - kept.length, "value was", "values were")} replaced, and ${counted(kept.length, "was", "were")} kept.`,
    );
  const shadowing = kept.filter(({ date, soil }) => soil !== null && incoming.has(`${date} `));
  const soils = [...new Set(shadowing.map(({ soil }) => `"${soil}"`))];
  if (soils.length > 0)
    context.note("", `The earlier series for ${listed(soils)} goes before this one for all soils.`);
  const season = [...kept, ...days].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  spanOf(season);
  return season;
}
